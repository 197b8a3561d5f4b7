// A point as another program printed it: some of its quantities, each to some digits.
import { InputError, ParseError } from '../runtime/errors.js';

/** One number of a point. The true value lies within `radius` of it. */
export interface Reading {
  readonly variable: string;
  /** `arg` is in radians. */
  readonly part: 're' | 'im' | 'abs' | 'arg';
  readonly value: number;
  readonly radius: number;
}

/** A number, and its text where that is known: trailing zeros tell how it was rounded. */
export interface Printed {
  readonly value: number;
  readonly text?: string;
}

/** Where a row of a solution stands, for messages. */
export interface Placed {
  readonly file?: string;
  readonly line?: number;
}

export function errorIn({ file, line }: Placed, reason: string): InputError {
  if (file === undefined) return new InputError(reason);
  return new ParseError(file, line ?? 1, reason);
}

/** The value of a variable of any problem. */
export interface NamedValue extends Placed {
  readonly name: string;
  readonly re: Printed;
  readonly im?: Printed;
}

/** Solvers relax their bounds by 1e-8 of their size, so no further digit counts. */
const LEAST_SHARE = 2e-8;

/**
 * How far rounding may have moved each number of a column. Printers drop trailing zeros, so the longest numbers tell
 * the format, which has either fixed decimals or fixed significant digits. Fewer than `least` are taken as meant.
 */
export function roundingOf(
  column: readonly Printed[],
  least: { readonly decimals: number; readonly digits: number },
): (value: number) => number {
  let { decimals, digits } = least;
  for (const { value, text = String(value) } of column) {
    const [, whole, fraction = '', exponent = 0] = /(\d*)(?:\.(\d*))?(?:e([-+]?\d+))?$/i.exec(text)!;
    decimals = Math.max(decimals, fraction.length - Number(exponent));
    digits = Math.max(digits, (whole + fraction).replace(/^0+/, '').length);
  }
  return (value) => {
    const lastDigit = value === 0 ? -Infinity : Math.floor(Math.log10(Math.abs(value))) + 1 - digits;
    const place = Math.min(Math.max(-decimals, lastDigit), -least.decimals);
    return Math.max(0.5 * 10 ** place, LEAST_SHARE * Math.abs(value));
  };
}
