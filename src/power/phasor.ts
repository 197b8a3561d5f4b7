import { phasor as enclosedPhasor, PI } from '../algebra/elementary.js';
import { Polynomial, type Range } from '../algebra/polynomial.js';
import type { ComplexValue, Terms } from '../algebra/terms.js';
import { mapCoefficients, WrittenSum } from '../algebra/written-terms.js';
import {
  conjugate,
  fromDouble,
  isDouble,
  isZero,
  product,
  quotient,
  radiusOf,
  type Written,
} from '../algebra/written.js';

export const RADIANS_PER_DEGREE = Math.PI / 180;

/** Exact at the multiples of 90 degrees, so that no coefficient of 1e-16 appears. */
export function phasor(magnitude: number, degrees: number): ComplexValue {
  const [re, im] = [Math.cos(degrees * RADIANS_PER_DEGREE), Math.sin(degrees * RADIANS_PER_DEGREE)];
  if (degrees % 90 === 0) return { re: magnitude * Math.round(re), im: magnitude * Math.round(im) };
  return { re: magnitude * re, im: magnitude * im };
}

export const degreesOf = ({ re, im }: ComplexValue): number => Math.atan2(im, re) / RADIANS_PER_DEGREE;

/** The angle that equals `degrees` up to whole turns and lies nearest to `near`. */
export const unwrap = (degrees: number, near: number): number => degrees + 360 * Math.round((near - degrees) / 360);

/** As `mul` by a constant, without the search for like terms: a network takes several for each line. */
const scaledTerms = ({ terms }: Polynomial, factor: Written): Terms =>
  mapCoefficients(terms, (coefficient) => product(coefficient, factor));

/** a x + b y. */
export function combination(a: Written, x: Polynomial, b: Written, y: Polynomial): Polynomial {
  return Polynomial.fromTerms(new WrittenSum().addAll(scaledTerms(x, a)).addAll(scaledTerms(y, b)).result());
}

const squares = new WeakMap<Polynomial, Polynomial>();

/** As `abs2`, once for all the elements at a bus. */
export function squaredMagnitude(voltage: Polynomial): Polynomial {
  if (!squares.has(voltage)) squares.set(voltage, voltage.abs2());
  return squares.get(voltage)!;
}

const RADIANS_AS_WRITTEN = quotient(PI, fromDouble(180));
const NO_TURN = fromDouble(1);
const MOST_REMEMBERED = 1024;
/** By the doubles of the angle. Most lines of a network have the same limits. */
const rotations = new Map<number, { readonly radius: number; readonly rotation: Written }>();

/** Encloses e^(i degrees), and is exact at the multiples of 90 degrees. */
export function rotation(degrees: Written): Written {
  if (isZero(degrees)) return NO_TURN;
  if (isDouble(degrees) && degrees.re % 90 === 0) return phasor(1, degrees.re % 360);
  const radius = radiusOf(degrees).re;
  if (rotations.get(degrees.re)?.radius !== radius) {
    if (rotations.size === MOST_REMEMBERED) rotations.clear();
    rotations.set(degrees.re, { radius, rotation: enclosedPhasor(product(degrees, RADIANS_AS_WRITTEN)) });
  }
  return rotations.get(degrees.re)!.rotation;
}

const turnedBack = (value: Polynomial, degrees: Written): Polynomial =>
  Polynomial.fromTerms(scaledTerms(value, conjugate(rotation(degrees))));

/**
 * Rows that hold an angle at a limit exclude the half turn beyond it. So the limit on the true angle may lie this many
 * degrees further out, where no rounding can decide it.
 */
export const PAST_HELD_LIMIT = 45;

/** All lines share these bounds. */
const HALF_PLANES = {
  ahead: { lower: fromDouble(-Infinity, 0), upper: fromDouble(Infinity, Infinity) },
  behind: { lower: fromDouble(-Infinity, -Infinity), upper: fromDouble(Infinity, 0) },
};

/** The value lies within half a turn ahead of this angle, or behind it: Im(value e^(-i degrees)) has that sign. */
export function inHalfPlane(value: Polynomial, degrees: Written, side: 'ahead' | 'behind'): Range {
  const { lower, upper } = HALF_PLANES[side];
  return { kind: 'range', body: turnedBack(value, degrees), lower, upper };
}

/** The value lies on the ray at this angle. */
export function hasAngle(value: Polynomial, degrees: Written): Range {
  return turnedBack(value, degrees).between({ re: 0, im: 0 }, { re: Infinity, im: 0 });
}
