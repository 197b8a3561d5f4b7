import type { Terms } from '../../algebra/terms.js';
import { LIMITS } from '../../runtime/limits.js';
import { conjugate, exact, plus, realPart, times, UNIT, type Dyadic } from './dyadic.js';
import type { Interned, MonomialTable } from './monomial-table.js';
import { demand } from '../rejection.js';
import { occupy, spend } from '../budget.js';
import { lengthOf, LIMB_BYTES } from './length.js';

export const MINUS_ONE = exact(-1);
const HALF = exact(0.5);

function accumulate(terms: Map<Interned, Dyadic>, monomial: Interned, coefficient: Dyadic): void {
  const present = terms.get(monomial);
  const sum = present === undefined ? coefficient : plus(present, coefficient);
  spend(present === undefined ? 4 : 1);
  occupy(bytesOfTerm(sum) - (present === undefined ? 0 : bytesOfTerm(present)));
  terms.set(monomial, sum);
}

const bytesOfTerm = (coefficient: Dyadic): number => 80 + 2 * LIMB_BYTES * lengthOf(coefficient);

/** About what a polynomial takes in memory. */
export function bytesOf({ terms }: RealPolynomial): number {
  let bytes = 0;
  for (const coefficient of terms.values()) bytes += bytesOfTerm(coefficient);
  return bytes;
}

/** The sum of c * m over its terms, with nothing rounded. */
export class ExactPolynomial {
  readonly terms = new Map<Interned, Dyadic>();

  /** For terms in the model's own variables, which need not be trusted. */
  static from(terms: Terms, table: MonomialTable): ExactPolynomial {
    const result = new ExactPolynomial();
    for (const { monomial, re, im } of terms) result.add(table.read(monomial), exact(re, im));
    return result;
  }

  add(monomial: Interned, coefficient: Dyadic): this {
    accumulate(this.terms, monomial, coefficient);
    return this;
  }

  conjugate(): ExactPolynomial {
    const result = new ExactPolynomial();
    this.terms.forEach((coefficient, monomial) => result.add(monomial.conjugate, conjugate(coefficient)));
    return result;
  }

  times(other: ExactPolynomial): ExactPolynomial {
    demand(this.terms.size * other.terms.size <= LIMITS.productPairs, 'a product is too large to expand');
    const product = new ExactPolynomial();
    this.terms.forEach((a, u) => other.terms.forEach((b, v) => product.add(u.times(v.symbols), times(a, b))));
    return product;
  }
}

/**
 * The sum of Re(c * m) over its terms. Re(c * conj m) is kept as Re(conj c * m), so equal polynomials have equal
 * terms, and half as many as when they are written out.
 */
export class RealPolynomial {
  readonly terms = new Map<Interned, Dyadic>();

  /** The real part of terms in the model's own variables, which need not be trusted. */
  static from(terms: Terms, table: MonomialTable): RealPolynomial {
    const result = new RealPolynomial();
    for (const { monomial, re, im } of terms) result.add(table.read(monomial), exact(re, im));
    return result;
  }

  /** Adds Re(coefficient * monomial). */
  add(monomial: Interned, coefficient: Dyadic): this {
    if (monomial.isReal) accumulate(this.terms, monomial, coefficient.im === 0n ? coefficient : realPart(coefficient));
    else if (monomial.leads) accumulate(this.terms, monomial, coefficient);
    else accumulate(this.terms, monomial.conjugate, conjugate(coefficient));
    return this;
  }

  /** Adds Re(factor * other). The factor must be real if `other` is a RealPolynomial. */
  addAll(other: ExactPolynomial | RealPolynomial, factor = UNIT): this {
    other.terms.forEach((c, monomial) => this.add(monomial, factor === UNIT ? c : times(c, factor)));
    return this;
  }

  /** The same polynomial with each conjugate term written out, as a product needs it. */
  writtenOut(): ExactPolynomial {
    const result = new ExactPolynomial();
    this.terms.forEach((coefficient, monomial) => {
      const half = times(coefficient, HALF);
      result.add(monomial, half).add(monomial.conjugate, conjugate(half));
    });
    return result;
  }
}
