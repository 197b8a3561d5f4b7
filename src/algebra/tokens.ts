import type { ParseError } from '../runtime/errors.js';
import { errorAt, quoted, type Source } from '../runtime/source.js';

/** A `quoted` name is never a keyword. A `hole` is a place in a template. A `break` ends a statement. */
export type TokenKind = 'number' | 'imaginary' | 'name' | 'quoted' | 'superscript' | 'hole' | 'sign' | 'break' | 'end';

export interface Token {
  readonly kind: TokenKind;
  /** In its plain spelling: `<=` for `≤`, `2` for `2im` or `²`, a name without its quotes. */
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

const NAME_TAIL = String.raw`[\p{L}\p{M}\p{Nd}_₀-₉]`;
const NAME = String.raw`[\p{L}_]${NAME_TAIL}*(?:\[[\w,]+\])?`;
const DECIMAL = String.raw`(?:\d+(?:\.(?!\.)\d*)?|\.\d+)(?:[eE][-+−]?\d+)?`;
const SUPERSCRIPT_DIGITS = '⁰¹²³⁴⁵⁶⁷⁸⁹';
const PLAIN_NAME = new RegExp(`^${NAME}$`, 'u');
const BLANK = /[^\S\n]+|[\u200b\u2060]+|#[^\n]*/y;

const SIGN_SPELLINGS = new Map(
  Object.entries({
    '^': ['**'],
    '*': ['×', '·', '⋅', '∗'],
    '-': ['−', '–', '‐', '‑'],
    '<=': ['≤', '⩽', '≦', '=<'],
    '>=': ['≥', '⩾', '≧', '=>'],
    '==': ['='],
  }).flatMap(([plain, others]) => others.map((other) => [other, plain] as const)),
);

const plainDecimal = (text: string): string => text.replace('−', '-').replace(/im?$/, '');

/** Tried in order. The last takes any character, so that the parser can say what it expected in its place. */
const RULES: readonly (readonly [kind: TokenKind, pattern: RegExp, plain?: (text: string) => string])[] = [
  ['name', new RegExp(String.raw`[sS]\.[tT]\.|${NAME}`, 'uy')],
  ['imaginary', new RegExp(String.raw`${DECIMAL}(?:im(?!\()|i)(?!${NAME_TAIL})`, 'uy'), plainDecimal],
  ['number', new RegExp(DECIMAL, 'y'), plainDecimal],
  ['break', /[\n;]/y],
  ['quoted', /"[^"\n]+"/y, (text) => text.slice(1, -1)],
  ['superscript', new RegExp(`[${SUPERSCRIPT_DIGITS}]+`, 'y'), (text) => text.normalize('NFKC')],
  ['hole', /\$\{\d+\}/y, (text) => text.slice(2, -1)],
  ['sign', /\*\*|\.\.|[<>=!]=|=[<>]|[^]/uy, (text) => SIGN_SPELLINGS.get(text) ?? text],
];

/** Whether a name can be written without quotes. */
export const isPlainName = (name: string): boolean => PLAIN_NAME.test(name);

export const isName = (token: Token): boolean => token.kind === 'name' || token.kind === 'quoted';

export const isSign = (token: Token, sign: string): boolean => token.kind === 'sign' && token.text === sign;

/** The tokens of a text, read on demand. A line end counts only outside brackets and not after an operator. */
export class TokenStream {
  /** The next token is the last. */
  private readonly ahead: Token[] = [];
  private position = 0;
  private openBrackets = 0;
  private awaitsOperand = false;
  /** The token last taken. */
  previous: Token = { kind: 'break', text: '', start: 0, end: 0 };

  constructor(
    readonly source: Source,
    private readonly hasStatements: boolean,
  ) {}

  peek(distance = 0): Token {
    while (this.ahead.length <= distance) this.ahead.unshift(this.scan());
    return this.ahead[this.ahead.length - 1 - distance];
  }

  take(): Token {
    return (this.previous = this.ahead.pop() ?? this.scan());
  }

  /** Makes these the next tokens. */
  putBack(tokens: readonly Token[]): void {
    for (let i = tokens.length - 1; i >= 0; i--) this.ahead.push(tokens[i]);
  }

  /** Takes the next token if it is this sign. */
  accept(sign: string): boolean {
    const isThere = isSign(this.peek(), sign);
    if (isThere) this.take();
    return isThere;
  }

  /** The token as the user wrote it. */
  spelling(token: Token): string {
    return this.source.text.slice(token.start, token.end);
  }

  describe(token: Token): string {
    if (token.kind === 'end') return 'the end of the text';
    return token.text === '\n' ? 'the end of the line' : quoted(this.spelling(token));
  }

  error(token: Token, reason: string): ParseError {
    return errorAt(this.source, token.kind === 'end' ? this.source.text.trimEnd().length : token.start, reason);
  }

  private scan(): Token {
    let token = this.match();
    while (token.text === '\n' && (this.openBrackets > 0 || this.awaitsOperand || !this.hasStatements)) {
      token = this.match();
    }
    const isClosing = isSign(token, ')') || isSign(token, ']');
    if (isSign(token, '(') || isSign(token, '[')) this.openBrackets++;
    if (isClosing) this.openBrackets--;
    this.awaitsOperand = token.kind === 'sign' && !isClosing;
    return token;
  }

  private match(): Token {
    const { text } = this.source;
    for (BLANK.lastIndex = this.position; BLANK.test(text);) this.position = BLANK.lastIndex;
    const start = this.position;
    for (const [kind, pattern, plain] of RULES) {
      pattern.lastIndex = start;
      if (!pattern.test(text)) continue;
      this.position = pattern.lastIndex;
      const spelling = text.slice(start, this.position);
      return { kind, text: plain?.(spelling) ?? spelling, start, end: this.position };
    }
    return { kind: 'end', text: '', start, end: start };
  }
}
