/** Arithmetic in doubles on numbers with a radius for each part. It takes any number as written. */
import { InputError } from '../runtime/errors.js';
import { halfUlp, justBelow, padded, productError, sizeOfProduct, sumError } from './rounding.js';
import type { ComplexValue } from './terms.js';
import type { Written } from './written.js';

const NO_RADIUS: ComplexValue = { re: 0, im: 0 };

/** A number whose parts lie within these radii of these doubles. */
export function withRadius(re: number, im: number, reRadius: number, imRadius: number): Written {
  if (reRadius === 0 && imRadius === 0) return { re, im };
  return { re, im, exact: undefined, radius: { re: reRadius, im: imRadius } };
}

/** How far each part may be from its double. */
export function radiusOf(a: Written): ComplexValue {
  const { exact } = a;
  if (exact === undefined) return a.radius ?? NO_RADIUS;
  return { re: exact.re === 0n ? 0 : halfUlp(a.re), im: exact.im === 0n ? 0 : halfUlp(a.im) };
}

/** Gives up a rational for a radius, with which arithmetic is much faster. A double stays as it is. */
export function toRadius(a: Written): Written {
  const radius = radiusOf(a);
  return withRadius(a.re, a.im, radius.re, radius.im);
}

export function enclosedSum(a: Written, b: Written): Written {
  const r = radiusOf(a);
  const s = radiusOf(b);
  const reRadius = padded(r.re + s.re + sumError(a.re, b.re));
  return withRadius(a.re + b.re, a.im + b.im, reRadius, padded(r.im + s.im + sumError(a.im, b.im)));
}

/** How far (x ± r)(y ± s) may be from the rounded x y. */
const spread = (x: number, r: number, y: number, s: number): number =>
  productError(x, y) + sizeOfProduct(x, s) + sizeOfProduct(r, Math.abs(y) + s);

export function enclosedProduct(a: Written, b: Written): Written {
  const r = radiusOf(a);
  const s = radiusOf(b);
  return withRadius(
    a.re * b.re - a.im * b.im,
    a.re * b.im + a.im * b.re,
    padded(spread(a.re, r.re, b.re, s.re) + spread(a.im, r.im, b.im, s.im) + sumError(a.re * b.re, -a.im * b.im)),
    padded(spread(a.re, r.re, b.im, s.im) + spread(a.im, r.im, b.re, s.re) + sumError(a.re * b.im, a.im * b.re)),
  );
}

/** At least the size of a part, divided by a positive double. */
export function sizeOver(a: Written, part: 're' | 'im', divisor: number): number {
  return padded(sizeOfProduct(Math.abs(a[part]) + radiusOf(a)[part], 1 / divisor));
}

/** Divides by the real part of b. For any q, a / b - q = (a - q b) / b. */
export function enclosedQuotient(a: Written, b: Written): Written {
  const s = radiusOf(b).re;
  const least = justBelow(Math.abs(b.re) - s);
  if (!(least > 0)) throw new InputError('division by a number that cannot be told from zero');
  const re = a.re / b.re;
  const im = a.im / b.re;
  const residual = enclosedSum(a, enclosedProduct({ re: -re, im: -im }, withRadius(b.re, 0, s, 0)));
  return withRadius(re, im, sizeOver(residual, 're', least), sizeOver(residual, 'im', least));
}
