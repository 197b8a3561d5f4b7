import { Complex } from 'complex.js';
import { InputError } from '../runtime/errors.js';
import { LIMITS } from '../runtime/limits.js';
import { ONE, symbolOf, variableOf, type VariableKind } from './monomial.js';
import { printTerms } from './print.js';
import { bothDomains, fillQuotient, internQuotient, plainVariablesOf, quotientsIn, type Domain } from './quotient.js';
import {
  admitsZero,
  modulusBound,
  range,
  realSides,
  sidesOfPart,
  UNBOUNDED,
  type ModulusBound,
  type Range,
  type Relation,
  type Sides,
} from './relation.js';
import { degreeOf, evaluateTerms, monomialTerms, type ComplexValue, type Terms } from './terms.js';
import { isNearlyReal, isNearlyRealInEachVariable } from './tiny-part.js';
import { internVariable, variableKinds, variableNames } from './variables.js';
import {
  mapCoefficients,
  overflows,
  termOf,
  writtenConjugate,
  writtenDerivative,
  writtenPart,
  writtenProduct,
  writtenSquaredModulus,
  WrittenSum,
} from './written-terms.js';
import {
  areSame,
  fromDouble,
  isDouble,
  isReal,
  isZero,
  negative,
  quotient,
  rationed,
  type Written,
} from './written.js';

export type { ModulusBound, Range, Relation };

/** A JavaScript number means its double: 0.1 is not one tenth, as it is in a `poly` template. */
export type Scalar = number | Written;
export type Operand = Polynomial | Scalar;
export type Values = Readonly<Record<string, Scalar>>;

const NO_SUMMANDS: readonly Polynomial[] = [];

/** An immutable polynomial in variables and their conjugates, with complex coefficients. Its arithmetic is exact. */
export class Polynomial {
  /** A sum is expanded only when its terms are needed, so a chain of n additions takes O(n) time. */
  private constructor(
    private expansion: Terms | undefined,
    /** Real-valued by the way it was built. Coefficients with radii could not show that. */
    private readonly isBuiltReal: boolean,
    /** Whether a JavaScript number that is not whole went into it, which the caller may have rounded. */
    private readonly hasRoundedInput: boolean,
    /** @internal */
    readonly domain: Domain = undefined,
    private summands: readonly Polynomial[] = NO_SUMMANDS,
  ) {}

  /** @internal */
  static fromTerms(terms: Terms): Polynomial {
    const isBuiltReal = terms.every((term) => isReal(term) && term.monomial.every(isRealSymbol));
    return new Polynomial(terms, isBuiltReal, false);
  }

  /** @internal A number from a text, which nobody has rounded. */
  static literal(value: Written): Polynomial {
    return Polynomial.fromTerms(constant(value));
  }

  static from(operand: Operand): Polynomial {
    if (operand instanceof Polynomial) return operand;
    const value = toWritten(operand);
    const { re, im } = value;
    if (!Number.isFinite(re) || !Number.isFinite(im)) {
      throw new InputError(`a coefficient must be finite, but got ${im === 0 ? re : `${re} + ${im}i`}`);
    }
    return new Polynomial(constant(value), isReal(value), mayBeRounded(value));
  }

  static sum(operands: Iterable<Operand>): Polynomial {
    const summands = Array.from(operands, Polynomial.from);
    const isBuiltReal = summands.every((each) => each.isBuiltReal);
    return new Polynomial(
      undefined,
      isBuiltReal,
      summands.some((each) => each.hasRoundedInput),
      summands.reduce<Domain>((domain, each) => bothDomains(domain, each.domain), undefined),
      summands,
    );
  }

  /** @internal Over the numbering of `variables.ts`. */
  get terms(): Terms {
    return this.expansion ?? this.expand();
  }

  get degree(): number {
    return degreeOf(this.terms);
  }

  /** Whether an objective or an inequality takes it: its imaginary part is 0, or so tiny that its real part is meant. */
  get isRealValued(): boolean {
    return this.isBuiltReal || isNearlyReal(this.terms);
  }

  /** @internal Whether the value is certainly real at every point. */
  get isExactlyReal(): boolean {
    return this.isBuiltReal || (isNearlyReal(this.terms) && this.im().terms.length === 0);
  }

  add(other: Operand): Polynomial {
    const addend = Polynomial.from(other);
    // p.add(p), repeated, would double the unexpanded sum each time.
    const summands = [this, addend.derived(addend.terms)];
    const isBuiltReal = this.isBuiltReal && addend.isBuiltReal;
    const domain = bothDomains(this.domain, addend.domain);
    return new Polynomial(undefined, isBuiltReal, this.hasRoundedInput || addend.hasRoundedInput, domain, summands);
  }

  sub(other: Operand): Polynomial {
    return this.add(Polynomial.from(other).neg());
  }

  neg(): Polynomial {
    return this.derived(mapCoefficients(this.terms, negative));
  }

  mul(other: Operand): Polynomial {
    const factor = Polynomial.from(other);
    const terms = withinDegreeLimit(rationed(() => writtenProduct(this.terms, factor.terms, variableKinds)));
    return new Polynomial(
      terms,
      this.isBuiltReal && factor.isBuiltReal,
      this.hasRoundedInput || factor.hasRoundedInput,
      bothDomains(this.domain, factor.domain),
    );
  }

  /** A quotient by a polynomial acts as one more variable. No point at which the divisor is 0 is feasible. */
  div(divisor: Operand): Polynomial {
    if (!(divisor instanceof Polynomial)) return this.over(toWritten(divisor), mayBeRounded(toWritten(divisor)));
    const { terms } = divisor;
    if (degreeOf(terms) === 0) return this.over(terms[0] ?? { re: 0, im: 0 }, divisor.hasRoundedInput).where(divisor);
    if (divisor.degree >= LIMITS.degree) throw new InputError(`a divisor must have a degree below ${LIMITS.degree}`);
    if (overflows(this.terms) || overflows(terms)) throw new InputError('a coefficient of a quotient overflows');
    // Multiples of one term, 0 among them, share a variable.
    const isMultiple = this.terms.length <= 1;
    const numerator = isMultiple ? Polynomial.fromTerms(monomialTerms(this.terms[0]?.monomial ?? ONE)) : this;
    const isReal = numerator.isExactlyReal && divisor.isExactlyReal;
    const { variable } = internQuotient(numerator.terms, terms, isReal ? 'real' : 'complex');
    const isRounded = this.hasRoundedInput || divisor.hasRoundedInput;
    const value = new Polynomial(monomialTerms([symbolOf(variable)]), isReal, isRounded, variable);
    return (isMultiple ? value.mul(Polynomial.literal(this.terms[0] ?? { re: 0, im: 0 })) : value)
      .where(this)
      .where(divisor);
  }

  /** @internal The same polynomial, with a value only where another has one. */
  where({ domain }: Polynomial): Polynomial {
    if (domain === undefined) return this;
    return new Polynomial(this.terms, this.isBuiltReal, this.hasRoundedInput, bothDomains(this.domain, domain));
  }

  /** @internal */
  over(divisor: Written, isRounded: boolean): Polynomial {
    if (isZero(divisor)) throw new InputError('division by zero');
    const terms = mapCoefficients(this.terms, (coefficient) => quotient(coefficient, divisor));
    return new Polynomial(terms, this.isBuiltReal && isReal(divisor), this.hasRoundedInput || isRounded, this.domain);
  }

  pow(exponent: number): Polynomial {
    if (!Number.isInteger(exponent) || exponent < 0) {
      throw new InputError(`an exponent must be a whole number, 0 or more, but got ${exponent}`);
    }
    if (exponent * Math.max(1, this.degree) > LIMITS.degree) {
      throw new InputError(`the power ${exponent} passes the limit of ${LIMITS.degree} on the degree`);
    }
    return rationed(() => {
      let power = Polynomial.from(1).where(this);
      for (let i = 0; i < exponent; i++) power = power.mul(this);
      return power;
    });
  }

  conj(): Polynomial {
    return this.derived(writtenConjugate(this.terms, variableKinds));
  }

  re(): Polynomial {
    return this.derived(writtenPart(this.terms, 're', variableKinds), true);
  }

  im(): Polynomial {
    return this.derived(this.isBuiltReal ? [] : writtenPart(this.terms, 'im', variableKinds), true);
  }

  /** The squared modulus, p conj(p). */
  abs2(): Polynomial {
    return this.derived(withinDegreeLimit(rationed(() => writtenSquaredModulus(this.terms, variableKinds))), true);
  }

  /** By a variable, or by the conjugate of a complex one. Each of those two is constant to the other (Wirtinger). */
  derivative(by: Polynomial): Polynomial {
    const [term, other] = Polynomial.from(by).terms;
    if (
      other !== undefined ||
      term?.monomial.length !== 1 ||
      !areSame(term, fromDouble(1)) ||
      by.domain !== undefined
    ) {
      throw new InputError(`a derivative is taken by a variable, but got ${by}`);
    }
    if (this.domain !== undefined) throw new InputError('a derivative is taken of a polynomial, not of a quotient');
    const [symbol] = term.monomial;
    return this.derived(writtenDerivative(this.terms, symbol), this.isBuiltReal && isRealSymbol(symbol));
  }

  /** The modulus. It is no polynomial, so all that can be done with it is to bound it. */
  abs(): Modulus {
    return new Modulus(this);
  }

  /** An equation for each part. */
  eq(other: Operand): Range {
    if (other instanceof Polynomial) return this.sub(other).eq(0);
    const value = toWritten(other);
    return this.within(sidesOfPart(value, value, 're'), sidesOfPart(value, value, 'im'));
  }

  le(other: Operand): Range {
    return other instanceof Polynomial ? this.sub(other).le(0) : this.realBetween(-Infinity, other);
  }

  ge(other: Operand): Range {
    return other instanceof Polynomial ? this.sub(other).ge(0) : this.realBetween(other, Infinity);
  }

  /** Real bounds need a real-valued polynomial. Complex bounds hold the two parts separately. */
  between(lower: Scalar, upper: Scalar): Range {
    if (typeof lower === 'number' && typeof upper === 'number') return this.realBetween(lower, upper);
    const [least, most] = [toWritten(lower), toWritten(upper)];
    const [re, im] = [sidesOfPart(least, most, 're'), sidesOfPart(least, most, 'im')];
    return range(this, re, this.isBuiltReal && admitsZero(im) ? UNBOUNDED : im);
  }

  /** @internal */
  realBetween(lower: Scalar, upper: Scalar): Range {
    const sides = realSides(toWritten(lower), toWritten(upper));
    if (this.isExactlyReal) return range(this, sides, UNBOUNDED);
    if (this.isRealValued) return range(this, sides, UNBOUNDED, 'ignored');
    throw new InputError('a polynomial between real bounds must be real-valued: bound its re(), im() or abs()');
  }

  /**
   * @internal Bounds on both parts. What the caller's rounding left of a Hermitian form's imaginary part must not
   * become an equation. The relation records that choice, and the problem reports it.
   */
  within(re: Sides, im: Sides): Range {
    if ((im.lower.re === -Infinity && im.upper.re === Infinity) || !admitsZero(im) || !this.isRealValued)
      return range(this, re, im);
    if (this.isExactlyReal) return range(this, re, UNBOUNDED);
    const isRounding = this.hasRoundedInput && isNearlyRealInEachVariable(this.terms);
    return isRounding ? range(this, re, UNBOUNDED, 'dropped') : range(this, re, im, 'kept');
  }

  evaluate(values: Values): Complex {
    const point: number[] = [];
    const quotients = quotientsIn([this]);
    const parts = [this.terms, ...quotients.flatMap(({ numerator, denominator }) => [numerator, denominator])];
    for (const variable of parts.flatMap(plainVariablesOf)) {
      const name = variableNames[variable];
      if (!Object.hasOwn(values, name)) throw new InputError(`no value is given for the variable ${name}`);
      const { re, im } = toComplexValue(values[name]);
      if (im !== 0 && variableKinds[variable] !== 'complex') {
        throw new InputError(`the variable ${name} is ${variableKinds[variable]}, but its value is complex`);
      }
      point[symbolOf(variable)] = re;
      point[symbolOf(variable) + 1] = im;
    }
    for (const each of quotients) {
      if (!fillQuotient(each, point)) throw new InputError(`division by zero in ${variableNames[each.variable]}`);
    }
    const { re, im } = evaluateTerms(this.terms, point);
    return new Complex(re, im);
  }

  toString(): string {
    return printTerms(this.terms, variableNames);
  }

  private derived(terms: Terms, isBuiltReal = this.isBuiltReal): Polynomial {
    return new Polynomial(terms, isBuiltReal, this.hasRoundedInput, this.domain);
  }

  private expand(): Terms {
    const sum = new WrittenSum();
    const pending = this.summands.toReversed();
    for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
      if (next.expansion !== undefined) sum.addAll(next.expansion);
      else for (let i = next.summands.length - 1; i >= 0; i--) pending.push(next.summands[i]);
    }
    this.summands = NO_SUMMANDS;
    return (this.expansion = sum.result());
  }
}

/** The modulus of a polynomial, waiting for its bounds. */
export class Modulus {
  constructor(private readonly body: Polynomial) {}

  between(lower: Scalar, upper: Scalar): ModulusBound {
    return modulusBound(this.body, realSides(toWritten(lower), toWritten(upper)));
  }

  le(upper: Scalar): ModulusBound {
    return this.between(0, upper);
  }

  ge(lower: Scalar): ModulusBound {
    return this.between(lower, Infinity);
  }

  eq(value: Scalar): ModulusBound {
    return this.between(value, value);
  }
}

const constant = (value: Written): Terms => (isZero(value) ? [] : [termOf(ONE, value)]);

const isRealSymbol = (symbol: number): boolean => variableKinds[variableOf(symbol)] !== 'complex';

const mayBeRounded = (value: Written): boolean =>
  isDouble(value) && !(Number.isSafeInteger(value.re) && Number.isSafeInteger(value.im));

function toWritten(scalar: Scalar): Written {
  const doubles = toComplexValue(scalar);
  return typeof scalar === 'number' || isDouble(scalar) ? doubles : scalar;
}

function withinDegreeLimit(terms: Terms): Terms {
  const degree = degreeOf(terms);
  if (degree > LIMITS.degree) throw new InputError(`a product has degree ${degree}; the limit is ${LIMITS.degree}`);
  return terms;
}

export function toComplexValue(scalar: Scalar): ComplexValue {
  if (typeof scalar === 'number') return { re: scalar, im: 0 };
  if (typeof scalar?.re === 'number' && typeof scalar.im === 'number') return { re: scalar.re, im: scalar.im };
  throw new InputError(`expected a number or {re, im}, but got ${String(scalar)}`);
}

export function variable(name: string, kind: VariableKind): Polynomial {
  return Polynomial.fromTerms(monomialTerms([symbolOf(internVariable(name, kind))]));
}

export const complex = (name: string): Polynomial => variable(name, 'complex');
export const real = (name: string): Polynomial => variable(name, 'real');
export const binary = (name: string): Polynomial => variable(name, 'binary');
/** A problem must give it finite bounds. */
export const integer = (name: string): Polynomial => variable(name, 'integer');
