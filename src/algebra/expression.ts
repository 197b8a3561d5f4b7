import type { ParseError } from '../runtime/errors.js';
import { LIMITS } from '../runtime/limits.js';
import { locating, quoted } from '../runtime/source.js';
import { ExpansionBudget } from './expression-budget.js';
import { Families } from './families.js';
import { Indices, startsSum } from './indices.js';
import { Polynomial } from './polynomial.js';
import { isName, isSign, type Token, type TokenStream } from './tokens.js';
import { overflows } from './written-terms.js';
import { fromDecimal, fromDouble, fromParts, isDouble, type Written } from './written.js';

/** What the names and holes of an expression stand for. */
export interface Bindings {
  lookUp(token: Token): Polynomial | undefined;
  /** Why `lookUp` found nothing, and the likely mend. */
  explainUnknown(token: Token): string;
}

const FUNCTIONS = new Map<string, (argument: Polynomial, budget: ExpansionBudget) => Polynomial>([
  ['conj', (argument, budget) => budget.visit(argument).conj()],
  ['re', (argument, budget) => budget.visit(argument).re()],
  ['im', (argument, budget) => budget.visit(argument).im()],
  ['abs2', (argument, budget) => budget.squaredModulus(argument)],
]);

export const MISPLACED_ABS = 'abs may only stand around the whole of a bounded expression; abs2(p) is a polynomial';

const FUNCTION_MENDS = new Map([
  ['abs', MISPLACED_ABS],
  ['sum', 'a sum is written sum(i in 1..9, x[i])'],
  ['real', 'the real part is written re(...)'],
  ['imag', 'the imaginary part is written im(...)'],
]);

const SIGN_MENDS = new Map([
  ['<', "strict inequalities are not supported: write '<='"],
  ['>', "strict inequalities are not supported: write '>='"],
  ['|', 'write abs(p) for |p|, and abs2(p) for |p|^2'],
  [',', 'a decimal number takes a point, and each constraint a line of its own'],
  [')', 'no bracket is open'],
  ['[', 'brackets are round, and a subscript follows its name at once'],
  ['{', 'brackets are round'],
  ['%', "a comment starts with '#'"],
]);

/** The value of a polynomial that has no variables, not even in a quotient that has cancelled. */
export function constantOf({ terms, domain }: Polynomial): Written | undefined {
  if (domain !== undefined) return undefined;
  if (terms.length === 0) return fromDouble(0);
  return terms.length === 1 && terms[0].monomial.length === 0 ? terms[0] : undefined;
}

/**
 * Parses and expands polynomials by recursive descent:
 *
 *     sum     = product {("+" | "-") product}
 *     product = signed {("*" | "/") signed}
 *     signed  = ("+" | "-") signed | atom ["^" signed | superscript]
 *     atom    = number | name [subscript] | hole | [function] "(" sum ")" | "sum" "(" {range ","} sum ")"
 */
export class ExpressionParser {
  readonly indices: Indices;
  readonly families: Families;
  private readonly budget: ExpansionBudget;
  private depth = 0;

  constructor(
    private readonly tokens: TokenStream,
    private readonly scope: Bindings,
  ) {
    this.budget = new ExpansionBudget(tokens.source.text.length);
    this.indices = new Indices(tokens);
    this.families = new Families(tokens, this.indices, (name) => scope.lookUp(name) !== undefined);
  }

  sum(): Polynomial {
    let sum = this.product();
    while (isSign(this.tokens.peek(), '+') || isSign(this.tokens.peek(), '-')) {
      const operator = this.tokens.take();
      const term = this.product();
      sum = this.at(operator, () => sum[operator.text === '+' ? 'add' : 'sub'](this.budget.visit(term)));
    }
    return sum;
  }

  /** A sum in brackets. */
  bracketed(): Polynomial {
    return this.upToBracket(this.tokens.take());
  }

  private upToBracket(opening: Token): Polynomial {
    const inner = this.sum();
    if (this.tokens.accept(')')) return inner;
    const next = this.tokens.peek();
    const isSameLine = !this.tokens.source.text.slice(opening.start, next.start).includes('\n');
    if (isSameLine && startsOperand(next)) throw this.unexpected("')'");
    if (isSameLine && SIGN_MENDS.has(next.text)) throw this.unexpected("')'");
    throw this.tokens.error(opening, `this bracket is still open at ${this.tokens.describe(next)}: add ')'`);
  }

  /** The error for a token that cannot follow a complete expression. */
  unexpected(expected: string): ParseError {
    const { tokens } = this;
    const [previous, next] = [tokens.previous, tokens.peek()];
    if (!startsOperand(next)) return this.mismatch(next, expected);
    const isImaginary = previous.kind === 'number' && /^[jJI]$/.test(next.text) && !this.scope.lookUp(next);
    if (isImaginary) return tokens.error(next, `an imaginary number is written ${previous.text}i`);
    const mend = quoted(`${tokens.spelling(previous)}*${tokens.spelling(next)}`);
    return tokens.error(next, `missing '*' before ${tokens.describe(next)}: write ${mend}`);
  }

  /** Runs algebra, laying any refusal at a token. */
  at<T>(token: Token, work: () => T): T {
    return locating(work, (reason) => this.tokens.error(token, reason));
  }

  /** Returns the polynomial, or refuses it at a token if a coefficient has overflowed. */
  finite(token: Token, polynomial: Polynomial): Polynomial {
    if (!this.at(token, () => overflows(polynomial.terms))) return polynomial;
    throw this.tokens.error(token, 'a coefficient of this expression is too large for a double');
  }

  private product(): Polynomial {
    let product = this.signed();
    while (isSign(this.tokens.peek(), '*') || isSign(this.tokens.peek(), '/')) {
      const operator = this.tokens.take();
      const factor = this.signed();
      product = this.at(operator, () =>
        operator.text === '*' ? this.budget.product(product, factor) : this.divide(operator, product, factor),
      );
    }
    return product;
  }

  private divide(operator: Token, dividend: Polynomial, divisor: Polynomial): Polynomial {
    return this.budget.quotient(dividend, this.finite(operator, divisor));
  }

  /** Every cycle of the grammar passes through here, so this is where nesting is counted. */
  private signed(): Polynomial {
    const first = this.tokens.peek();
    if (this.depth++ > LIMITS.nesting) {
      throw this.tokens.error(first, `the expression is nested more than ${LIMITS.nesting} deep, the limit`);
    }
    let value: Polynomial;
    if (this.tokens.accept('-')) value = this.at(first, () => this.budget.visit(this.signed()).neg());
    else value = this.tokens.accept('+') ? this.signed() : this.power();
    this.depth--;
    return value;
  }

  private power(): Polynomial {
    const base = this.atom();
    const operator = this.tokens.peek();
    if (operator.kind !== 'superscript' && !isSign(operator, '^')) return base;
    this.tokens.take();
    return this.at(operator, () => {
      const exponent =
        operator.kind === 'superscript' ? { re: Number(operator.text), im: 0 } : constantOf(this.signed());
      if (exponent?.im !== 0 || !isDouble(exponent) || !Number.isInteger(exponent.re)) {
        throw this.tokens.error(operator, 'an exponent must be a whole number');
      }
      if (exponent.re >= 0) return this.budget.power(base, exponent.re);
      return this.divide(operator, Polynomial.from(1), this.budget.power(base, -exponent.re));
    });
  }

  private atom(): Polynomial {
    if (isSign(this.tokens.peek(), '(')) return this.bracketed();
    const token = this.tokens.take();
    if (token.kind === 'number' || token.kind === 'imaginary') return this.number(token);
    if (!isName(token) && token.kind !== 'hole') throw this.mismatch(token, "a number, a name or '('");
    const isCall = token.kind === 'name' && isSign(this.tokens.peek(), '(');
    const apply = isCall ? FUNCTIONS.get(token.text.toLowerCase()) : undefined;
    if (apply !== undefined) return this.at(token, () => apply(this.bracketed(), this.budget));
    if (isCall && startsSum(this.tokens, token)) return this.indexedSum(token);
    const name = token.kind === 'hole' ? token : this.indices.member(token);
    const index = name.kind === 'name' ? this.indices.values.get(name.text) : undefined;
    const value = index === undefined ? this.at(token, () => this.scope.lookUp(name)) : Polynomial.from(index);
    if (value !== undefined) return value;
    throw this.tokens.error(token, isCall ? explainFunction(token.text) : this.scope.explainUnknown(name));
  }

  private indexedSum(keyword: Token): Polynomial {
    const opening = this.tokens.peek();
    const ranges = this.indices.rangesOfSum();
    const members: Polynomial[] = [];
    return this.at(keyword, () => {
      this.families.forEach(ranges, this.families.takeBody(opening), () => members.push(this.upToBracket(opening)));
      return this.budget.visit(Polynomial.sum(members));
    });
  }

  private number(token: Token): Polynomial {
    const value = fromDecimal(token.text);
    if (value.re === Infinity) throw this.tokens.error(token, `${quoted(token.text)} is too large for a double`);
    return Polynomial.literal(token.kind === 'number' ? value : fromParts(fromDouble(0), value));
  }

  private mismatch(token: Token, expected: string): ParseError {
    const mend = token.text === ')' && this.depth > 0 ? undefined : SIGN_MENDS.get(token.text);
    const reason = `expected ${expected}, but found ${this.tokens.describe(token)}`;
    return this.tokens.error(token, mend === undefined ? reason : `${reason}; ${mend}`);
  }
}

function startsOperand(token: Token): boolean {
  return isName(token) || ['number', 'imaginary', 'hole'].includes(token.kind) || isSign(token, '(');
}

function explainFunction(name: string): string {
  const known = [...FUNCTIONS.keys()].join(', ');
  return FUNCTION_MENDS.get(name.toLowerCase()) ?? `${quoted(name)} is not a function; the functions are ${known}`;
}
