import { asWritten, type Numerals } from '../../algebra/case-numeral.js';
import { Polynomial } from '../../algebra/polynomial.js';
import type { Sides } from '../../algebra/relation.js';
import {
  areSame,
  difference,
  fromDouble,
  intervalOf,
  product,
  quotient,
  sum,
  isZero,
  withRadius,
  type Written,
} from '../../algebra/written.js';
import { InputError } from '../../runtime/errors.js';
import type { ElementContext } from '../element.js';
import { baseOf } from '../per-unit.js';
import {
  costLines,
  highestLineAt,
  steepestSlope,
  writtenLines,
  type CostPoint,
  type WrittenLine,
} from './cost-lines.js';

/** $/h as a function of MW or MVAr. */
export type Cost =
  /** `coefficients[k]` multiplies the k-th power. */
  | { readonly coefficients: readonly number[] }
  /** The largest of the lines through neighbouring points, which are in order of rising power. */
  | { readonly points: readonly CostPoint[] };

type CostNumerals = Numerals<{ coefficients: readonly number[]; points: readonly CostPoint[] }>;

/** Room that an epigraph variable keeps beyond the values it needs, so that its own limits never bind. */
const EPIGRAPH_MARGIN = 1;
/** Widens a chord, relative to the limits, so that it never binds. */
const CHORD_MARGIN = 1e-8;
/** The least value of a chord within the limits, relative to its terms: well above their rounding. */
const CHORD_SLACK = 1e-12;

/** A variable that has a price: its name, and its value, limits and start in per unit. */
export interface Priced extends Sides {
  readonly name: string;
  readonly value: Polynomial;
  readonly start: number;
}

export function buildCost(
  context: ElementContext,
  cost: Cost | undefined,
  numerals: CostNumerals | undefined,
  priced: Priced,
): Polynomial {
  if (cost === undefined) return Polynomial.from(0);
  if (!('coefficients' in Object(cost) || 'points' in Object(cost))) {
    throw new InputError(`the cost of ${priced.value} must be { coefficients } or { points }`);
  }
  const power = priced.value.mul(baseOf(context));
  if ('coefficients' in cost) {
    if (mayBeNonConvex(cost)) addChord(context, priced);
    const factors = cost.coefficients.map((factor, k) => asWritten(factor, numerals?.coefficients?.[k]));
    return Polynomial.sum(factors.map((factor, k) => (isZero(factor) ? 0 : power.pow(k).mul(factor))));
  }
  const lines = costLines(cost.points);
  const segments = lines.map((line) => writtenLines(line, cost.points, numerals?.points));
  if (lines.length > 1) return epigraph(context, segments, steepestSlope(lines), priced);
  return power
    .mul(hull(segments[0].map(({ slope }) => slope)))
    .add(hull(segments[0].map(({ intercept }) => intercept)));
}

/** A number that may be any of these. */
function hull([first, ...others]: readonly Written[]): Written {
  if (others.length === 0) return first;
  const offsets = [first, ...others].map((other) => intervalOf(difference(other, fromDouble(first.re))));
  return withRadius(first.re, 0, Math.max(...offsets.map(({ lower, upper }) => Math.max(-lower, upper))), 0);
}

/** A polynomial that is concave, or of degree 3 or more. */
export function mayBeNonConvex(cost: Cost | undefined): boolean {
  if (cost === undefined || 'points' in cost) return false;
  return cost.coefficients.some((factor, k) => (k === 2 ? factor < 0 : k > 2 && factor !== 0));
}

/**
 * (x - a)(b - x) >= 0, for doubles a and b outside the limits, and expanded exactly. A relaxation needs it to put a
 * chord under a cost that is not convex.
 */
function addChord(context: ElementContext, { name, value, lower, upper }: Priced): void {
  const [least, most] = [intervalOf(lower).lower, intervalOf(upper).upper];
  const size = Math.max(1, Math.abs(least), Math.abs(most));
  if (size === Infinity || areSame(lower, upper)) return;
  // At a limit the chord's value is margin (width + margin).
  const margin = size * Math.max(CHORD_MARGIN, CHORD_SLACK / Math.max((most - least) / size, Math.sqrt(CHORD_SLACK)));
  const [aboveLower, belowUpper] = [value.sub(least - margin), value.neg().add(most + margin)];
  context.subjectTo(`chord_${name}`, aboveLower.mul(belowUpper).ge(0), { isAuxiliary: true });
}

/** The value of a cost's epigraph variable at this many MW, if the cost has one. */
export function epigraphLevel(cost: Cost | undefined, power: number, baseMVA: number): number | undefined {
  const lines = cost !== undefined && 'points' in cost ? costLines(cost.points) : [];
  return lines.length > 1 ? highestLineAt(lines, power) / (steepestSlope(lines) * baseMVA) : undefined;
}

/** A variable above every line, in units that make the steepest slope about 1. */
function epigraph(
  context: ElementContext,
  segments: readonly WrittenLine[][],
  steepest: number,
  priced: Priced,
): Polynomial {
  const { name, value, lower, upper, start } = priced;
  const unit = product(fromDouble(steepest), baseOf(context));
  const scaled = segments.map((lines) =>
    lines.map(({ slope, intercept }) => ({
      slope: quotient(slope, fromDouble(steepest)),
      intercept: quotient(intercept, unit),
    })),
  );
  const lines = scaled.flat();
  const heights = lines.map((line) => [heightOf(line, lower), heightOf(line, upper)]);
  const least = heights.reduce((most, [a, b]) => Math.max(most, Math.min(a.lower, b.lower)), -Infinity);
  const highest = heights.reduce((most, [a, b]) => Math.max(most, a.upper, b.upper), -Infinity);
  const inDoubles = lines.map(({ slope, intercept }) => ({ slope: slope.re, intercept: intercept.re }));
  const level = context.real(`cost_${name}`, {
    lower: least - EPIGRAPH_MARGIN,
    upper: highest + EPIGRAPH_MARGIN,
    start: highestLineAt(inDoubles, Math.min(Math.max(start, lower.re), upper.re)),
  });
  scaled.forEach((alike, k) =>
    alike.forEach(({ slope, intercept }, j) => {
      const relation = level.sub(value.mul(slope)).ge(intercept);
      context.subjectTo(`segment${k + 1}${j === 0 ? '' : `and${j}`}_${name}`, relation, { isAuxiliary: true });
    }),
  );
  return level.mul(unit);
}

/** Encloses a line's height at a limit, which may be infinite. */
function heightOf({ slope, intercept }: WrittenLine, x: Written): { lower: number; upper: number } {
  if (Number.isFinite(x.re)) return intervalOf(sum(product(slope, x), intercept));
  if (isZero(slope)) return intervalOf(intercept);
  const { lower, upper } = intervalOf(slope);
  if (lower <= 0 && upper >= 0) return { lower: -Infinity, upper: Infinity };
  return { lower: lower * x.re, upper: upper * x.re };
}
