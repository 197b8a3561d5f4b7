/** Interval arithmetic that rounds outward, over intervals that may be unbounded. */
import { justAbove, justBelow, productError, sumError } from '../../algebra/rounding.js';

export interface Span {
  readonly lower: number;
  readonly upper: number;
}

export const WHOLE_LINE: Span = { lower: -Infinity, upper: Infinity };

export const exactly = (x: number): Span => ({ lower: x, upper: x });
export const holdsZero = ({ lower, upper }: Span): boolean => !(lower > 0 || upper < 0);
export const negated = ({ lower, upper }: Span): Span => ({ lower: -upper, upper: -lower });

export const meet = (a: Span, b: Span): Span => ({
  lower: Math.max(a.lower, b.lower),
  upper: Math.min(a.upper, b.upper),
});

export const hull = (a: Span, b: Span): Span => ({
  lower: Math.min(a.lower, b.lower),
  upper: Math.max(a.upper, b.upper),
});

/** The moduli of its numbers. */
export const sizes = (a: Span): Span => ({
  lower: Math.max(0, a.lower, -a.upper),
  upper: Math.max(-a.lower, a.upper),
});

function sumBelow(x: number, y: number): number {
  if (x === -Infinity || y === -Infinity) return -Infinity;
  return sumError(x, y) === 0 ? x + y : justBelow(x + y);
}

function productBelow(x: number, y: number): number {
  if (x === 0 || y === 0) return 0;
  const below = productError(x, y) === 0 ? x * y : justBelow(x * y);
  return x > 0 === y > 0 ? Math.max(0, below) : below;
}

export const plus = (a: Span, b: Span): Span => ({
  lower: sumBelow(a.lower, b.lower),
  upper: -sumBelow(-a.upper, -b.upper),
});

export function times(a: Span, b: Span): Span {
  const least = ({ lower, upper }: Span): number =>
    Math.min(...[lower, upper].flatMap((x) => [productBelow(x, b.lower), productBelow(x, b.upper)]));
  return { lower: least(a), upper: -least(negated(a)) };
}

export function raised(a: Span, exponent: number): Span {
  const powerOf = (x: Span): Span => Array.from({ length: exponent - 1 }).reduce<Span>((power) => times(power, x), x);
  if (exponent % 2 === 0) return powerOf(sizes(a));
  return { lower: powerOf(exactly(a.lower)).lower, upper: powerOf(exactly(a.upper)).upper };
}

/** The reciprocals of its numbers other than 0. */
export function inverted(a: Span): Span {
  if (a.lower < 0) return a.upper <= 0 ? negated(inverted(negated(a))) : WHOLE_LINE;
  if (a.upper === 0) return WHOLE_LINE;
  return { lower: Math.max(0, justBelow(1 / a.upper)), upper: a.lower === 0 ? Infinity : justAbove(1 / a.lower) };
}

/** The square roots of its numbers that are not negative. */
export const roots = ({ lower, upper }: Span): Span => ({
  lower: Math.max(0, justBelow(justBelow(Math.sqrt(Math.max(0, lower))))),
  upper: justAbove(justAbove(Math.sqrt(Math.max(0, upper)))),
});

/** The moduli of the complex numbers whose parts lie in two intervals. */
export const moduli = (re: Span, im: Span): Span => roots(plus(raised(re, 2), raised(im, 2)));
