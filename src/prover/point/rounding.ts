import { symbolOf, type Kinds } from '../../algebra/monomial.js';
import { rational } from '../../algebra/rational.js';
import { evaluateTerms, variablesOf, type Point } from '../../algebra/terms.js';
import { fromDecimal, fromDouble, fromParts, fromRational, product, type Written } from '../../algebra/written.js';
import { isContinuous, rowValue, rowViolation, type Model, type Row } from '../../problem/model.js';
import type { ExactPoint } from '../../proof/point/centre.js';
import { hasRadius } from '../../proof/point/feasibility.js';
import { Fixing } from './fixing.js';

/** Shares of a variable's scale. The coarse ones are for flat constraints, whose solutions a solver finds roughly. */
const TOLERANCES = [1e-9, 1e-7, 1e-5, 1e-3, 3e-2];
/** A value this near to a decimal of so few digits is taken to be one. */
const SHORT = { digits: 4, tolerance: 1e-6 };
/** As a share of a variable's scale: large beside rounding, and small beside the curvature. */
const FLAT_STEP = 1e-3;
/** Beyond this share of a row's terms, a violation in doubles is no rounding error. */
export const ROUNDING = 1e-13;

export function exactPointOf(values: readonly Written[]): ExactPoint {
  const point = new Float64Array(symbolOf(values.length));
  const fractions: ExactPoint['fractions'][number][] = [];
  values.forEach(({ re, im, exact }, variable) => {
    point[symbolOf(variable)] = re + 0;
    point[symbolOf(variable) + 1] = im + 0;
    if (exact !== undefined) fractions.push({ variable, value: exact });
  });
  return { point, fractions };
}

/** The decimal of fewest digits within the tolerance. */
export function shortDecimal(x: number, tolerance: number): Written {
  if (Math.abs(x) <= tolerance) return fromDouble(0);
  let digits = 1;
  while (digits < 17 && !(Math.abs(Number(x.toPrecision(digits)) - x) <= tolerance)) digits++;
  return fromDecimal(x.toPrecision(digits));
}

/** The first convergent of the continued fraction that is within the tolerance, in units of a power of ten. */
function smallFraction(x: number, tolerance: number): Written {
  if (Math.abs(x) <= tolerance) return fromDouble(0);
  const unit = fromDecimal(`1e${Math.floor(Math.log10(Math.abs(x)))}`);
  let [numerator, denominator, lastNumerator, lastDenominator] = [1, 0, 0, 1];
  for (let rest = x / unit.re; Math.abs(rest) < 1e8 && denominator < 1e7; rest = 1 / (rest - Math.floor(rest))) {
    [numerator, lastNumerator] = [Math.floor(rest) * numerator + lastNumerator, numerator];
    [denominator, lastDenominator] = [Math.floor(rest) * denominator + lastDenominator, denominator];
    if (Math.abs((numerator / denominator) * unit.re - x) <= tolerance) break;
  }
  if (denominator === 0) return fromDouble(x);
  return product(fromRational(rational(BigInt(numerator), 0n, BigInt(denominator))), unit);
}

function roundedAt(variable: number, kinds: Kinds, point: Point, reach: number, round: typeof shortDecimal): Written {
  const [re, im] = [point[symbolOf(variable)], point[symbolOf(variable) + 1]];
  if (!isContinuous(kinds[variable])) return fromDouble(Math.round(re));
  return kinds[variable] === 'real' ? round(re, reach) : fromParts(round(re, reach), round(im, reach));
}

function mayHold(row: Row, point: Point): boolean {
  const violation = rowViolation(row, point);
  if (violation <= 0) return true;
  const sizes = row.body.map((term) => evaluateTerms([term], point));
  return violation <= ROUNDING * sizes.reduce((sum, { re, im }) => sum + Math.hypot(re, im), 0);
}

/** Points of short decimals and small fractions near this one that may be exactly feasible. */
export function roundedPoints(model: Model, point: Point, scales: Float64Array): ExactPoint[] {
  if (model.rows.some(({ lower, upper, body }) => lower === upper && body.length > 2 && hasRadius(body))) return [];
  const found = new Map<string, ExactPoint>();
  for (const tolerance of TOLERANCES) {
    for (const round of [shortDecimal, smallFraction]) {
      const values = model.kinds.map((_, v) => roundedAt(v, model.kinds, point, tolerance * scales[v], round));
      const rounded = exactPointOf(values);
      if (model.rows.every((row) => mayHold(row, rounded.point))) found.set(rounded.point.join(), rounded);
    }
  }
  return found.size > 0 ? [...found.values()] : completedPoints(model, point, scales);
}

/**
 * Short values near the point for the variables of a nonlinear row that is flat there: it holds with them, and has no
 * gradient for Newton's method to use. Empty for any other row.
 */
export function shortValuesIn(row: Row, { kinds }: Model, point: Point, scales: Float64Array): Map<number, Written> {
  const variables = variablesOf(row.body).filter((variable) => isContinuous(kinds[variable]));
  for (const tolerance of hasRadius(row.body) ? [] : TOLERANCES) {
    for (const round of [shortDecimal, smallFraction]) {
      const values = variables.map((variable) =>
        roundedAt(variable, kinds, point, tolerance * scales[variable], round),
      );
      const rounded = point.slice();
      values.forEach(({ re, im }, at) => rounded.set([re, im], symbolOf(variables[at])));
      if (mayHold(row, rounded) && isFlat(row, rounded, variables, scales))
        return new Map(variables.map((variable, at) => [variable, values[at]]));
    }
  }
  return new Map();
}

/** Along each coordinate, twice the step changes the row by far more than twice as much. */
function isFlat(row: Row, point: Point, variables: readonly number[], scales: Float64Array): boolean {
  const centre = rowValue(row, point);
  const changeAlong = (at: number, step: number): number => {
    const before = point[at];
    point[at] += step;
    const change = rowValue(row, point) - centre;
    point[at] = before;
    return change;
  };
  return variables.every((variable) =>
    [symbolOf(variable), symbolOf(variable) + 1].every((at) => {
      const step = FLAT_STEP * scales[variable];
      return Math.abs(changeAlong(at, step)) <= Math.abs(changeAlong(at, 2 * step)) / 3;
    }),
  );
}

/** Rounds the shortest values first, and solves exactly for those that the rows then decide, which may be long. */
function completedPoints(model: Model, point: Point, scales: Float64Array): ExactPoint[] {
  if (model.kinds.includes('complex')) return [];
  const fixing = new Fixing(model, point, scales, 0);
  for (let digits = 1; digits <= SHORT.digits; digits++) {
    scales.forEach((scale, variable) => {
      const [x, reach] = [point[symbolOf(variable)], SHORT.tolerance * scale];
      const short = Math.abs(x) <= reach ? '0' : x.toPrecision(digits);
      if (fixing.values[variable] === undefined && Math.abs(Number(short) - x) <= reach)
        fixing.fix(variable, fromDecimal(short));
    });
  }
  const values = fixing.values.filter((value) => value !== undefined);
  if (values.length < model.kinds.length) return [];
  const completed = exactPointOf(values);
  return model.rows.every((row) => mayHold(row, completed.point)) ? [completed] : [];
}
