import { above, below, hypotUp, magnitude, negate, only, type Interval } from './interval.js';
import { demand } from '../rejection.js';
import { isCounting, spend } from '../budget.js';
import { lengthOf, limbsIn, limbsOf } from './length.js';

/** The complex number (re + i im) * 2^exponent. Every double is one, and so is every sum and product of them. */
export interface Dyadic {
  readonly re: bigint;
  readonly im: bigint;
  readonly exponent: number;
  /** So that no `Coefficient` can pass for its dyadic part. */
  readonly denominator?: never;
  readonly radius?: never;
}

export const ZERO: Dyadic = { re: 0n, im: 0n, exponent: 0 };
export const UNIT: Dyadic = { re: 1n, im: 0n, exponent: 0 };

const FRACTION_BITS = 52;
const EXPONENT_BIAS = 1023;
const NO_BIT = EXPONENT_BIAS + 1;
const bits = new DataView(new ArrayBuffer(8));

const trailingZeros = (word: number): number => 31 - Math.clz32(word & -word);

/** The largest e for which x / 2^e is a whole number; for 0, one beyond that of any other double. */
function lowestBit(x: number): number {
  demand(Number.isFinite(x), 'a number is not finite');
  if (x === 0) return NO_BIT;
  bits.setFloat64(0, x);
  const high = bits.getInt32(0);
  const low = bits.getInt32(4);
  const lastPlace = Math.max(1, (high >>> 20) & 0x7ff) - EXPONENT_BIAS - FRACTION_BITS;
  return lastPlace + (low === 0 ? 32 + trailingZeros(high | 0x100000) : trailingZeros(low));
}

/** x * 2^exponent, which is exact unless it overflows or underflows. `**` need not be exact, so bits are set. */
function timesPowerOfTwo(x: number, exponent: number): number {
  const step = Math.max(1 - EXPONENT_BIAS, Math.min(EXPONENT_BIAS, exponent));
  bits.setUint32(0, (step + EXPONENT_BIAS) << 20);
  bits.setUint32(4, 0);
  const scaled = x * bits.getFloat64(0);
  return step === exponent ? scaled : timesPowerOfTwo(scaled, exponent - step);
}

/** Writes doubles as whole numbers times one power of two. */
export function wholeNumbers(values: ArrayLike<number>): { numbers: bigint[]; exponent: number } {
  let exponent = NO_BIT;
  for (let i = 0; i < values.length; i++) exponent = Math.min(exponent, lowestBit(values[i]));
  const numbers: bigint[] = [];
  for (let i = 0; i < values.length; i++) numbers.push(wholeNumber(values[i], exponent));
  return { numbers, exponent };
}

function wholeNumber(x: number, exponent: number): bigint {
  if (x === 0) return 0n;
  const scaled = timesPowerOfTwo(x, -exponent);
  if (Number.isFinite(scaled)) return BigInt(scaled);
  const own = lowestBit(x);
  return BigInt(timesPowerOfTwo(x, -own)) << BigInt(own - exponent);
}

export function exact(re: number, im = 0): Dyadic {
  const exponent = Math.min(lowestBit(re), lowestBit(im));
  return exponent === NO_BIT ? ZERO : { re: wholeNumber(re, exponent), im: wholeNumber(im, exponent), exponent };
}

export function plus(a: Dyadic, b: Dyadic): Dyadic {
  if (isCounting()) spend(Math.max(lengthOf(a), lengthOf(b)) + limbsIn(Math.abs(a.exponent - b.exponent)));
  if (a.exponent === b.exponent) return { re: a.re + b.re, im: a.im + b.im, exponent: a.exponent };
  if (a.exponent < b.exponent) return plus(b, a);
  const shift = BigInt(a.exponent - b.exponent);
  return { re: (a.re << shift) + b.re, im: a.im === 0n ? b.im : (a.im << shift) + b.im, exponent: b.exponent };
}

export function times(a: Dyadic, b: Dyadic): Dyadic {
  if (isCounting()) spend(2 * lengthOf(a) * lengthOf(b));
  const exponent = a.exponent + b.exponent;
  if (b.im === 0n) return { re: a.re * b.re, im: a.im === 0n ? 0n : a.im * b.re, exponent };
  return { re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re, exponent };
}

export const conjugate = ({ re, im, exponent }: Dyadic): Dyadic => ({ re, im: -im, exponent });

export const realPart = ({ re, exponent }: Dyadic): Dyadic => ({ re, im: 0n, exponent });

export const isZero = ({ re, im }: Dyadic): boolean => re === 0n && im === 0n;

const DROPPED_BITS = 512;
/** Below this, scaling by a power of two might round. */
const SMALLEST_SAFE = 1e-300;

/** Doubles on both sides of whole * 2^exponent; the number itself where it is a double of ordinary size. */
function enclose(whole: bigint, exponent: number): Interval {
  if (whole === 0n) return only(0);
  if (whole < 0n) return negate(enclose(-whole, exponent));
  const nearest = Number(whole);
  if (nearest === Infinity) {
    spend(limbsOf(whole));
    const { lower, upper } = enclose(whole >> BigInt(DROPPED_BITS), exponent + DROPPED_BITS);
    return { lower, upper: above(upper) };
  }
  const value = timesPowerOfTwo(nearest, exponent);
  if (value < SMALLEST_SAFE) return { lower: 0, upper: 2 * SMALLEST_SAFE };
  const isExact = value < Infinity && BigInt(nearest) === whole;
  return isExact ? only(value) : { lower: below(value), upper: above(value) };
}

export const encloseRealPart = (a: Dyadic): Interval => enclose(a.re, a.exponent);

/** At least |a|. */
export const modulusUp = ({ re, im, exponent }: Dyadic): number =>
  hypotUp(magnitude(enclose(re, exponent)), magnitude(enclose(im, exponent)));

/** At least |a|: less sharp than `modulusUp`, and quicker. The factor makes up for four roundings. */
export function sizeUp(a: Dyadic): number {
  const whole = (Math.abs(Number(a.re)) + Math.abs(Number(a.im))) * (1 + 4 * Number.EPSILON);
  if (whole === 0 || whole === Infinity) return modulusUp(a);
  return Math.max(2 * SMALLEST_SAFE, timesPowerOfTwo(whole, a.exponent));
}
