import { InputError } from '../runtime/errors.js';
import { LIMITS } from '../runtime/limits.js';
import { variableOf } from './monomial.js';
import { Polynomial } from './polynomial.js';
import { variableKinds } from './variables.js';

/** A term counts once more for each so many symbols in it, as it takes that much more time and memory. */
const SYMBOLS_PER_TERM = 8;

/** Expands products and powers, and refuses a text that would take far more work than its length suggests. */
export class ExpansionBudget {
  private termsLeft: number;

  /** The allowance for each character lets a text that is already expanded be of any length. */
  constructor(characters: number) {
    this.termsLeft = LIMITS.expandedTerms + characters;
  }

  /** Accounts for one pass over a polynomial, and returns it. */
  visit(polynomial: Polynomial): Polynomial {
    this.spend(polynomial.terms.length, polynomial.degree);
    return polynomial;
  }

  product(a: Polynomial, b: Polynomial): Polynomial {
    this.spend(a.terms.length * b.terms.length, a.degree + b.degree);
    return a.mul(b);
  }

  squaredModulus(polynomial: Polynomial): Polynomial {
    // The product, then its real part.
    this.spend(2 * polynomial.terms.length ** 2, 2 * polynomial.degree);
    return polynomial.abs2();
  }

  quotient(dividend: Polynomial, divisor: Polynomial): Polynomial {
    return this.visit(dividend).div(this.visit(divisor));
  }

  /** The exponent is whole. */
  power(base: Polynomial, exponent: number): Polynomial {
    if (exponent < 0) return this.quotient(Polynomial.from(1), this.power(base, -exponent));
    if (exponent * Math.max(1, base.degree) > LIMITS.degree) {
      throw new InputError(`the power ${exponent} passes the limit of ${LIMITS.degree} on the degree`);
    }
    const count = base.terms.length > 1 ? termsOfPower(base, exponent) : 1;
    if (count > LIMITS.terms) {
      throw new InputError(`this power has up to ${count.toPrecision(2)} terms; the limit is ${LIMITS.terms}`);
    }
    if (count === 1 && exponent > 2 && exponent % 2 === 0) return this.power(this.product(base, base), exponent / 2);
    if (count === 1 && exponent > 2) return this.product(this.power(base, exponent - 1), base);
    // For a sum, repeated multiplication forms fewer terms than repeated squaring.
    let power = exponent === 0 ? Polynomial.from(1).where(base) : base;
    for (let i = 1; i < exponent; i++) power = this.product(power, base);
    return power;
  }

  private spend(terms: number, degree: number): void {
    this.termsLeft -= terms * (1 + Math.floor(degree / SYMBOLS_PER_TERM));
    if (this.termsLeft < 0) {
      throw new InputError(
        `expanding the products up to here forms more than ${LIMITS.expandedTerms} terms, the limit; ` +
          'give large factors variables of their own',
      );
    }
  }
}

/** The least of three counts: choices of terms, monomials of that degree, and exponents of each symbol. */
function termsOfPower(base: Polynomial, exponent: number): number {
  const highestPowers = new Map<number, number>();
  for (const { monomial } of base.terms) {
    monomial.forEach((symbol, position) => {
      const power = position - monomial.indexOf(symbol) + 1;
      highestPowers.set(symbol, Math.max(power, highestPowers.get(symbol) ?? 0));
    });
  }
  let byExponents = 1;
  for (const [symbol, power] of highestPowers) {
    byExponents *= variableKinds[variableOf(symbol)] === 'binary' ? 2 : power * exponent + 1;
  }
  const byTerms = multisets(base.terms.length, exponent);
  return Math.min(byTerms, multisets(highestPowers.size + 1, base.degree * exponent), byExponents);
}

/** The ways to choose `size` things of `kinds` kinds, with repeats. */
function multisets(kinds: number, size: number): number {
  let count = 1;
  for (let i = 1; i <= size; i++) count *= (kinds + i - 1) / i;
  return count;
}
