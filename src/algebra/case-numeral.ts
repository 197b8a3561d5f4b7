/** The numbers of a case file. Its tables hold doubles; what was written is recovered only where a problem needs it. */
import { InputError } from '../runtime/errors.js';
import { halfUlp } from './rounding.js';
import * as written from './written.js';
import { fromDecimal, fromDouble, isDouble, toRadius, withRadius, type Written } from './written.js';

/**
 * A plain number stands for the shortest decimal that reads as it. Anything else keeps its value beside the double
 * that floating-point arithmetic gives for it.
 */
export type Numeral = number | { readonly double: number; readonly value: Written };

/** What a file wrote for the numbers of some data. */
export type Numerals<Data> = Data extends number ? Numeral : { readonly [Key in keyof Data]?: Numerals<Data[Key]> };

/** No two decimals of this many digits read as one normal double. */
const DISTINCT_DIGITS = 15;
const SAFELY_NORMAL = 1e-300;
/** A longer fraction gives way to a radius, which bounds the work of each operation. */
const LONGEST_DENOMINATOR = 1n << 256n;
const MOST_REMEMBERED = 4096;

export const doubleOf = (numeral: Numeral): number => (typeof numeral === 'number' ? numeral : numeral.double);

export function parseNumeral(text: string): Numeral {
  const double = Number(text);
  const isRecoverable =
    Math.abs(double) < SAFELY_NORMAL
      ? text.length === 1 || !/^[^e]*[1-9]/i.test(text)
      : text.length <= DISTINCT_DIGITS || !Number.isFinite(double) || `${double}` === text;
  return isRecoverable ? double : { double, value: fromDecimal(text) };
}

/** Limits repeat from row to row. */
const decimals = new Map<number, Written>();

const isOwnDecimal = (double: number): boolean => Number.isSafeInteger(double) || !Number.isFinite(double);

export function valueOf(numeral: Numeral): Written {
  if (typeof numeral !== 'number') return numeral.value;
  if (isOwnDecimal(numeral)) return fromDouble(numeral);
  if (decimals.size === MOST_REMEMBERED) decimals.clear();
  if (!decimals.has(numeral)) decimals.set(numeral, fromDecimal(`${numeral}`));
  return decimals.get(numeral)!;
}

/** What the file wrote for an entry. One that has been edited since, or that no file gave, means its double. */
export function asWritten(entry: number, numeral: Numeral | undefined): Written {
  return numeral !== undefined && doubleOf(numeral) === entry ? valueOf(numeral) : fromDouble(entry);
}

/** As `asWritten`, with a radius in place of a fraction. */
export function asEnclosed(entry: number, numeral: Numeral | undefined): Written {
  if (numeral !== entry) return toRadius(asWritten(entry, numeral));
  return withRadius(entry, 0, isOwnDecimal(entry) ? 0 : halfUlp(entry), 0);
}

/** A computed number. Where its value cannot be enclosed, as beside a pole, the radius is infinite. */
export function computed(double: number, findValue: () => Written): Numeral {
  if (!Number.isFinite(double)) return double;
  try {
    const value = findValue();
    if (isDouble(value) && value.re === double && Number.isSafeInteger(double)) return double;
    return { double, value: (value.exact?.denominator ?? 1n) > LONGEST_DENOMINATOR ? toRadius(value) : value };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { double, value: withRadius(double, 0, Infinity, 0) };
  }
}

export type Arithmetic = (a: Numeral, b: Numeral) => Numeral;

/** An infinite operand leaves only 0, 1 or a result that is not finite, and those are exact. */
export function arithmetic(
  inDoubles: (a: number, b: number) => number,
  exactly: (a: Written, b: Written) => Written,
): Arithmetic {
  return (a, b) => {
    const [x, y] = [doubleOf(a), doubleOf(b)];
    const double = inDoubles(x, y);
    return Number.isFinite(x) && Number.isFinite(y) ? computed(double, () => exactly(valueOf(a), valueOf(b))) : double;
  };
}

function wholeNumbersFirst(inDoubles: (a: number, b: number) => number, exactly: typeof written.sum): Arithmetic {
  const general = arithmetic(inDoubles, exactly);
  return (a, b) => {
    const whole = Number.isSafeInteger(a) && Number.isSafeInteger(b) ? inDoubles(a as number, b as number) : NaN;
    return Number.isSafeInteger(whole) ? whole : general(a, b);
  };
}

export const plus = wholeNumbersFirst((a, b) => a + b, written.sum);
export const minus = wholeNumbersFirst((a, b) => a - b, written.difference);
export const times = wholeNumbersFirst((a, b) => a * b, written.product);
export const over = arithmetic((a, b) => a / b, written.quotient);

export function negated(a: Numeral): Numeral {
  return typeof a === 'number' ? -a : { double: -a.double, value: written.negative(a.value) };
}

/** With a radius, the centre's modulus is as near to the number's as the centre is to the number. */
export function absolute(a: Numeral): Numeral {
  if (typeof a === 'number') return Math.abs(a);
  return { double: Math.abs(a.double), value: a.value.re < 0 ? written.negative(a.value) : a.value };
}
