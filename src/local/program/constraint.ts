import type { Monomial } from '../../algebra/monomial.js';
import { scaleTerms, squaredModulusTerms, type Terms } from '../../algebra/terms.js';
import type { Model, Row } from '../../problem/model.js';
import type { Coordinates } from './coordinates.js';

/** The row of the model that a bound comes from. */
export interface Source {
  readonly row: number;
  /** How fast the bound moves with the row's; to be divided by the value of `divisor`, if there is one. */
  readonly slope: number;
  readonly divisor?: Monomial;
}

export interface Sides {
  readonly lower: number;
  readonly upper: number;
  readonly lowerSource?: Source;
  readonly upperSource?: Source;
}

/** With u and v its parts, the value is u (`plain`), sqrt(u^2 + v^2 + floor^2) (`norm`) or arg(u + iv) (`phase`). */
export interface RealFunction {
  readonly shape: 'plain' | 'norm' | 'phase';
  readonly parts: readonly Terms[];
  readonly floor?: number;
}

export interface Constraint extends RealFunction, Sides {}

/** Bounds this close, beside their size, differ by rounding alone. */
const ROUNDING = 1e-13;

export function isSingleValue({ lower, upper }: Sides): boolean {
  return Number.isFinite(lower) && upper - lower <= ROUNDING * Math.max(1, Math.abs(lower));
}

export function intersect(a: Sides, b: Sides): Sides {
  const { lower, lowerSource } = b.lower > a.lower ? b : a;
  const { upper, upperSource } = b.upper < a.upper ? b : a;
  return { lower, upper, lowerSource, upperSource };
}

/** The interval of factor * x. */
export function scaleSides({ lower, upper, lowerSource, upperSource }: Sides, factor: number): Sides {
  if (factor === 1) return { lower, upper, lowerSource, upperSource };
  const [low, high] = [lowerSource, upperSource].map((source) => source && { ...source, slope: source.slope * factor });
  return factor > 0
    ? { lower: lower * factor, upper: upper * factor, lowerSource: low, upperSource: high }
    : { lower: upper * factor, upper: lower * factor, lowerSource: high, upperSource: low };
}

export function constraintOf({ shape, parts, floor }: RealFunction, bounds: Sides): Constraint {
  const { lower, upper, lowerSource, upperSource } = bounds;
  return { shape, parts, floor, lower, upper, lowerSource, upperSource };
}

/** The rows of a model as smooth functions of the coordinates. */
export function constraintsOf(model: Model, coordinates: Coordinates): Constraint[] {
  const partOf = (terms: Terms, part: 're' | 'im'): Terms =>
    coordinates.realPart(part === 're' ? terms : scaleTerms(terms, 0, -1));
  const plain = (terms: Terms, bounds: Sides): Constraint => constraintOf({ shape: 'plain', parts: [terms] }, bounds);

  let last: { readonly of: Terms; readonly body: Terms } | undefined;
  return model.rows.flatMap((row, index) => {
    const source = { row: index, slope: 1 };
    const bounds = { lower: row.lower, upper: row.upper, lowerSource: source, upperSource: source };
    // The two parts of a constraint share their terms.
    if (last?.of !== row.body) last = { of: row.body, body: coordinates.convert(row.body) };
    const { body } = last;
    if (row.part !== 'abs') return plain(partOf(body, row.part), bounds);

    const parts = [partOf(body, 're'), partOf(body, 'im')];
    // A modulus has no gradient at 0, so there the parts are bounded themselves.
    if (row.upper <= 0) return parts.map((part) => plain(part, { lower: -row.upper, upper: row.upper }));
    if (parts[1].length === 0 && row.lower === 0) {
      return plain(parts[0], { ...bounds, lower: -row.upper, lowerSource: { row: index, slope: -1 } });
    }
    if (row.body.length === 1) {
      const square = partOf(coordinates.convert(squaredModulusTerms(row.body, model.kinds)), 're');
      return plain(
        square,
        mapBounds(row, index, (bound) => [bound * bound, 2 * bound]),
      );
    }
    // The floor smooths the corner of |p| at 0. Far out the norm grows as |p| does, and so is nearly linear.
    const floor = row.lower > 0 ? row.lower : row.upper;
    const norm = (bound: number): number => Math.hypot(bound, floor);
    return constraintOf(
      { shape: 'norm', parts, floor },
      mapBounds(row, index, (bound) => [norm(bound), bound / norm(bound)]),
    );
  });
}

/** The bounds on a rising function of a modulus, given with its slope, from those on the modulus. */
function mapBounds({ lower, upper }: Row, row: number, map: (bound: number) => [number, number]): Sides {
  const [[low, lowSlope], [high, highSlope]] = [map(lower), map(upper)];
  return {
    lower: lower > 0 ? low : -Infinity,
    upper: high,
    lowerSource: lower > 0 ? { row, slope: lowSlope } : undefined,
    upperSource: upper < Infinity ? { row, slope: highSlope } : undefined,
  };
}
