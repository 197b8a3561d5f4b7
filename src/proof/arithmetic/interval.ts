/**
 * Interval arithmetic on doubles, rounded outward. It relies on IEEE 754: +, *, / and sqrt give the nearest double.
 * An infinite end means "no bound": the numbers enclosed are finite, so 0 times such an end is 0.
 */
export interface Interval {
  readonly lower: number;
  readonly upper: number;
}

export const only = (value: number): Interval => ({ lower: value, upper: value });

/** A double above x by one or two units in the last place. */
export function above(x: number): number {
  return x === -Infinity ? -Number.MAX_VALUE : x + Math.max(Math.abs(x) * Number.EPSILON, Number.MIN_VALUE);
}

export const below = (x: number): number => -above(-x);

/** Knuth's two-sum finds the rounding error, so that an exact sum is not widened. */
export function addUp(a: number, b: number): number {
  const sum = a + b;
  const fromB = sum - a;
  return a - (sum - fromB) + (b - fromB) <= 0 ? sum : above(sum);
}

export const addDown = (a: number, b: number): number => 0 - addUp(-a, -b);

/** A sufficient test: two single-precision numbers have a product that fits a double. */
function isExactProduct(a: number, b: number): boolean {
  return Math.abs(a) === 1 || Math.abs(b) === 1 || (Math.fround(a) === a && Math.fround(b) === b);
}

export function multiplyUp(a: number, b: number): number {
  if (a === 0 || b === 0) return 0;
  if (isExactProduct(a, b)) return a * b;
  return a < 0 === b < 0 ? above(a * b) : Math.min(0, above(a * b));
}

const multiplyDown = (a: number, b: number): number => 0 - multiplyUp(-a, b);

export const add = (a: Interval, b: Interval): Interval => ({
  lower: addDown(a.lower, b.lower),
  upper: addUp(a.upper, b.upper),
});

export const negate = (a: Interval): Interval => ({ lower: 0 - a.upper, upper: 0 - a.lower });

export const subtract = (a: Interval, b: Interval): Interval => add(a, negate(b));

function largestProduct(aLower: number, aUpper: number, { lower, upper }: Interval): number {
  return Math.max(
    multiplyUp(aLower, lower),
    multiplyUp(aLower, upper),
    multiplyUp(aUpper, lower),
    multiplyUp(aUpper, upper),
  );
}

export const multiply = (a: Interval, b: Interval): Interval => ({
  lower: 0 - largestProduct(-a.upper, -a.lower, b),
  upper: largestProduct(a.lower, a.upper, b),
});

/** For an interval that does not hold 0. */
export function reciprocal({ lower, upper }: Interval): Interval {
  const invert = (x: number, widen: (x: number) => number): number =>
    isExactProduct(x, 1 / x) && x * (1 / x) === 1 ? 1 / x : widen(1 / x);
  return { lower: invert(upper, below), upper: invert(lower, above) };
}

export const magnitude = ({ lower, upper }: Interval): number => Math.max(-lower, upper);

export function power(base: Interval, exponent: number): Interval {
  if (exponent === 1) return base;
  if (exponent % 2 === 1) {
    const atEnd = (end: number): Interval => multiply(only(end), power(only(end), exponent - 1));
    return { lower: atEnd(base.lower).lower, upper: atEnd(base.upper).upper };
  }
  const [least, most] = [Math.max(0, base.lower, -base.upper), magnitude(base)];
  return power({ lower: multiplyDown(least, least), upper: multiplyUp(most, most) }, exponent / 2);
}

/** Of the part of the interval that is not negative. */
export function squareRoot({ lower, upper }: Interval): Interval {
  return { lower: root(Math.max(0, lower), below), upper: root(Math.max(0, upper), above) };
}

function root(x: number, widen: (x: number) => number): number {
  const nearest = Math.sqrt(x);
  return isExactProduct(nearest, nearest) && nearest * nearest === x ? nearest : widen(nearest);
}

/** At least sqrt(a^2 + b^2). */
export function hypotUp(a: number, b: number): number {
  return a === 0 || b === 0 ? Math.abs(a + b) : root(addUp(multiplyUp(a, a), multiplyUp(b, b)), above);
}
