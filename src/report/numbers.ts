import type { ComplexValue } from '../algebra/terms.js';

const BOUND_DIGITS = 9;
const VALUE_DIGITS = 6;
const GAP_DIGITS = 3;
/** Numbers beyond these are printed with an exponent. */
const SMALLEST_PLAIN = 1e-4;
const LARGEST_PLAIN = 1e12;
/** A coordinate of a point that is smaller than this is a solver's noise. */
const NOISE = 1e-15;

/** A number with fewer digits, rounded to one side, so that a bound is still a bound as printed. */
export function printBound(value: number, direction: 'down' | 'up', digits = BOUND_DIGITS): string {
  const sign = direction === 'up' ? 1 : -1;
  const nearest = Number(value.toPrecision(digits));
  if (!(sign * (value - nearest) > 0)) return print(nearest);
  const lastPlace = 10 ** (Number(value.toExponential().split('e')[1]) - digits + 1);
  return print(Number((nearest + sign * lastPlace).toPrecision(digits)));
}

export const printAmount = (gap: number): string => printBound(gap, 'up', GAP_DIGITS);

export const printPercent = (gap: number): string => `${printAmount(100 * gap)}%`;

export const printViolation = (violation: number): string => printBound(violation, 'up', 1);

export const printNearest = (value: number, digits = BOUND_DIGITS): string => print(Number(value.toPrecision(digits)));

export function printValue(value: number | ComplexValue): string {
  if (typeof value === 'number') return printNearest(Math.abs(value) < NOISE ? 0 : value, VALUE_DIGITS);
  return `${printValue(value.re)} ${value.im <= -NOISE ? '-' : '+'} ${printValue(Math.abs(value.im))}i`;
}

export function printBytes(bytes: number): string {
  return bytes < 2 ** 30 ? `${Math.ceil(bytes / 2 ** 20)} MiB` : `${printNearest(bytes / 2 ** 30, 3)} GiB`;
}

function print(value: number): string {
  const size = Math.abs(value);
  return size === 0 || (size >= SMALLEST_PLAIN && size < LARGEST_PLAIN) ? `${value}` : value.toExponential();
}

/** With no minus sign before a zero. */
export const printFixed = (value: number, decimals: number): string =>
  (Number(value.toFixed(decimals)) + 0).toFixed(decimals);
