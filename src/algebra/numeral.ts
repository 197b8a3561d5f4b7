/** Real numbers as text. */
import { absolute, bitsOf } from './rational.js';
import { isDouble, rationalOf, type Written } from './written.js';

/** Prints a real number that is not negative, as a decimal or as `decimal/decimal`. */
export type Numeral = (value: Written) => string;

/** No double has more decimal places. */
const MOST_PLACES = 1074;
/** A literal must be within the range of doubles. */
const LONGEST_WHOLE = 300;
const BRIEF_LENGTH = 24;

/** digits * 10^exponent, laid out as JavaScript lays out a number. */
function layOut(allDigits: string, exponent: number): string {
  const point = allDigits.length + exponent;
  const digits = allDigits.replace(/0+$/, '');
  if (digits === '') return '0';
  if (point > 21 || point < -5) {
    return `${digits[0]}${digits.length > 1 ? '.' : ''}${digits.slice(1)}e${point > 0 ? '+' : ''}${point - 1}`;
  }
  if (point <= 0) return `0.${'0'.repeat(-point)}${digits}`;
  return digits.length <= point ? digits.padEnd(point, '0') : `${digits.slice(0, point)}.${digits.slice(point)}`;
}

/** All the digits of an exact real number, if they end. */
export function decimalOf(value: Written): string | undefined {
  if (isDouble(value) && (Number.isSafeInteger(value.re) || !Number.isFinite(value.re))) return `${value.re}`;
  const { re, denominator } = rationalOf(value);
  const places = Math.min(MOST_PLACES, bitsOf(denominator));
  const scaled = absolute(re) * 10n ** BigInt(places);
  if (scaled % denominator !== 0n) return undefined;
  return `${re < 0n ? '-' : ''}${layOut(`${scaled / denominator}`, -places)}`;
}

/** Reads back as the same number, which must be exact. So a double has all its digits. */
export const exactNumeral: Numeral = (value) => {
  const decimal = decimalOf(value);
  if (decimal !== undefined) return decimal;
  const { re, denominator } = rationalOf(value);
  const [top, bottom] = [`${re}`, `${denominator}`];
  const shift = Math.max(0, top.length - LONGEST_WHOLE, bottom.length - LONGEST_WHOLE);
  return `${layOut(top, -shift)}/${layOut(bottom, -shift)}`;
};

/** For people, and for programs that read doubles: as written if that is short, or else the double's shortest text. */
export const briefNumeral: Numeral = (value) => {
  const text = value.exact && exactNumeral(value);
  return text !== undefined && text.length <= BRIEF_LENGTH && !/\d{16}\/|\/\d{16}/.test(text) ? text : `${value.re}`;
};
