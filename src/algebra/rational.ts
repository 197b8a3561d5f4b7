import type { ComplexValue } from './terms.js';

/** (re + i im) / denominator, in lowest terms and with denominator > 0: equal numbers have equal fields. */
export interface Rational {
  readonly re: bigint;
  readonly im: bigint;
  readonly denominator: bigint;
}

const bits = new DataView(new ArrayBuffer(8));
const EXPONENT_BIAS = 1023;
const SAFE = BigInt(Number.MAX_SAFE_INTEGER);

export const absolute = (n: bigint): bigint => (n < 0n ? -n : n);

export const isPowerOfTwo = (n: bigint): boolean => (n & (n - 1n)) === 0n;

/** The length of a whole number in bits, rounded up to a multiple of 4. */
export const bitsOf = (n: bigint): number => 4 * absolute(n).toString(16).length;

function gcd(a: bigint, b: bigint): bigint {
  while (b !== 0n) {
    const rest = a % b;
    a = b;
    b = rest;
  }
  return absolute(a);
}

/** The denominator must be positive. */
export function rational(re: bigint, im: bigint, denominator: bigint): Rational {
  const union = re | im | denominator;
  const common = isPowerOfTwo(denominator) ? union & -union : gcd(im, gcd(re, denominator));
  return { re: re / common, im: im / common, denominator: denominator / common };
}

export function addRationals(a: Rational, b: Rational): Rational {
  const p = a.denominator;
  const q = b.denominator;
  return p === q ? rational(a.re + b.re, a.im + b.im, p) : rational(a.re * q + b.re * p, a.im * q + b.im * p, p * q);
}

export function multiplyRationals(a: Rational, b: Rational): Rational {
  return rational(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re, a.denominator * b.denominator);
}

/** The number must not be 0. */
export function invertRational({ re, im, denominator }: Rational): Rational {
  return rational(re * denominator, -im * denominator, re * re + im * im);
}

export const areEqualRationals = (a: Rational, b: Rational): boolean =>
  a.re === b.re && a.im === b.im && a.denominator === b.denominator;

/** The value of two finite doubles. */
export function rationalOfDoubles({ re, im }: ComplexValue): Rational {
  if (Number.isInteger(re) && Number.isInteger(im)) return { re: BigInt(re), im: BigInt(im), denominator: 1n };
  const [[x, p], [y, q]] = [fractionOf(re), fractionOf(im)];
  return rational(x * q, y * p, p * q);
}

function fractionOf(x: number): [numerator: bigint, denominator: bigint] {
  if (Number.isInteger(x)) return [BigInt(x), 1n];
  if (!Number.isFinite(x)) throw new RangeError(`${x} is no rational number`);
  let shift = 0;
  for (; !Number.isInteger(x); shift += 32) x *= 0x1_0000_0000;
  return [BigInt(x), 1n << BigInt(shift)];
}

/** The double nearest to a fraction; among the subnormal doubles, one of the two beside it. */
export function nearestDouble(numerator: bigint, denominator: bigint): number {
  if (numerator === 0n) return 0;
  if (numerator < 0n) return -nearestDouble(-numerator, denominator);
  if (numerator <= SAFE && denominator <= SAFE) return Number(numerator) / Number(denominator);
  // A quotient of 60 bits or more, made odd if there is a remainder, rounds as the fraction does.
  const shift = 64 + bitsOf(denominator) - bitsOf(numerator);
  const top = shift > 0 ? numerator << BigInt(shift) : numerator;
  const bottom = shift > 0 ? denominator : denominator << BigInt(-shift);
  return timesPowerOfTwo(Number((top / bottom) | (top % bottom === 0n ? 0n : 1n)), -shift);
}

/** `**` need not be exact, so the power's bits are set. */
function timesPowerOfTwo(x: number, exponent: number): number {
  const step = Math.max(1 - EXPONENT_BIAS, Math.min(EXPONENT_BIAS, exponent));
  bits.setUint32(0, (step + EXPONENT_BIAS) << 20);
  const scaled = x * bits.getFloat64(0);
  return step === exponent ? scaled : timesPowerOfTwo(scaled, exponent - step);
}
