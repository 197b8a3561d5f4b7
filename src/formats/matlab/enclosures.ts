/** MATLAB's functions on numbers as written. A function of `Math` only ever guesses: the guess is then checked. */
import { cosine, PI, sine, squareRoot } from '../../algebra/elementary.js';
import {
  difference,
  fromDouble,
  intervalOf,
  isDouble,
  isZero,
  product,
  quotient,
  reciprocal,
  sum,
  toRadius,
  withRadius,
  type Written,
} from '../../algebra/written.js';
import { InputError } from '../../runtime/errors.js';

type RealFunction = (x: Written) => Written;

const ONE = fromDouble(1);
const HALF = fromDouble(0.5);
/** 1 / 22! is below 1e-21. */
const SERIES_TERMS = 22;
/** Beyond it, e^x is no normal double. */
const LARGEST_EXPONENT = 750;
const LARGEST_WHOLE_POWER = 1024;
const WIDEST_RADIUS = 1e-3;

function sqrt(x: Written): Written {
  const { lower, upper } = intervalOf(x);
  if (lower < 0) return withRadius(0, 0, intervalOf(squareRoot(fromDouble(upper))).upper, 0);
  const guess = fromDouble(Math.sqrt(x.re));
  return isZero(difference(product(guess, guess), x)) ? guess : squareRoot(x);
}

function exp(x: Written): Written {
  if (isZero(x)) return ONE;
  const { lower, upper } = intervalOf(x);
  if (upper < -LARGEST_EXPONENT) return withRadius(0, 0, Number.MIN_VALUE, 0);
  if (!(lower > -2 * LARGEST_EXPONENT && upper < LARGEST_EXPONENT)) throw new InputError('e^x cannot be enclosed');
  if (lower < -1 || upper > 1) {
    const root = exp(product(toRadius(x), HALF));
    return product(root, root);
  }
  // Horner's rule on 1 + x (1 + x/2 (1 + x/3 (...))). As |x| <= 1, the innermost bracket is within 1 of 1.
  let bracket = withRadius(1, 0, 1, 0);
  for (let k = SERIES_TERMS; k > 0; k--) bracket = sum(ONE, quotient(product(x, bracket), fromDouble(k)));
  return bracket;
}

/** The y with f(y) = x, for an f that rises between -reach and reach: an interval about the guess, whose ends are tried. */
function inverse(f: RealFunction, x: Written, guess: number, reach: number): Written {
  const isAbove = (y: number): boolean => intervalOf(difference(f(fromDouble(y)), x)).lower >= 0;
  const isBelow = (y: number): boolean => intervalOf(difference(f(fromDouble(y)), x)).upper <= 0;
  if (isAbove(guess) && isBelow(guess)) return fromDouble(guess);
  for (let step = 4 * Number.EPSILON * Math.max(1, Math.abs(guess)); step < WIDEST_RADIUS; step *= 4) {
    // Doubling the step covers the rounding of the two ends.
    const holds = Math.abs(guess) + step < reach && isBelow(guess - step) && isAbove(guess + step);
    if (holds) return withRadius(guess, 0, 2 * step, 0);
  }
  throw new InputError('an inverse cannot be enclosed');
}

const tan = (x: Written): Written => quotient(sine(x), cosine(x));
const log = (x: Written): Written => inverse(exp, x, Math.log(x.re), Infinity);

function atan(x: Written): Written {
  if (Math.abs(x.re) <= 2) return inverse(tan, x, Math.atan(x.re), 1.5);
  const quarterTurn = product(PI, fromDouble(Math.sign(x.re) / 2));
  return Number.isFinite(x.re) ? difference(quarterTurn, atan(reciprocal(x))) : quarterTurn;
}

/** By the tangent of half the angle, which has no pole at the ends. */
function asin(x: Written): Written {
  const half = atan(quotient(x, sum(ONE, sqrt(difference(ONE, product(x, x))))));
  return sum(half, half);
}

const acos = (x: Written): Written =>
  isZero(difference(x, ONE)) ? fromDouble(0) : difference(product(PI, HALF), asin(x));

export function power(base: Written, exponent: Written): Written {
  const n = exponent.re;
  if (isDouble(exponent) && Number.isInteger(n) && Math.abs(n) <= LARGEST_WHOLE_POWER) {
    return n < 0 ? reciprocal(wholePower(base, -n)) : wholePower(base, n);
  }
  if (isZero(base) || isZero(difference(base, ONE))) return base;
  return isDouble(exponent) && n === 0.5 ? sqrt(base) : exp(product(exponent, log(base)));
}

function wholePower(base: Written, n: number): Written {
  if (n === 0) return ONE;
  const root = wholePower(base, n >> 1);
  return product(product(root, root), n % 2 === 1 ? base : ONE);
}

export const ENCLOSURES = { sqrt, sin: sine, cos: cosine, tan, asin, acos, atan, exp, log } as const;
