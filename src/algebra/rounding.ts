/** The errors of IEEE 754 arithmetic that rounds to nearest, found in that same arithmetic. */

/** The least normal double. It exceeds any error of underflow. */
const TINY = 2.2250738585072014e-308;
const SPLITTER = 0x800_0001;

/** At least the distance from a double to any number that rounds to it. */
export const halfUlp = (x: number): number => Math.max(Math.abs(x) * Number.EPSILON * 0.5, TINY);

/** A double no greater than the one before x, and one no less than the one after it. */
export const justBelow = (x: number): number =>
  x === Infinity ? Number.MAX_VALUE : x - Math.max(Math.abs(x) * Number.EPSILON, Number.MIN_VALUE);
export const justAbove = (x: number): number => -justBelow(-x);

/** |x y|, short by one rounding at most, even where it underflows. */
export const sizeOfProduct = (x: number, y: number): number =>
  x === 0 || y === 0 ? 0 : Math.max(Math.abs(x * y), TINY);

/** Makes up for as many as 16 roundings in a formula that adds, multiplies and divides sizes. */
export const padded = (size: number): number => size * (1 + 16 * Number.EPSILON);

/** The size of the rounding error of x + y, by Knuth's two-sum. NaN on overflow. */
export function sumError(x: number, y: number): number {
  const sum = x + y;
  const share = sum - x;
  return Math.abs(x - (sum - share) + (y - share));
}

const isModerate = (x: number): boolean => Math.abs(x) > 1e-120 && Math.abs(x) < 1e120;

/** At least the size of the rounding error of x y. For moderate numbers it is that size, by Dekker (1971). */
export function productError(x: number, y: number): number {
  if (x === 0 || y === 0) return 0;
  if (!isModerate(x) || !isModerate(y)) return halfUlp(x * y);
  const xHigh = SPLITTER * x - (SPLITTER * x - x);
  const yHigh = SPLITTER * y - (SPLITTER * y - y);
  const xLow = x - xHigh;
  const yLow = y - yHigh;
  return Math.abs(xLow * yLow - (x * y - xHigh * yHigh - xLow * yHigh - xHigh * yLow));
}
