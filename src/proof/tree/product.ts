import { excludesZero } from '../arithmetic/enclosure.js';
import { multiply, negate, power, reciprocal, squareRoot, type Interval } from '../arithmetic/interval.js';
import { spend } from '../budget.js';
import type { Cell } from './cell.js';

/** Narrows three columns by a b = product. */
export function imposeProduct(cell: Cell, a: number, b: number, product: number): void {
  spend(4);
  const range = a === b ? power(cell.range(a), 2) : multiply(cell.range(a), cell.range(b));
  cell.narrow(product, range.lower, range.upper);
  // A product that is as wide as its factors allow says nothing of them.
  if (cell.lower[product] <= range.lower && cell.upper[product] >= range.upper) return;
  if (a === b) return takeRoot(cell, a, product);
  divide(cell, a, product, b);
  divide(cell, b, product, a);
}

function takeRoot(cell: Cell, base: number, square: number): void {
  const root = squareRoot(cell.range(square));
  const from = cell.lower[base] > -root.lower ? root.lower : -root.upper;
  const to = cell.upper[base] < root.lower ? -root.lower : root.upper;
  cell.narrow(base, from, to);
}

function divide(cell: Cell, quotient: number, product: number, divisor: number): void {
  const [top, bottom] = [cell.range(product), cell.range(divisor)];
  // A divisor is not 0 where the product is not.
  if (!excludesZero(bottom) && !excludesZero(top)) return;
  const isPositive = bottom.lower >= 0 && bottom.upper > 0;
  if (!isPositive && !(bottom.upper <= 0 && bottom.lower < 0)) return;
  const range = multiply(top, isPositive ? inverse(bottom) : negate(inverse(negate(bottom))));
  cell.narrow(quotient, range.lower, range.upper);
}

/** Of the positive numbers in a range that has no negative one. */
function inverse({ lower, upper }: Interval): Interval {
  const range = reciprocal({ lower: Math.abs(lower), upper });
  return { lower: Math.max(0, range.lower), upper: range.upper };
}
