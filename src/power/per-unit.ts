import { asWritten, type Numeral } from '../algebra/case-numeral.js';
import type { Polynomial, Range } from '../algebra/polynomial.js';
import { UNBOUNDED, type Sides } from '../algebra/relation.js';
import { areSame, difference, fromDouble, product, quotient, type Written } from '../algebra/written.js';
import type { Limits } from './element.js';

const WRITTEN = Symbol('written');

/** The base of a network's powers. */
export interface Base {
  readonly baseMVA: number;
  /** @internal */
  readonly baseNumeral?: Numeral;
}

export const baseOf = ({ baseMVA, baseNumeral }: Base): Written => asWritten(baseMVA, baseNumeral);

/** From MW, MVAr or MVA. */
export const perUnit = (base: Base, power: Written): Written =>
  Number.isFinite(power.re) ? quotient(power, baseOf(base)) : power;

export function writtenLimits(min: number, max: number, lower?: Numeral, upper?: Numeral): Sides {
  return { lower: asWritten(min, lower), upper: asWritten(max, upper) };
}

export function mapLimits({ lower, upper }: Sides, change: (limit: Written) => Written): Sides {
  const changed = change(lower);
  return { lower: changed, upper: areSame(lower, upper) ? changed : change(upper) };
}

/** Most buses have the same limits, and the same object for each. */
const squares = new WeakMap<Written, Written>();

export const squared = (limits: Sides): Sides =>
  mapLimits(limits, (limit) => {
    if (!Number.isFinite(limit.re)) return limit;
    if (!squares.has(limit)) squares.set(limit, product(limit, limit));
    return squares.get(limit)!;
  });

/** upper - lower. */
export function widthOf({ lower, upper }: Sides): Written {
  if (areSame(lower, upper)) return fromDouble(0);
  return Number.isFinite(upper.re - lower.re) ? difference(upper, lower) : UNBOUNDED.upper;
}

/** The form in which an element reports its limits. */
export const reported = (written: Sides): Required<Limits> =>
  ({
    lower: written.lower.re,
    upper: written.upper.re,
    [WRITTEN]: written,
  }) as Required<Limits>;

/** The reverse. A side that the user's element has set or changed means its double. */
export function limitsOf(limits: Required<Limits> & { readonly [WRITTEN]?: Sides }): Sides {
  const side = (name: 'lower' | 'upper'): Written => {
    const written = limits[WRITTEN]?.[name];
    return written?.re === limits[name] ? written : fromDouble(limits[name]);
  };
  return { lower: side('lower'), upper: side('upper') };
}

export const within = (value: Polynomial, { lower, upper }: Sides): Range => value.realBetween(lower, upper);
