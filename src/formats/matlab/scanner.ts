import { parseNumeral, type Numeral } from '../../algebra/case-numeral.js';
import { ParseError } from '../../runtime/errors.js';

export interface Token {
  readonly kind: 'number' | 'name' | 'string' | 'symbol' | 'newline' | 'end-of-file';
  /** As written; a string keeps its quotes. */
  readonly text: string;
  readonly line: number;
  readonly offset: number;
  /** Inside brackets, blanks tell `1 -2` from `1 - 2`. */
  readonly spaceBefore: boolean;
}

const PATTERNS = [
  ['number', /(?:\d+(?:\.(?![*/^]|\.\.)\d*)?|\.\d+)(?:[eEdD][+-]?\d+)?/y],
  ['newline', /\n/y],
  ['name', /[A-Za-z_]\w*/y],
  ['symbol', /\.[*/^']|[=~!<>]=|&&|\|\||[^]/uy],
] as const;
const NUMBER_CHARACTERS = /[-+\d.eE \t]+/y;
const BLANKS = /[^\S\n]+/y;
/** Octave takes both. */
const COMMENT_MARKS = new Set(['%', '#']);
const BLOCK_MARK = /^\s*[%#]([{}])\s*$/;
const ENDS_VALUE = new Set([')', ']', '}', "'", ".'"]);
const EXCERPT_REACH = 60;

/** Cuts MATLAB text into tokens, one at a time, dropping comments and continuations. */
export class Scanner {
  token: Token = { kind: 'newline', text: '\n', line: 1, offset: 0, spaceBefore: false };
  private readonly text: string;
  private offset = 0;
  private line = 1;

  constructor(
    text: string,
    readonly file: string,
  ) {
    this.text = text.replace(/\r\n?/g, '\n');
    this.advance();
  }

  /** Whether a blank follows the present token. */
  get spaceAfter(): boolean {
    return /\s/.test(this.text.charAt(this.offset)) || this.text.startsWith('...', this.offset);
  }

  /** Returns the present token and moves to the next. */
  advance(): Token {
    const previous = this.token;
    const spaceBefore = this.skipSpace();
    const { offset, line } = this;
    const followsValue = previous.kind === 'name' || previous.kind === 'number' || ENDS_VALUE.has(previous.text);
    const kind = this.scan(followsValue && !spaceBefore);
    this.token = { kind, text: this.text.slice(offset, this.offset), line, offset, spaceBefore };
    if (kind === 'newline') this.line++;
    return previous;
  }

  /** Goes back to a token that has been passed. */
  rewind(token: Token): void {
    this.token = token;
    this.offset = token.offset + token.text.length;
    this.line = token.line + Number(token.kind === 'newline');
  }

  /** The text from a token that has been passed, up to another. */
  between(first: Token, next: Token): string {
    return this.text.slice(first.offset, next.offset);
  }

  /**
   * If the row holds nothing but signed numbers from the present token on, moves to its end and returns them. That is
   * most of a case, and much quicker than a token for each.
   */
  acceptNumbers(): Numeral[] | undefined {
    NUMBER_CHARACTERS.lastIndex = this.token.offset;
    const text = NUMBER_CHARACTERS.exec(this.text)?.[0];
    const end = NUMBER_CHARACTERS.lastIndex;
    if (text === undefined || (this.text[end] !== ';' && this.text[end] !== '\n')) return undefined;
    const numbers = text.match(/[^ \t]+/g)?.map(parseNumeral);
    if (numbers === undefined || numbers.includes(NaN)) return undefined;
    this.offset = end;
    this.advance();
    return numbers;
  }

  accept(text: string): boolean {
    if (this.token.text !== text) return false;
    this.advance();
    return true;
  }

  expect(text: string): void {
    if (!this.accept(text)) throw this.unexpected(`"${text}"`);
  }

  expectName(): string {
    if (this.token.kind !== 'name') throw this.unexpected('a name');
    return this.advance().text;
  }

  unexpected(wanted: string): ParseError {
    const { kind, text } = this.token;
    const found = kind === 'newline' ? 'the end of the line' : JSON.stringify(text.slice(0, EXCERPT_REACH));
    return this.error(`expected ${wanted}, but found ${kind === 'end-of-file' ? 'the end of the file' : found}`);
  }

  /** With the text around the place, and a caret under it. */
  error(reason: string, { line, offset }: Pick<Token, 'line' | 'offset'> = this.token): ParseError {
    const before = this.text.slice(Math.max(0, offset - EXCERPT_REACH), offset).replace(/^[^]*\n/, '');
    const after = this.text.slice(offset, offset + EXCERPT_REACH).replace(/\n[^]*/, '');
    const shown = `${before}${after}`.replace(/\p{Cc}/gu, ' ');
    return new ParseError(this.file, line, reason, `  ${shown}\n  ${' '.repeat(before.length)}^`);
  }

  private scan(mayTranspose: boolean): Token['kind'] {
    const character = this.text[this.offset];
    if (character === undefined) return 'end-of-file';
    if (character === '"' || (character === "'" && !mayTranspose)) {
      this.skipString(character);
      return 'string';
    }
    return PATTERNS.find((entry) => this.skip(entry[1]))![0];
  }

  private skip(pattern: RegExp): boolean {
    pattern.lastIndex = this.offset;
    if (!pattern.test(this.text)) return false;
    this.offset = pattern.lastIndex;
    return true;
  }

  /** A doubled quote stands for one. */
  private skipString(quote: string): void {
    for (let at = this.offset + 1; at < this.text.length && this.text[at] !== '\n'; at++) {
      if (this.text[at] !== quote || this.text[++at] === quote) continue;
      this.offset = at;
      return;
    }
    throw this.error('a string is never closed', { line: this.line, offset: this.offset });
  }

  private skipSpace(): boolean {
    const start = this.offset;
    for (;;) {
      this.skip(BLANKS);
      if (COMMENT_MARKS.has(this.text[this.offset])) this.skipComment();
      else if (this.text.startsWith('...', this.offset)) this.skipLine();
      else return this.offset > start;
    }
  }

  private skipComment(): void {
    if (this.blockMark() === '{') this.skipBlock();
    this.offset = this.lineEnd();
  }

  /** Stops on the line of the closing mark. */
  private skipBlock(): void {
    const opening = { line: this.line, offset: this.offset };
    for (let depth = 1; depth > 0;) {
      this.skipLine();
      if (this.offset === this.text.length) throw this.error('a block comment is never closed by %}', opening);
      const mark = this.blockMark();
      if (mark !== undefined) depth += mark === '{' ? 1 : -1;
    }
  }

  private blockMark(): string | undefined {
    const start = this.offset === 0 ? 0 : this.text.lastIndexOf('\n', this.offset - 1) + 1;
    return BLOCK_MARK.exec(this.text.slice(start, this.lineEnd()))?.[1];
  }

  private skipLine(): void {
    this.offset = Math.min(this.lineEnd() + 1, this.text.length);
    this.line++;
  }

  private lineEnd(): number {
    const end = this.text.indexOf('\n', this.offset);
    return end === -1 ? this.text.length : end;
  }
}
