import { LIMITS } from '../runtime/limits.js';
import { quoted } from '../runtime/source.js';
import { startsSum, type IndexRange, type Indices } from './indices.js';
import { isSign, type Token, type TokenStream } from './tokens.js';

/** A member counts once more for each so many characters of its text. */
const CHARACTERS_PER_MEMBER = 50;

/** What decides the size of a family: its ranges, the length of its text, and the sums inside it. */
interface Outline {
  readonly ranges: readonly IndexRange[];
  readonly weight: number;
  readonly sums: readonly Outline[];
  /** The indices on which any of these ranges depends. */
  readonly uses: ReadonlySet<string>;
}

/** Writes out sums and families, by reading their text again for each member. They are counted before any is read. */
export class Families {
  private membersLeft: number = LIMITS.members;
  private depth = 0;

  constructor(
    private readonly tokens: TokenStream,
    private readonly indices: Indices,
    private readonly isVariable: (name: Token) => boolean,
  ) {}

  /** Calls `read` for each member, with its indices in force and `body` as the next tokens. It must take them all. */
  forEach(ranges: readonly IndexRange[], body: readonly Token[], read: (subscript: readonly number[]) => void): void {
    if (this.depth === 0) this.membersLeft -= this.count(this.outline(ranges, body), 0, this.membersLeft);
    if (this.membersLeft < 0) {
      throw this.tokens.error(
        ranges[0].token,
        `the sums and families up to here have more than ${LIMITS.members} members, the limit`,
      );
    }
    const subscript: number[] = [];
    const visit = (level: number): void => {
      if (level === ranges.length) {
        this.tokens.putBack(body);
        return read(subscript);
      }
      const [first, last] = this.endsOf(ranges[level]);
      for (subscript[level] = first; subscript[level] <= last; subscript[level]++) {
        this.at(ranges[level], subscript[level], () => visit(level + 1));
      }
    };
    this.depth++;
    visit(0);
    this.depth--;
  }

  /** Takes the tokens through the end of the statement, or through the bracket that closes an open one. */
  takeBody(opening?: Token): Token[] {
    const body: Token[] = [];
    for (let open = 1; open > 0;) {
      const token = this.tokens.take();
      body.push(token);
      if (token.kind === 'break' || token.kind === 'end') {
        if (opening === undefined) break;
        throw this.tokens.error(opening, `this bracket is still open at ${this.tokens.describe(token)}: add ')'`);
      }
      if (opening !== undefined) open += isSign(token, '(') ? 1 : isSign(token, ')') ? -1 : 0;
    }
    return body;
  }

  private outline(ranges: readonly IndexRange[], body: readonly Token[], levels = 0): Outline {
    const { tokens } = this;
    if (levels + ranges.length > LIMITS.nesting) {
      throw tokens.error(ranges[0].token, `the ranges are nested more than ${LIMITS.nesting} deep, the limit`);
    }
    const sums: Outline[] = [];
    tokens.putBack(body);
    for (let token: Token | undefined; token !== body.at(-1); token = tokens.previous) {
      if (tokens.take() === body.at(-1) || !startsSum(tokens, tokens.previous)) continue;
      const opening = tokens.peek();
      const inner = this.indices.rangesOfSum();
      const text = this.takeBody(opening);
      sums.push(this.outline(inner, text, levels + ranges.length));
    }
    const ofRanges = ranges.reduce((total, range) => total + range.characters, 0);
    const characters = body.reduce((total, { text }) => total + text.length, ofRanges);
    const uses = new Set([...ranges, ...sums].flatMap((each) => [...each.uses]));
    return { ranges, weight: 1 + Math.floor(characters / CHARACTERS_PER_MEMBER), sums, uses };
  }

  /** The members from one range inward. An index whose inner ranges are empty still counts. Stops beyond `most`. */
  private count(family: Outline, level: number, most: number): number {
    const range = family.ranges[level];
    if (range === undefined) {
      const inner = family.sums.reduce((total, sum) => total + this.count(sum, 0, most - total), 0);
      return Math.max(family.weight, inner + family.weight - 1);
    }
    const [first, last] = this.endsOf(range);
    const countAt = (index: number, left: number): number =>
      this.at(range, index, () => this.count(family, level + 1, left));
    if (last < first) return family.weight;
    if (last - first >= most) return Infinity;
    if (range.name === undefined || !family.uses.has(range.name)) return (last - first + 1) * countAt(first, most);
    let total = 0;
    for (let index = first; index <= last && total <= most; index++) total += countAt(index, most - total);
    return total;
  }

  private endsOf({ token, name, first, last }: IndexRange): [number, number] {
    if (name !== undefined && (this.indices.values.has(name) || this.isVariable(token))) {
      const role = this.isVariable(token) ? 'a variable' : 'an index';
      throw this.tokens.error(token, `${quoted(name)} is already ${role}: give this index another name`);
    }
    return [first(), last()];
  }

  private at<T>({ name }: IndexRange, index: number, work: () => T): T {
    if (name === undefined) return work();
    this.indices.values.set(name, index);
    const result = work();
    this.indices.values.delete(name);
    return result;
  }
}
