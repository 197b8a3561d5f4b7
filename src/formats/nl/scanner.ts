import { fromDecimal, fromDouble, type Written } from '../../algebra/written.js';
import { InputError, ParseError } from '../../runtime/errors.js';
import { locating, quoted } from '../../runtime/source.js';

/** The fields of an .nl file after its header. Text and binary files have the same ones, in the same order. */
export interface Scanner {
  readonly file: string;
  /** A line of text, or a byte's offset. */
  readonly place: number;
  readonly isAtEnd: boolean;
  /** Goes to the next record. */
  startRecord(): void;
  /** The character that opens a record. */
  key(): string;
  integer(bytes?: 2 | 4): number;
  /** It may be infinite. */
  real(): Written;
  word(): string;
  error(reason: string, place?: number): InputError;
}

export const CUT_SHORT = 'the file ends too soon: it may have been cut short';

export class TextScanner implements Scanner {
  private rest = '';

  /** `place` is the number of lines before `offset`. */
  constructor(
    private readonly text: string,
    readonly file: string,
    private offset = 0,
    public place = 0,
  ) {}

  get isAtEnd(): boolean {
    if (this.rest !== '') throw this.error(`expected the end of the line, but found ${quoted(this.rest)}`);
    for (;;) {
      const end = this.lineEnd();
      if (this.offset >= this.text.length || this.lineUpTo(end) !== '') return this.offset >= this.text.length;
      [this.offset, this.place] = [end + 1, this.place + 1];
    }
  }

  /** Whether the record has no more fields. */
  get isAtEndOfRecord(): boolean {
    return this.rest === '';
  }

  startRecord(): void {
    if (this.isAtEnd) throw this.error(CUT_SHORT);
    const end = this.lineEnd();
    this.rest = this.lineUpTo(end);
    [this.offset, this.place] = [end + 1, this.place + 1];
  }

  key(): string {
    return this.take(1);
  }

  integer(): number {
    const word = this.word();
    if (/^[-+]?\d{1,15}$/.test(word)) return Number(word);
    throw this.error(`expected a whole number, but found ${quoted(word)}`);
  }

  real(): Written {
    const word = this.word();
    if (/^[-+]?inf(?:inity)?$/i.test(word)) return fromDouble(word[0] === '-' ? -Infinity : Infinity);
    const value = locating(
      () => fromDecimal(word),
      () => this.error(`expected a number, but found ${quoted(word)}`),
    );
    return Number.isFinite(value.re) ? value : fromDouble(value.re);
  }

  word(): string {
    if (this.rest === '') throw this.error('the line ends too soon');
    const end = this.rest.search(/\s/);
    return this.take(end < 0 ? this.rest.length : end);
  }

  error(reason: string, place = this.place): ParseError {
    return new ParseError(this.file, Math.max(1, place), reason);
  }

  private take(length: number): string {
    const taken = this.rest.slice(0, length);
    this.rest = this.rest.slice(length).trimStart();
    return taken;
  }

  private lineEnd(): number {
    const end = this.text.indexOf('\n', this.offset);
    return end < 0 ? this.text.length : end;
  }

  private lineUpTo(end: number): string {
    const line = this.text.slice(this.offset, end);
    const comment = line.indexOf('#');
    return (comment < 0 ? line : line.slice(0, comment)).trim();
  }
}

export class BinaryScanner implements Scanner {
  private readonly view: DataView;
  place: number;

  constructor(
    private readonly bytes: Uint8Array,
    readonly file: string,
    private offset: number,
    private readonly isLittleEndian: boolean,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.place = offset;
  }

  get isAtEnd(): boolean {
    return this.offset >= this.bytes.length;
  }

  startRecord(): void {
    this.place = this.offset;
  }

  key(): string {
    return String.fromCharCode(this.bytes[this.advance(1)]);
  }

  integer(bytes = 4): number {
    return this.view[bytes === 2 ? 'getInt16' : 'getInt32'](this.advance(bytes), this.isLittleEndian);
  }

  real(): Written {
    const value = this.view.getFloat64(this.advance(8), this.isLittleEndian);
    if (Number.isNaN(value)) throw this.error('expected a number, but found NaN');
    return fromDouble(value);
  }

  word(): string {
    const start = this.advance(this.integer());
    return new TextDecoder().decode(this.bytes.subarray(start, this.offset));
  }

  error(reason: string, place = this.place): InputError {
    return new InputError(`${this.file}: at byte ${place}: ${reason}`);
  }

  /** Passes so many bytes, and returns where they start. */
  private advance(length: number): number {
    if (length < 0 || this.offset + length > this.bytes.length) throw this.error(CUT_SHORT);
    this.offset += length;
    return this.offset - length;
  }
}
