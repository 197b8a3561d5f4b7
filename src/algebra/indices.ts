import { LIMITS } from '../runtime/limits.js';
import { quoted } from '../runtime/source.js';
import { isSign, type Token, type TokenStream } from './tokens.js';

/** A whole number that depends on the indices in force. */
type Whole = () => number;

/** `i in 1..n`. A declaration may leave out the name. */
export interface IndexRange {
  readonly token: Token;
  readonly name: string | undefined;
  readonly first: Whole;
  readonly last: Whole;
  /** The indices that its ends mention. */
  readonly uses: ReadonlySet<string>;
  readonly characters: number;
}

const isWord = (token: Token, word: string): boolean => token.kind === 'name' && token.text.toLowerCase() === word;

/** Whether `i in` stands so many tokens ahead. */
export const startsRange = (tokens: TokenStream, distance: number): boolean =>
  tokens.peek(distance).kind === 'name' && isWord(tokens.peek(distance + 1), 'in');

/** Whether the token just taken begins `sum(i in`. Anywhere else, `sum` is a name like any other. */
export const startsSum = (tokens: TokenStream, taken: Token): boolean =>
  isWord(taken, 'sum') && isSign(tokens.peek(), '(') && startsRange(tokens, 1);

/** The indices in force, and the reading of subscripts and ranges. */
export class Indices {
  readonly values = new Map<string, number>();
  private mentioned = new Set<string>();
  private depth = 0;

  constructor(private readonly tokens: TokenStream) {}

  /** Whether a subscript follows the name just taken. */
  isSubscripted(name: Token): boolean {
    const next = this.tokens.peek();
    return isSign(next, '[') && next.start === name.end;
  }

  /** The name just taken, with its subscript worked out. The tokenizer leaves a simple one, as in x[i], in the name. */
  member(name: Token): Token {
    if (this.isSubscripted(name)) {
      this.tokens.take();
      const values: number[] = [];
      do values.push(this.sum()());
      while (this.tokens.accept(','));
      return { ...name, text: `${name.text}[${values}]`, end: this.expect(']').end };
    }
    const opening = name.kind === 'name' && this.values.size > 0 ? name.text.indexOf('[') : -1;
    if (opening < 0) return name;
    const parts = name.text.slice(opening + 1, -1).split(',');
    return { ...name, text: `${name.text.slice(0, opening)}[${parts.map((part) => this.values.get(part) ?? part)}]` };
  }

  /** The ranges of `sum(`, each with its comma. */
  rangesOfSum(): IndexRange[] {
    const ranges: IndexRange[] = [];
    this.expect('(');
    while (startsRange(this.tokens, 0)) {
      ranges.push(this.range());
      this.expect(',');
    }
    return ranges;
  }

  /** Ranges between square brackets. One of them may be a single index. */
  rangesInBrackets(): IndexRange[] {
    const ranges: IndexRange[] = [];
    this.expect('[');
    do ranges.push(this.range());
    while (this.tokens.accept(','));
    this.expect(']');
    return ranges;
  }

  expect(sign: string): Token {
    const token = this.tokens.take();
    if (isSign(token, sign)) return token;
    const mend = isSign(token, '/') ? '; an index is made of whole numbers, +, -, * and ^' : '';
    throw this.tokens.error(token, `expected '${sign}', but found ${this.tokens.describe(token)}${mend}`);
  }

  private range(): IndexRange {
    const { tokens } = this;
    const token = tokens.peek();
    const name = startsRange(tokens, 0) ? tokens.take().text : undefined;
    if (name?.includes('[')) throw tokens.error(token, 'the name of an index has no subscript');
    if (name !== undefined) tokens.take();
    const uses = (this.mentioned = new Set<string>());
    const first = this.sum();
    if (name !== undefined && !isSign(tokens.peek(), '..')) {
      throw tokens.error(tokens.peek(), `expected '..', but found ${tokens.describe(tokens.peek())}: a range is 1..9`);
    }
    const last = tokens.accept('..') ? this.sum() : first;
    this.mentioned = new Set();
    return { token, name, first, last, uses, characters: tokens.previous.end - token.start };
  }

  private sum(): Whole {
    const token = this.tokens.peek();
    const terms = [this.product()];
    while (isSign(this.tokens.peek(), '+') || isSign(this.tokens.peek(), '-')) terms.push(this.product());
    return () => terms.reduce((total, term) => this.checked(token, total + term()), 0);
  }

  private product(): Whole {
    const token = this.tokens.peek();
    const factors = [this.signed()];
    while (this.tokens.accept('*')) factors.push(this.signed());
    if (factors.length === 1) return factors[0];
    return () => factors.reduce((total, factor) => this.checked(token, total * factor()), 1);
  }

  private signed(): Whole {
    const { tokens } = this;
    const token = tokens.take();
    if (this.depth++ > LIMITS.nesting) {
      throw tokens.error(token, `the index is nested more than ${LIMITS.nesting} deep, the limit`);
    }
    let value: Whole;
    if (isSign(token, '-') || isSign(token, '+')) {
      const operand = this.signed();
      value = token.text === '+' ? operand : () => -operand();
    } else {
      const base = this.atom(token);
      const exponent = tokens.accept('^') ? this.signed() : undefined;
      value = exponent === undefined ? base : () => this.checked(token, base() ** exponent());
    }
    this.depth--;
    return value;
  }

  private atom(token: Token): Whole {
    const { tokens } = this;
    if (isSign(token, '(')) {
      const inner = this.sum();
      this.expect(')');
      return inner;
    }
    if (token.kind === 'number' && /^\d+(?:[eE]\+?\d+)?$/.test(token.text)) {
      const value = this.checked(token, Number(token.text));
      return () => value;
    }
    if (token.kind !== 'name') {
      throw tokens.error(token, `expected a whole number or an index, but found ${tokens.describe(token)}`);
    }
    this.mentioned.add(token.text);
    return () => {
      const value = this.values.get(token.text);
      if (value !== undefined) return value;
      throw tokens.error(token, `${quoted(token.text)} is no index here: a sum or a label gives it a range`);
    };
  }

  private checked(token: Token, value: number): number {
    if (Number.isSafeInteger(value)) return value;
    throw this.tokens.error(token, 'an index must be a whole number of at most 15 digits');
  }
}
