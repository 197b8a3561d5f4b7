import { constantOf, MISPLACED_ABS, type ExpressionParser, type Bindings } from '../../algebra/expression.js';
import type { Polynomial, Relation } from '../../algebra/polynomial.js';
import type { ComplexValue } from '../../algebra/terms.js';
import { isSign, type Token, type TokenStream } from '../../algebra/tokens.js';
import { InputError } from '../../runtime/errors.js';
import { INFINITIES } from './keywords.js';

/** One side of a comparison. `value` is set for a constant, which has no `body` if it is infinite. */
interface Side {
  readonly body?: Polynomial;
  readonly value?: ComplexValue;
  readonly isModulus?: boolean;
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

  /** One relation, or two for a chain such as `x <= y <= 1` that is not between constants. */
  read(): Relation[] {
    const { tokens } = this;
    const first = tokens.peek();
    const sides = [this.side()];
    const operator = tokens.peek();
    if (!isComparison(operator)) throw this.missingComparison(first);
    while (isComparison(tokens.peek())) {
      const next = tokens.take();
      if (sides.length === 3 || next.text !== operator.text || (sides.length === 2 && next.text === '==')) {
        throw tokens.error(next, "a chain is 'a <= p <= b' or 'b >= p >= a': write this as separate constraints");
      }
      sides.push(this.side());
    }
    const next = tokens.peek();
    if (next.kind !== 'break' && next.kind !== 'end') throw this.parser.unexpected('the end of the constraint');
    return this.parser.at(first, () =>
      operator.text === '==' ? [equality(sides[0], sides[1])] : inequalities(sides, operator.text === '<='),
    );
  }

  private side(): Side {
    const { tokens, parser } = this;
    const first = tokens.peek();
    const infinity = this.infinity();
    if (infinity !== undefined) return { value: { re: infinity, im: 0 } };
    if (first.kind === 'name' && first.text.toLowerCase() === 'abs' && isSign(tokens.peek(1), '(')) {
      tokens.take();
      const body = parser.finite(first, parser.bracketed());
      const next = tokens.peek();
      if (next.kind === 'superscript' || /^[-+*/^]$/.test(next.text)) throw tokens.error(first, MISPLACED_ABS);
      return { body, isModulus: true };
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
  return subject.isModulus ? between(subject, bound.value, bound.value) : bodyOf(subject).eq(bound.value);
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

function between(subject: Side, lower: ComplexValue | undefined, upper: ComplexValue | undefined): Relation {
  const body = bodyOf(subject);
  const isReal = !lower?.im && !upper?.im;
  if (subject.isModulus) {
    if (!isReal) throw new InputError('the bounds of abs must be real');
    return body.abs().between(Math.max(0, lower?.re ?? 0), upper?.re ?? Infinity);
  }
  if (isReal) return body.between(lower?.re ?? -Infinity, upper?.re ?? Infinity);
  const orInfinite = (bound: ComplexValue | undefined, infinity: number): ComplexValue =>
    bound === undefined || bound.re === infinity ? { re: infinity, im: infinity } : bound;
  return body.between(orInfinite(lower, -Infinity), orInfinite(upper, Infinity));
}

function difference(left: Side, right: Side): Polynomial {
  if (left.isModulus || right.isModulus) {
    throw new InputError('the bounds of abs must be constants: for abs(p) <= q, write abs2(p) <= q^2 and q >= 0');
  }
  return bodyOf(left).sub(bodyOf(right));
}

function bodyOf({ body }: Side): Polynomial {
  if (body === undefined) throw new InputError('infinity can only be a bound');
  return body;
}
