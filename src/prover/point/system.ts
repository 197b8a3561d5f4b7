import { variableOf } from '../../algebra/monomial.js';
import { someSymbol } from '../../algebra/terms.js';
import { premiseId, premiseOf, type FactId } from '../../problem/fact.js';
import type { Model } from '../../problem/model.js';
import { Ball } from '../../proof/point/ball.js';
import { hasRadius, type Consequence } from '../../proof/point/feasibility.js';
import { sideOf, sidesOf } from '../../proof/point/sides.js';
import { consequenceOf, directionOf, Elimination, isConstant, type Remainder } from './elimination.js';
import { tangentsAt, type Tangent } from './tangent.js';

/** The sides that are held as equations, and those that need no attention because the equations decide them. */
export interface System {
  readonly equations: readonly FactId[];
  readonly consequences: readonly Consequence[];
}

/** Inequalities within this distance, in units of the variables' scales, are watched while the point moves. */
export const NEAR = 1e-4;

/** The inequalities within `NEAR` of the centre of the ball, or violated there. */
export function nearSides(model: Model, ball: Ball, scales: Float64Array): Tangent[] {
  const tangentAt = tangentsAt(model, ball, scales);
  const surroundings = new Ball(model.kinds, ball.centre, scales, NEAR);
  const near: Tangent[] = [];
  model.rows.forEach((row, index) => {
    if (row.lower === row.upper || surroundings.isWellInside(row)) return;
    const known = ball.linearise(row.body, row.part);
    let slope = 0;
    for (const { re } of known.slopes.values()) slope += Math.abs(re);
    for (const side of slope > 0 ? sidesOf(row) : []) {
      const limit = row.part === 'abs' ? row[side] ** 2 : row[side];
      const room = (side === 'lower' ? 1 : -1) * (known.value.re - limit) - known.value.radius;
      const tangent = room < NEAR * slope ? tangentAt(premiseId(index, side), known) : undefined;
      if (tangent !== undefined && tangent.distance < NEAR) near.push(tangent);
    }
  });
  return near;
}

/** The model's equations in which something moves. */
export function plainSystem(model: Model, scales: Float64Array): System {
  const moves = (symbol: number): boolean => scales[variableOf(symbol)] > 0;
  const equations: FactId[] = [];
  model.rows.forEach(({ lower, upper, body }, index) => {
    if (lower === upper && someSymbol(body, moves)) equations.push(premiseId(index, 'lower'));
  });
  return { equations, consequences: [] };
}

/**
 * Of the wanted equations, those that are independent as polynomials, and one of each two opposite inequalities among
 * `near`. The other equations, and the inequalities that these decide, become consequences.
 */
export function reducedSystem(model: Model, ball: Ball, wanted: readonly FactId[], near: readonly FactId[]): System {
  const elimination = new Elimination();
  const equations = new Set<FactId>();
  const remainderOf = (id: FactId): Remainder | undefined => {
    const side = sideOf(model, id);
    return hasRadius(side.row.body) ? undefined : elimination.reduce(ball.reducedExcess(side).terms);
  };
  const undecided = new Set(near);
  const hold = (id: FactId): void => {
    const remainder = remainderOf(id);
    if (remainder !== undefined && isConstant(remainder)) {
      const { row } = premiseOf(id);
      const sides = sidesOf(model.rows[row]).map((side) => premiseId(row, side));
      for (const side of sides) undecided.add(side);
      return;
    }
    if (remainder !== undefined) elimination.add(id, remainder);
    equations.add(id);
  };
  const lengthOf = (id: FactId): number => sideOf(model, id).row.body.length;
  for (const id of wanted.toSorted((a, b) => lengthOf(a) - lengthOf(b))) hold(id);

  const consequences: Consequence[] = [];
  for (let known = -1; known < equations.size;) {
    known = equations.size;
    const directions = new Set<string>();
    for (const id of undecided) {
      const remainder = equations.has(id) ? undefined : remainderOf(id);
      if (remainder === undefined || isConstant(remainder)) undecided.delete(id);
      if (remainder === undefined) continue;
      if (isConstant(remainder)) consequences.push(consequenceOf(id, remainder));
      else if (directions.has(directionOf(remainder, true))) hold(id);
      else directions.add(directionOf(remainder, false));
    }
  }
  return { equations: [...equations], consequences };
}
