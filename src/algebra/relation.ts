import { InputError } from '../runtime/errors.js';
import type { Polynomial } from './polynomial.js';
import type { ComplexValue } from './terms.js';
import { fromDouble, intervalOf, isDouble, isReal, partOf, product, negative, type Written } from './written.js';

/** The two bounds on one real quantity. An equation has the same object for both. */
export interface Sides {
  readonly lower: Written;
  readonly upper: Written;
}

type TinyImaginaryPart = 'ignored' | 'dropped' | 'kept';

interface Bounded<Bound> {
  readonly body: Polynomial;
  readonly lower: Bound;
  readonly upper: Bound;
  /** @internal The bounds on each part as written, where they are not their doubles. A modulus has only `re`. */
  readonly written?: { readonly re: Sides; readonly im: Sides };
  /** @internal What became of an imaginary part so small that it may be rounding. */
  readonly tinyImaginaryPart?: TinyImaginaryPart;
}

/** lower <= body <= upper, for the real and the imaginary part separately. */
export interface Range extends Bounded<ComplexValue> {
  readonly kind: 'range';
}

/** lower <= |body| <= upper. */
export interface ModulusBound extends Bounded<number> {
  readonly kind: 'modulus';
}

/** The Hermitian matrix G of `entries` is PSD. The body and its bounds are one consequence, v' G v >= 0. */
export interface MatrixInequality extends Bounded<number> {
  readonly kind: 'psd';
  readonly entries: readonly (readonly Polynomial[])[];
}

export type Relation = Range | ModulusBound | MatrixInequality;

export const UNBOUNDED: Sides = { lower: fromDouble(-Infinity), upper: fromDouble(Infinity) };

export function sidesOfPart(lower: Written, upper: Written, part: 're' | 'im'): Sides {
  const least = partOf(lower, part);
  return { lower: least, upper: upper === lower ? least : partOf(upper, part) };
}

export function realSides(lower: Written, upper: Written): Sides {
  if (!isReal(lower) || !isReal(upper)) throw new InputError('expected a real bound, but got a complex one');
  return { lower, upper };
}

export const isAtMostZero = (bound: Written): boolean => intervalOf(bound).upper <= 0;

/** Whether 0 certainly lies between the bounds. */
export const admitsZero = ({ lower, upper }: Sides): boolean => isAtMostZero(lower) && intervalOf(upper).lower >= 0;

/** The bounds on |p|^2 that say the same as these on |p|. A negative upper bound, which nothing meets, keeps its sign. */
export function squaredSides({ lower, upper }: Sides): Sides {
  const square = (bound: Written): Written => {
    if (bound.re === Infinity) return bound;
    if (intervalOf(bound).lower < 0 && !isAtMostZero(bound)) throw new InputError('the sign of a bound is not known');
    const result = product(bound, isAtMostZero(bound) ? negative(bound) : bound);
    if (!Number.isFinite(result.re)) throw new InputError(`the square of the bound ${bound.re} overflows`);
    return result;
  };
  const most = square(upper);
  return { lower: isAtMostZero(lower) ? UNBOUNDED.lower : lower === upper ? most : square(lower), upper: most };
}

function unlessDoubles(re: Sides, im: Sides): Relation['written'] {
  return isDouble(re.lower) && isDouble(re.upper) && isDouble(im.lower) && isDouble(im.upper) ? undefined : { re, im };
}

export function range(body: Polynomial, re: Sides, im: Sides, tinyImaginaryPart?: TinyImaginaryPart): Range {
  const lower = fromDouble(re.lower.re, im.lower.re);
  const upper = fromDouble(re.upper.re, im.upper.re);
  return { kind: 'range', body, lower, upper, written: unlessDoubles(re, im), tinyImaginaryPart };
}

export function modulusBound(body: Polynomial, sides: Sides): ModulusBound {
  const written = unlessDoubles(sides, UNBOUNDED);
  return { kind: 'modulus', body, lower: sides.lower.re, upper: sides.upper.re, written };
}

/** A relation's bounds on one part. A double that a caller has replaced in a copy overrules what was written. */
export function sidesOf(relation: Relation, part: 're' | 'im'): Sides {
  const side = (which: keyof Sides): Written => {
    const bound = relation[which];
    const written = relation.written?.[part][which];
    const double = typeof bound === 'number' ? bound : bound[part];
    return written?.re === double ? written : fromDouble(double);
  };
  return { lower: side('lower'), upper: side('upper') };
}
