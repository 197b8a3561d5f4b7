import type { Written } from '../../algebra/written.js';
import { spend } from '../budget.js';
import * as dyadic from './dyadic.js';
import { exact, type Dyadic } from './dyadic.js';
import { above, add, addUp, below, hypotUp, magnitude, multiplyUp, type Interval } from './interval.js';
import { lengthOf, limbsOf } from './length.js';

/**
 * The dyadic number (re + i im) * 2^exponent; or that over a positive `denominator`; or some number within `radius` of
 * it. Never both. Sums and products are exact until a radius enters or a denominator grows too large.
 */
export interface Coefficient {
  readonly re: bigint;
  readonly im: bigint;
  readonly exponent: number;
  readonly denominator?: bigint;
  readonly radius?: number;
}

/** Beyond this a fraction is rounded and takes a radius, so that unrelated denominators do not multiply up. */
const LARGEST_DENOMINATOR = 1n << 1000n;
/** A rounded fraction keeps at least so many bits. */
const PRECISION = 96;

const isDyadic = (a: Coefficient): a is Dyadic => a.denominator === undefined && a.radius === undefined;

/** The dyadic part alone. */
const numeratorOf = ({ re, im, exponent }: Coefficient): Dyadic => ({ re, im, exponent });

const withRadius = ({ re, im, exponent }: Dyadic, radius: number): Coefficient =>
  radius === 0 ? { re, im, exponent } : { re, im, exponent, radius };

function fraction({ re, im, exponent }: Dyadic, denominator: bigint): Coefficient {
  if (denominator === 1n || (re === 0n && im === 0n)) return { re, im, exponent };
  const result = { re, im, exponent, denominator };
  return denominator > LARGEST_DENOMINATOR ? rounded(result) : result;
}

/** The same number with no denominator. Each part is cut off by less than one unit, and keeps its sign. */
function rounded(a: Coefficient): Coefficient {
  const { denominator } = a;
  if (denominator === undefined) return a;
  spend(2 * lengthOf(a) * limbsOf(denominator));
  const size = Number(denominator);
  const shift = PRECISION + (size < Infinity ? Math.ceil(Math.log2(size)) : 4 * denominator.toString(16).length);
  const re = a.re << BigInt(shift);
  const im = a.im << BigInt(shift);
  const exponent = a.exponent - shift;
  const centre = { re: re / denominator, im: im / denominator, exponent };
  const isExact = centre.re * denominator === re && centre.im * denominator === im;
  return withRadius(centre, isExact ? 0 : dyadic.sizeUp({ re: 1n, im: 1n, exponent }));
}

function gcd(a: bigint, b: bigint): bigint {
  for (; b !== 0n; [a, b] = [b, a % b]) spend(limbsOf(a));
  return a < 0n ? -a : a;
}

const scaled = ({ re, im, exponent }: Coefficient, by: bigint): Dyadic => ({ re: re * by, im: im * by, exponent });

/** Only for the numbers of the model: those of a step are plain doubles, whatever else they carry. */
export function fromWritten({ re, im, exact: rational, radius }: Written): Coefficient {
  if (rational !== undefined) return fraction({ re: rational.re, im: rational.im, exponent: 0 }, rational.denominator);
  return radius === undefined ? exact(re, im) : withRadius(exact(re, im), addUp(radius.re, radius.im));
}

/** One part of a number of the model, free of the other part's radius. */
export function partOfWritten(value: Written, part: 're' | 'im'): Coefficient {
  const { exact: rational, radius } = value;
  if (rational !== undefined) return fraction({ re: rational[part], im: 0n, exponent: 0 }, rational.denominator);
  return withRadius(exact(value[part]), radius?.[part] ?? 0);
}

/** Holds every number on the way from a to b. */
export function between(a: Coefficient, b: Coefficient): Coefficient {
  const distance = plus(a, negative(b));
  return isZero(distance) ? a : plus(a, withRadius(dyadic.ZERO, modulusUp(distance)));
}

export function plus(a: Coefficient, b: Coefficient): Coefficient {
  if (isDyadic(a) && isDyadic(b)) return dyadic.plus(a, b);
  if (a.radius !== undefined || b.radius !== undefined) {
    const x = rounded(a);
    const y = rounded(b);
    return withRadius(dyadic.plus(numeratorOf(x), numeratorOf(y)), addUp(x.radius ?? 0, y.radius ?? 0));
  }
  const p = a.denominator ?? 1n;
  const q = b.denominator ?? 1n;
  if (p === q) return fraction(dyadic.plus(numeratorOf(a), numeratorOf(b)), p);
  const common = gcd(p, q);
  return fraction(dyadic.plus(scaled(a, q / common), scaled(b, p / common)), (p / common) * q);
}

export function times(a: Coefficient, b: Coefficient): Coefficient {
  if (isDyadic(a) && isDyadic(b)) return dyadic.times(a, b);
  if (a.radius === undefined && b.radius === undefined)
    return fraction(dyadic.times(numeratorOf(a), numeratorOf(b)), (a.denominator ?? 1n) * (b.denominator ?? 1n));
  // (x + d)(y + e) - x y = d (y + e) + x e
  const first = rounded(a);
  const second = rounded(b);
  const x = numeratorOf(first);
  const y = numeratorOf(second);
  const d = first.radius ?? 0;
  const e = second.radius ?? 0;
  const fromFirst = d === 0 ? 0 : multiplyUp(d, addUp(dyadic.sizeUp(y), e));
  return withRadius(dyadic.times(x, y), e === 0 ? fromFirst : addUp(fromFirst, multiplyUp(dyadic.sizeUp(x), e)));
}

/** Re(a) / Re(b) in lowest terms, for numbers with no radius and a divisor that is not 0. */
export function quotient(a: Coefficient, b: Coefficient): Coefficient {
  const [top, bottom] = [a.re * (b.denominator ?? 1n), b.re * (a.denominator ?? 1n)];
  const common = bottom < 0n ? -gcd(top, bottom) : gcd(top, bottom);
  return fraction({ re: top / common, im: 0n, exponent: a.exponent - b.exponent }, bottom / common);
}

/** Other parts over the same denominator, or with the same radius. */
function withParts({ exponent, denominator, radius }: Coefficient, re: bigint, im: bigint): Coefficient {
  if (denominator !== undefined) return { re, im, exponent, denominator };
  return radius === undefined ? { re, im, exponent } : { re, im, exponent, radius };
}

export const negative = (a: Coefficient): Coefficient => withParts(a, -a.re, -a.im);

export const conjugate = (a: Coefficient): Coefficient => withParts(a, a.re, -a.im);

export const realPart = (a: Coefficient): Coefficient => withParts(a, a.re, 0n);

/** Whether it is known to be 0. */
export const isZero = ({ re, im, radius }: Coefficient): boolean => re === 0n && im === 0n && radius === undefined;

export function encloseRealPart(a: Coefficient): Interval {
  if (isDyadic(a)) return dyadic.encloseRealPart(a);
  const near = rounded(realPart(a));
  const centre = dyadic.encloseRealPart(numeratorOf(near));
  if (near.radius === undefined) return centre;
  if (a.radius !== undefined) return add(centre, { lower: -a.radius, upper: a.radius });
  // A fraction was cut off towards 0, by far less than a double's last place.
  return a.re > 0n ? { ...centre, upper: above(centre.upper) } : { ...centre, lower: below(centre.lower) };
}

/** At least |a|. */
export function modulusUp(a: Coefficient): number {
  if (a.denominator === undefined) return addUp(dyadic.modulusUp(numeratorOf(a)), a.radius ?? 0);
  return hypotUp(magnitude(encloseRealPart(a)), magnitude(encloseRealPart(withParts(a, a.im, 0n))));
}
