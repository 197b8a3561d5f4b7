import { constantOf, MISPLACED_ABS, type ExpressionParser, type Bindings } from '../../algebra/expression.js';
import type { Polynomial, Relation } from '../../algebra/polynomial.js';
import { isAtMostZero, range, realSides, UNBOUNDED } from '../../algebra/relation.js';
import { isSign, type Token, type TokenStream } from '../../algebra/tokens.js';
import { fromDouble, isReal, type Written } from '../../algebra/written.js';
import { InputError } from '../../runtime/errors.js';
import { INFINITIES } from './keywords.js';

export type Part = 're' | 'im';

/** One side of a comparison. `value` is set for a constant, which has no `body` if it is infinite. */
interface Side {
  readonly body?: Polynomial;
  readonly value?: Written;
  /** What is bounded, where it is not the whole body. */
  readonly part?: 'abs' | Part;
}

const COMPARISONS = ['<=', '>=', '=='];

const isComparison = (token: Token): boolean => token.kind === 'sign' && COMPARISONS.includes(token.text);

/** Reads the comparisons of a `.pop` file. A body stays as written: only a side that is constant becomes a bound. */
export class ComparisonReader {
  constructor(
    private readonly tokens: TokenStream,
    private readonly parser: ExpressionParser,
    private readonly scope: Bindings,
  ) {}

  /** One relation, or two for a chain such as `x <= y <= 1` that is not between constants. `part` is its label's. */
  read(part?: Part): Relation[] {
    const { tokens } = this;
    const first = tokens.peek();
    const sides = [this.side(part)];
    const operator = tokens.peek();
    if (!isComparison(operator)) throw this.missingComparison(first);
    while (isComparison(tokens.peek())) {
      const next = tokens.take();
      if (sides.length === 3 || next.text !== operator.text || (sides.length === 2 && next.text === '==')) {
        throw tokens.error(next, "a chain is 'a <= p <= b' or 'b >= p >= a': write this as separate constraints");
      }
      sides.push(this.side(part));
    }
    const next = tokens.peek();
    if (next.kind !== 'break' && next.kind !== 'end') throw this.parser.unexpected('the end of the constraint');
    const varying = sides.filter(({ value }) => value === undefined);
    if (part !== undefined && (varying.length !== 1 || varying[0].part !== part)) {
      throw tokens.error(first, `a constraint labelled .${part} compares ${part}(...) with constants`);
    }
    return this.parser.at(first, () =>
      operator.text === '==' ? [equality(sides[0], sides[1])] : inequalities(sides, operator.text === '<='),
    );
  }

  private side(labelled: Part | undefined): Side {
    const { tokens, parser } = this;
    const first = tokens.peek();
    const infinity = this.infinity();
    if (infinity !== undefined) return { value: fromDouble(infinity) };
    const part = (['abs', labelled] as const).find((name) => name === first.text.toLowerCase());
    if (first.kind === 'name' && part !== undefined && isSign(tokens.peek(1), '(')) {
      tokens.take();
      const body = parser.finite(first, parser.bracketed());
      const next = tokens.peek();
      if (next.kind === 'superscript' || /^[-+*/^]$/.test(next.text)) {
        throw tokens.error(
          first,
          part === 'abs' ? MISPLACED_ABS : `under this label, ${part}(...) must be a whole side`,
        );
      }
      return { body, part };
    }
    const body = parser.finite(first, parser.sum());
    return { body, value: constantOf(body) };
  }

  private infinity(): number | undefined {
    const { tokens } = this;
    const isNegative = isSign(tokens.peek(), '-');
    const isSigned = isNegative || isSign(tokens.peek(), '+');
    const word = tokens.peek(isSigned ? 1 : 0);
    if (!INFINITIES.has(word.text.toLowerCase()) || this.scope.lookUp(word) !== undefined) return undefined;
    if (this.parser.indices.values.has(word.text) || isSign(tokens.peek(isSigned ? 2 : 1), '[')) return undefined;
    if (isSigned) tokens.take();
    tokens.take();
    return isNegative ? -Infinity : Infinity;
  }

  private missingComparison(first: Token): InputError {
    const next = this.tokens.peek();
    if (next.kind !== 'break' && next.kind !== 'end') return this.parser.unexpected("'<=', '>=' or '=='");
    const mend = 'a statement continues only while a bracket is open or its line ends in an operator';
    return this.tokens.error(first, `this constraint has no '<=', '>=' or '=='; ${mend}`);
  }
}

function equality(left: Side, right: Side): Relation {
  const [subject, bound] = right.value === undefined && left.value !== undefined ? [right, left] : [left, right];
  if (bound.value === undefined) return difference(subject, bound).eq(0);
  return subject.part !== undefined ? between(subject, bound.value, bound.value) : bodyOf(subject).eq(bound.value);
}

function inequalities([left, middle, right]: readonly Side[], isAscending: boolean): Relation[] {
  if (right === undefined) return [inequality(left, middle, isAscending)];
  const [low, high] = isAscending ? [left, right] : [right, left];
  if (low.value !== undefined && high.value !== undefined) return [between(middle, low.value, high.value)];
  return [inequality(left, middle, isAscending), inequality(middle, right, isAscending)];
}

function inequality(left: Side, right: Side, isAscending: boolean): Relation {
  const [low, high] = isAscending ? [left, right] : [right, left];
  if (high.value !== undefined && low.body !== undefined) return between(low, undefined, high.value);
  if (low.value !== undefined) return between(high, low.value, undefined);
  return difference(left, right)[isAscending ? 'le' : 'ge'](0);
}

function between(subject: Side, lower = UNBOUNDED.lower, upper = UNBOUNDED.upper): Relation {
  const [body, { part }] = [bodyOf(subject), subject];
  if (isReal(lower) && isReal(upper)) {
    if (part === undefined) return body.realBetween(lower, upper);
    if (part === 'abs') return body.abs().between(isAtMostZero(lower) ? 0 : lower, upper);
    const sides = realSides(lower, upper);
    return part === 're' ? range(body, sides, UNBOUNDED) : range(body, UNBOUNDED, sides);
  }
  if (part !== undefined) throw new InputError(`the bounds of ${part} must be real`);
  const inBothParts = (bound: Written): Written => (Number.isFinite(bound.re) ? bound : fromDouble(bound.re, bound.re));
  return body.between(inBothParts(lower), inBothParts(upper));
}

function difference(left: Side, right: Side): Polynomial {
  if (left.part === 'abs' || right.part === 'abs') {
    throw new InputError('the bounds of abs must be constants: for abs(p) <= q, write abs2(p) <= q^2 and q >= 0');
  }
  return bodyOf(left).sub(bodyOf(right));
}

function bodyOf({ body }: Side): Polynomial {
  if (body === undefined) throw new InputError('infinity can only be a bound');
  return body;
}
