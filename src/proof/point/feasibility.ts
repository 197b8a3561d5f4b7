import type { Terms } from '../../algebra/terms.js';
import {
  areSame,
  difference,
  fromRational,
  intervalOf,
  negative,
  type Rational,
  type Written,
} from '../../algebra/written.js';
import { premiseId, type FactId } from '../../problem/fact.js';
import type { Model, Row } from '../../problem/model.js';
import { quoted } from '../../runtime/source.js';
import { demand, Rejection } from '../rejection.js';
import type { Ball, Linearisation } from './ball.js';
import { disc, discOf, times, type Disc } from './disc.js';
import { holdsInBall } from './matrix.js';
import { limitOf, sideOf, sidesOf, type RowSide } from './sides.js';
import { checkZero } from './zero.js';

/** A side whose excess is to be 0, and the factor that gives it a size like the others'. */
export interface Equation {
  readonly side: FactId;
  readonly weight: number;
}

/** A side that holds because its excess, less a sum of multiples of the equations' excesses, is not negative. */
export interface Consequence {
  readonly side: FactId;
  readonly multiples: readonly { readonly side: FactId; readonly factor: Rational }[];
}

export interface Argument {
  /** In the order of elimination. */
  readonly equations: readonly Equation[];
  /** Below the least eigenvalue of J J', where J is the equations' Jacobian. */
  readonly shift: number;
  readonly consequences: readonly Consequence[];
}

/** Throws a Rejection unless some point of the ball obeys every row. */
export function checkFeasibility(model: Model, ball: Ball, { equations, shift, consequences }: Argument): void {
  const held = new Set(equations.map(({ side }) => side));
  const functions = equations.map(({ side, weight }) => weighted(equationOf(sideOf(model, side), ball), weight));
  checkZero(functions, ball.radius, shift);

  const multiplesOf = new Map(consequences.map(({ side, multiples }) => [side, multiples]));
  const holdsExactly = (id: FactId): boolean => {
    const rest = ball.reducedExcess(sideOf(model, id));
    for (const { side, factor } of multiplesOf.get(id) ?? []) {
      demand(held.has(side), 'a consequence cites a side that is no equation');
      rest.addAll(ball.reducedExcess(sideOf(model, side)).terms, negative(realFraction(factor)));
    }
    const { terms } = rest;
    return intervalOf(ball.exactValue(terms)).lower >= ball.variationOf(ball.linearise(terms, 're').slopes);
  };

  model.rows.forEach((row, index) => {
    if (row.matrix !== undefined) {
      if (!holdsInBall(row.matrix, ball)) throw unmet(row);
      return;
    }
    // Squaring loses the sign of a bound.
    if (row.part === 'abs' && !(intervalOf(limitOf(row, 'upper')).lower >= 0)) throw unmet(row);
    if (row.lower < row.upper && ball.isWellInside(row)) return;
    let linearised: Linearisation | undefined;
    for (const side of sidesOf(row)) {
      const [id, other] = [premiseId(index, side), premiseId(index, side === 'lower' ? 'upper' : 'lower')];
      if (held.has(id) || (held.has(other) && areInOrder(row))) continue;
      linearised ??= ball.linearise(row.body, row.part);
      if (!ball.isNonnegative(ball.excess(sideOf(model, id), linearised)) && !holdsExactly(id)) throw unmet(row);
    }
  });
}

const unmet = ({ name }: Row): Rejection => new Rejection(`the constraint ${quoted(name)} is not shown to hold`);

function realFraction(fraction: Rational): Written {
  demand(fraction.im === 0n && fraction.denominator > 0n, 'a factor is no real fraction');
  return fromRational(fraction);
}

/** Whether a value at one bound of the row obeys the other. */
function areInOrder(row: Row): boolean {
  const [lower, upper] = [limitOf(row, 'lower'), limitOf(row, 'upper')];
  if (row.part === 'abs' && !(intervalOf(lower).lower >= 0)) return false;
  return areSame(lower, upper) || intervalOf(difference(upper, lower)).lower >= 0;
}

export const hasRadius = (terms: Terms): boolean => terms.some((term) => term.radius !== undefined);

/** The residual is found in fractions, unless radii would outweigh the gain. */
export function equationOf(side: RowSide, ball: Ball): Linearisation {
  const inDoubles = ball.excess(side);
  if (hasRadius(side.row.body)) return inDoubles;
  return { value: discOf(ball.exactExcess(side)), slopes: inDoubles.slopes };
}

function weighted({ value, slopes }: Linearisation, weight: number): Linearisation {
  demand(weight > 0 && weight < Infinity, 'a weight is not positive');
  const scaled = new Map<number, Disc>();
  slopes.forEach((slope, coordinate) => scaled.set(coordinate, times(slope, disc(weight))));
  return { value: times(value, disc(weight)), slopes: scaled };
}
