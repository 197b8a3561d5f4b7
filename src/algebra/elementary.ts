/** Enclosures of irrational numbers. They rest on the four operations alone, and trust no function of `Math`. */
import { InputError } from '../runtime/errors.js';
import { enclosedProduct, enclosedQuotient, enclosedSum, sizeOver, withRadius } from './radius.js';
import { halfUlp } from './rounding.js';
import { fromDouble, intervalOf, isReal, isZero, partOf, type Written } from './written.js';

export const PI: Written = withRadius(Math.PI, 0, halfUlp(Math.PI), 0);

/** 1 / 22! is below 1e-21. */
const SERIES_TERMS = 22;
const LARGEST_ANGLE = 1e9;

/** The root of a number that is certainly not negative. For any s > 0, |sqrt(a) - s| <= |a - s^2| / s. */
export function squareRoot(a: Written): Written {
  if (isZero(a)) return fromDouble(0);
  const { lower, upper } = intervalOf(a);
  if (!isReal(a) || !(lower >= 0)) throw new InputError('the square root of a number that may be negative');
  const root = Math.sqrt(a.re > 0 ? a.re : upper);
  const residual = enclosedSum(a, enclosedProduct(fromDouble(-root), fromDouble(root)));
  return withRadius(root, 0, sizeOver(residual, 're', root), 0);
}

/** e^(i angle), for a real angle in radians. */
export function phasor(angle: Written): Written {
  if (!isReal(angle)) throw new InputError('an angle must be real');
  if (isZero(angle)) return fromDouble(1);
  const size = sizeOver(angle, 're', 1);
  if (!(size < LARGEST_ANGLE)) return withRadius(Math.cos(angle.re), Math.sin(angle.re), 2, 2);
  if (size > 1) {
    const half = phasor(enclosedProduct(angle, fromDouble(0.5)));
    return enclosedProduct(half, half);
  }
  // Horner's rule on 1 + z (1 + z/2 (1 + z/3 (...))). As |z| <= 1, the innermost bracket is within 1 of 1.
  const z = enclosedProduct(angle, fromDouble(0, 1));
  let bracket = withRadius(1, 0, 1, 1);
  for (let k = SERIES_TERMS; k > 0; k--) {
    bracket = enclosedSum(fromDouble(1), enclosedQuotient(enclosedProduct(z, bracket), fromDouble(k)));
  }
  return bracket;
}

export const cosine = (angle: Written): Written => partOf(phasor(angle), 're');
export const sine = (angle: Written): Written => partOf(phasor(angle), 'im');
