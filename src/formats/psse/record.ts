import { parseNumeral, type Numeral } from '../../algebra/case-numeral.js';
import { ParseError } from '../../runtime/errors.js';
import { quoted } from '../../runtime/source.js';

const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
/** Larger numbers are no data of a network, and their products overflow. */
const LARGEST_NUMBER = 1e30;

/** One line of a RAW file, or of a scenario's tables. Fields count from 1, as in the formats' descriptions. */
export class FileRecord {
  constructor(
    private readonly file: string,
    readonly line: number,
    private readonly fields: readonly string[],
  ) {}

  has(position: number): boolean {
    return Boolean(this.fields[position - 1]);
  }

  get isBlank(): boolean {
    return this.fields.every((field) => field === '');
  }

  isNumber(position: number): boolean {
    return NUMBER.test(unquote(this.fields[position - 1] ?? ''));
  }

  /** As written, quotes included. */
  spelling(position: number, name: string): string {
    const field = this.fields[position - 1];
    if (!field) throw this.error(`field ${position} (${name}) is missing`);
    return field;
  }

  /** Without quotes and blanks: `'1 '` and `1` are one id. */
  id(position: number, name: string): string {
    return unquote(this.spelling(position, name));
  }

  /** Without its outer quotes. */
  text(position: number): string {
    return this.fields[position - 1].replace(/^(['"])(.*)\1$/, '$2').trim();
  }

  /** With `unset`, the field may be left out. */
  number(position: number, name: string, unset?: number): number {
    if (unset !== undefined && !this.has(position)) return unset;
    const text = this.id(position, name);
    if (this.isNumber(position) && Math.abs(Number(text)) <= LARGEST_NUMBER) return Number(text);
    throw this.error(`field ${position} (${name}) must be a number such as 1.25, but is ${quoted(text)}`);
  }

  /** As `number`, with what the file wrote. */
  numeral(position: number, name: string, unset?: Numeral): Numeral {
    if (unset !== undefined && !this.has(position)) return unset;
    this.number(position, name);
    return this.hintNumeral(position);
  }

  /** As `hint`, with what the file wrote. */
  hintNumeral(position: number): Numeral {
    return this.isNumber(position) ? parseNumeral(unquote(this.fields[position - 1])) : NaN;
  }

  /** Any value, with NaN for what is no number. */
  hint(position: number): number {
    return this.isNumber(position) ? Number(unquote(this.fields[position - 1])) : NaN;
  }

  positiveInteger(position: number, name: string): number {
    const value = this.number(position, name);
    if (Number.isSafeInteger(value) && value > 0) return value;
    throw this.error(`field ${position} (${name}) must be a positive whole number, but is ${value}`);
  }

  /** A minus sign marks the end at which a branch is metered. */
  busNumber(position: number): number {
    const id = this.number(position, 'bus number');
    return id < 0 && Number.isSafeInteger(id) ? -id : this.positiveInteger(position, 'bus number');
  }

  isInService(position: number, unset?: number): boolean {
    const status = this.number(position, 'status', unset);
    if (status !== 0 && status !== 1) throw this.error(`field ${position} (status) must be 0 or 1, but is ${status}`);
    return status === 1;
  }

  /** The maximum comes first in these files. */
  limits(position: number, upperName: string, lowerName: string): [lower: number, upper: number] {
    const [upper, lower] = [this.number(position, upperName), this.number(position + 1, lowerName)];
    if (lower > upper)
      throw this.error(`the minimum ${lowerName}, ${lower}, is above the maximum ${upperName}, ${upper}`);
    return [lower, upper];
  }

  /** Refuses a feature that the model lacks: from `first` on, the fields named must be `value` or absent. */
  require(first: number, names: readonly string[], value: number, feature: string): void {
    names.forEach((name, k) => {
      const found = this.fields[first + k - 1] ? this.number(first + k, name) : value;
      if (found !== value) throw this.error(`${feature} is not supported: ${name} must be ${value}, but is ${found}`);
    });
  }

  /** A record's last number. Further fields are ignored, so a decimal comma would cut it short unnoticed. */
  lastNumeral(position: number, name: string): Numeral {
    const joined = this.fields.slice(position - 1, position + 1).join();
    if (/^[+-]?\d+,\d/.test(joined)) {
      throw this.error(`field ${position} (${name}) seems to have a decimal comma, ${quoted(joined)}: write a point`);
    }
    return this.numeral(position, name);
  }

  error(reason: string): ParseError {
    return new ParseError(this.file, this.line, reason);
  }
}

/** A spreadsheet may have put its own quotes around those of the field. */
const unquote = (field: string): string => field.replace(/['"]/g, '').trim();

export const linesOf = (text: string): string[] => text.split(/\r\n?|\n/);
