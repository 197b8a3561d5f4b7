import { InputError } from '../runtime/errors.js';
import { LIMITS } from '../runtime/limits.js';
import { enclosedProduct, enclosedQuotient, enclosedSum, radiusOf, toRadius, withRadius } from './radius.js';
import {
  absolute,
  addRationals,
  areEqualRationals,
  bitsOf,
  invertRational,
  isPowerOfTwo,
  multiplyRationals,
  nearestDouble,
  rational,
  rationalOfDoubles,
  type Rational,
} from './rational.js';
import { halfUlp, justAbove, justBelow } from './rounding.js';
import type { ComplexValue } from './terms.js';

export { radiusOf, toRadius, withRadius, type Rational };

/**
 * A number as the user wrote it. `re` and `im` are the doubles that solvers use. With neither other field, the number
 * is those doubles. It never has both.
 */
export interface Written extends ComplexValue {
  /** The number, which is no pair of doubles: `re` and `im` are its parts, rounded. */
  readonly exact?: Rational;
  /** Each part of the number lies within this part of the radius from its double. */
  readonly radius?: ComplexValue;
}

/** A fraction with a longer numerator or denominator gives way to a radius. */
const EXACT_BITS = 4096;
/** So does a longer decimal. Any sum of doubles has fewer digits. */
const EXACT_DIGITS = 1400;
const TOO_LONG = 1n << BigInt(EXACT_BITS);

const isShort = (n: bigint): boolean => absolute(n) < TOO_LONG;
const isFinitePair = ({ re, im }: ComplexValue): boolean => Number.isFinite(re) && Number.isFinite(im);

export const fromDouble = (re: number, im = 0): Written => ({ re, im });

/** The rational must be in lowest terms, as `rational` leaves it. */
export function fromRational(exact: Rational): Written {
  const { denominator } = exact;
  const re = nearestDouble(exact.re, denominator);
  const im = nearestDouble(exact.im, denominator);
  const rounded = { re, im };
  const mayBeDouble = isPowerOfTwo(denominator) && isFinitePair(rounded);
  if (mayBeDouble && areEqualRationals(exact, rationalOfDoubles(rounded))) return rounded;
  const number = { re, im, exact, radius: undefined };
  return isShort(exact.re) && isShort(exact.im) && isShort(denominator) ? number : toRadius(number);
}

/** The value of a text such as `-1.25e-3`. Its double is infinite if it is too large for one. */
export function fromDecimal(text: string): Written {
  const [, sign, whole, fraction = '', exponent = '0'] =
    /^([-+]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([-+]?\d+))?$/.exec(text) ?? [];
  if (whole === undefined) throw new InputError('expected a decimal number');
  const digits = (whole + fraction).replace(/^0+/, '');
  let length = digits.length;
  while (digits[length - 1] === '0') length--;
  const power = Number(exponent) - fraction.length + digits.length - length;
  const nearest = Number(text);
  if (length === 0 || (power >= 0 && length + power <= 15)) return fromDouble(nearest);
  // JavaScript may ignore the digits after the twentieth, hence a whole unit in the last place.
  if (Math.max(length, length + power, -power) > EXACT_DIGITS) return withRadius(nearest, 0, 2 * halfUlp(nearest), 0);
  const [numerator, scale] = [BigInt(sign + digits.slice(0, length)), 10n ** BigInt(Math.abs(power))];
  return fromRational(power < 0 ? rational(numerator, 0n, scale) : rational(numerator * scale, 0n, 1n));
}

/** Whether the number is its doubles. */
export const isDouble = (a: Written): boolean => a.exact === undefined && a.radius === undefined;

/** Whether the number is certainly 0. */
export const isZero = (a: Written): boolean => a.re === 0 && a.im === 0 && isDouble(a);

/** Whether the number is certainly real. */
export const isReal = (a: Written): boolean => a.im === 0 && radiusOf(a).im === 0;

/** Whether the number is finite and known exactly, so that `rationalOf` takes it. */
export const isExact = (a: Written): boolean => a.exact !== undefined || (a.radius === undefined && isFinitePair(a));

export const rationalOf = (a: Written): Rational => a.exact ?? rationalOfDoubles(a);

/** Whether two numbers are certainly equal. One with a radius equals only itself, the same object. */
export function areSame(a: Written, b: Written): boolean {
  if (a.exact !== undefined && b.exact !== undefined) return areEqualRationals(a.exact, b.exact);
  return a === b || (isDouble(a) && isDouble(b) && a.re === b.re && a.im === b.im);
}

/** What is left of the allowance that `rationed` gave. */
let operationsLeft = Infinity;

/**
 * Does work whose size the input sets. Once it has used up its allowance of exact arithmetic, results take a radius.
 * Within other such work, it shares that allowance.
 */
export function rationed<T>(work: () => T, extraOperations = 0): T {
  if (operationsLeft < Infinity) return work();
  operationsLeft = LIMITS.exactOperations + extraOperations;
  try {
    return work();
  } finally {
    operationsLeft = Infinity;
  }
}

const wordsOf = ({ re, im, denominator }: Rational): number => bitsOf(absolute(re) | absolute(im) | denominator) / 64;

/** The result of an operation in fractions, charged as Euclid's algorithm costs; nothing if the allowance is spent. */
function inFractions(a: Written, b: Written, exactly: typeof addRationals): Written | undefined {
  if (operationsLeft <= 0 || !isExact(a) || !isExact(b)) return undefined;
  const x = rationalOf(a);
  const y = rationalOf(b);
  const words = wordsOf(x) + wordsOf(y);
  operationsLeft -= 1 + words + (words * words) / 16;
  return fromRational(exactly(x, y));
}

/** Does an operation in doubles, and again in fractions if its operands are exact and the doubles rounded. */
function operation(enclosed: typeof enclosedSum, exactly: typeof addRationals): typeof enclosedSum {
  return (a, b) => {
    const inDoubles = enclosed(a, b);
    return isDouble(inDoubles) ? inDoubles : (inFractions(a, b, exactly) ?? inDoubles);
  };
}

export const sum = operation(enclosedSum, addRationals);
const generalProduct = operation(enclosedProduct, multiplyRationals);

const isOne = (a: Written): boolean => a.re === 1 && a.im === 0 && isDouble(a);

export const product = (a: Written, b: Written): Written => (isOne(b) ? a : isOne(a) ? b : generalProduct(a, b));

export const difference = (a: Written, b: Written): Written => sum(a, negative(b));

export function quotient(a: Written, b: Written): Written {
  if (isZero(b)) throw new InputError('division by zero');
  if (isDouble(a) && isDouble(b)) {
    const guess = fromDouble(a.re / b.re, a.im / b.re);
    if (b.im === 0 && areSame(enclosedProduct(guess, b), a)) return guess;
  }
  const exact = inFractions(a, b, (x, y) => multiplyRationals(x, invertRational(y)));
  if (exact !== undefined) return exact;
  if (isReal(b)) return enclosedQuotient(a, b);
  return enclosedQuotient(enclosedProduct(a, conjugate(b)), enclosedProduct(b, conjugate(b)));
}

export const reciprocal = (a: Written): Written => quotient(fromDouble(1), a);

export function negative(a: Written): Written {
  if (isDouble(a)) return { re: -a.re, im: -a.im };
  const exact = a.exact && { re: -a.exact.re, im: -a.exact.im, denominator: a.exact.denominator };
  return { re: -a.re, im: -a.im, exact, radius: a.radius };
}

export function conjugate(a: Written): Written {
  if (isDouble(a)) return { re: a.re, im: -a.im };
  const exact = a.exact && { re: a.exact.re, im: -a.exact.im, denominator: a.exact.denominator };
  return { re: a.re, im: -a.im, exact, radius: a.radius };
}

/** The real or the imaginary part, as a real number. */
export function partOf(a: Written, part: 're' | 'im'): Written {
  if (a.exact !== undefined && a.exact.im === 0n) return part === 're' ? a : fromDouble(0);
  if (a.exact !== undefined) return fromRational(rational(a.exact[part], 0n, a.exact.denominator));
  return withRadius(a[part], 0, a.radius?.[part] ?? 0, 0);
}

/** re + i im, for two real numbers. */
export function fromParts(re: Written, im: Written): Written {
  if (isExact(re) && isExact(im) && !(isDouble(re) && isDouble(im))) {
    const x = rationalOf(re);
    const y = rationalOf(im);
    return fromRational(rational(x.re * y.denominator, y.re * x.denominator, x.denominator * y.denominator));
  }
  return withRadius(re.re, im.re, radiusOf(re).re, radiusOf(im).re);
}

/** Doubles on both sides of a part. Where the part is a double, both are that double. */
export function intervalOf(a: Written, part: 're' | 'im' = 're'): { lower: number; upper: number } {
  const x = a[part];
  if (a.exact === undefined || !Number.isFinite(x)) {
    const radius = radiusOf(a)[part];
    if (radius === 0) return { lower: x, upper: x };
    if (!Number.isFinite(x + radius)) return { lower: -Infinity, upper: Infinity };
    return { lower: justBelow(x - radius), upper: justAbove(x + radius) };
  }
  const rounded = rationalOfDoubles({ re: x, im: 0 });
  const excess = a.exact[part] * rounded.denominator - rounded.re * a.exact.denominator;
  return { lower: excess < 0n ? justBelow(x) : x, upper: excess > 0n ? justAbove(x) : x };
}
