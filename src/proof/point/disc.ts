import { radiusOf, type Written } from '../../algebra/written.js';

/** The complex numbers within `radius` of re + i im. After an overflow, a field is infinite or NaN and stays so. */
export interface Disc {
  readonly re: number;
  readonly im: number;
  readonly radius: number;
}

/** A rounded result errs by at most this share of itself, unless it underflows. */
export const UNIT_ROUNDOFF = Number.EPSILON / 2;

/** Covers the few roundings of a radius, and every underflow of one operation on discs. */
const widened = (radius: number): number => radius * (1 + 32 * UNIT_ROUNDOFF) + 1e-300;

/** At least the modulus of the centre, up to one rounding. */
const sizeOf = ({ re, im }: Disc): number => Math.abs(re) + Math.abs(im);

export const disc = (re: number, im = 0, radius = 0): Disc => ({ re, im, radius });

export function discOf(number: Written): Disc {
  const radius = radiusOf(number);
  return disc(number.re, number.im, widened(radius.re + radius.im));
}

export const grown = ({ re, im, radius }: Disc, by: number): Disc => disc(re, im, widened(radius + by));

export const mirrored = ({ re, im, radius }: Disc): Disc => disc(re, -im, radius);

/** At least the modulus of every number in the disc. */
export const reachOf = (a: Disc): number => widened(sizeOf(a) + a.radius);

export function plus(a: Disc, b: Disc): Disc {
  const re = a.re + b.re;
  const im = a.im + b.im;
  return disc(re, im, widened(a.radius + b.radius + UNIT_ROUNDOFF * (Math.abs(re) + Math.abs(im))));
}

export function times(a: Disc, b: Disc): Disc {
  const re = a.re * b.re - a.im * b.im;
  const im = a.re * b.im + a.im * b.re;
  const rounding = UNIT_ROUNDOFF * (sizeOf(a) * sizeOf(b) + Math.abs(re) + Math.abs(im));
  return disc(re, im, widened(a.radius * (sizeOf(b) + b.radius) + sizeOf(a) * b.radius + rounding));
}
