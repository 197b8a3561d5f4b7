import type { Terms } from '../../algebra/terms.js';
import { LIMITS } from '../../runtime/limits.js';
import { conjugate, fromWritten, partOfWritten, plus, realPart, times, type Coefficient } from './coefficient.js';
import { exact, UNIT } from './dyadic.js';
import type { Interned, MonomialTable } from './monomial-table.js';
import { demand } from '../rejection.js';
import { isCounting, occupy, spend } from '../budget.js';
import { lengthOf, LIMB_BYTES } from './length.js';

export const MINUS_ONE = exact(-1);
const HALF = exact(0.5);
const MINUS_I = exact(0, -1);

function accumulate(terms: Map<Interned, Coefficient>, monomial: Interned, coefficient: Coefficient): void {
  const present = terms.get(monomial);
  const sum = present === undefined ? coefficient : plus(present, coefficient);
  if (isCounting()) {
    spend(present === undefined ? 4 : 1);
    occupy(bytesOfTerm(sum) - (present === undefined ? 0 : bytesOfTerm(present)));
  }
  terms.set(monomial, sum);
}

const bytesOfTerm = (coefficient: Coefficient): number => 80 + 2 * LIMB_BYTES * lengthOf(coefficient);

/** About what a polynomial takes in memory. */
export function bytesOf({ terms }: RealPolynomial): number {
  let bytes = 0;
  for (const coefficient of terms.values()) bytes += bytesOfTerm(coefficient);
  return bytes;
}

/** The sum of c * m over its terms. Whatever is not exact is in the radii of the coefficients. */
export class ExactPolynomial {
  readonly terms = new Map<Interned, Coefficient>();

  /** A polynomial of the model, with its numbers as written. */
  static written(terms: Terms, table: MonomialTable): ExactPolynomial {
    const result = new ExactPolynomial();
    for (const term of terms) result.add(table.read(term.monomial), fromWritten(term));
    return result;
  }

  add(monomial: Interned, coefficient: Coefficient): this {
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
  readonly terms = new Map<Interned, Coefficient>();

  /** The real part of a step's terms, which need not be trusted and are plain doubles. */
  static from(terms: Terms, table: MonomialTable): RealPolynomial {
    const result = new RealPolynomial();
    for (const { monomial, re, im } of terms) result.add(table.read(monomial), exact(re, im));
    return result;
  }

  /** One part of a polynomial of the model, with its numbers as written. Im(p) is Re(-i p). */
  static written(terms: Terms, part: 're' | 'im', table: MonomialTable): RealPolynomial {
    const result = new RealPolynomial();
    for (const term of terms) {
      const monomial = table.read(term.monomial);
      if (monomial.isReal) result.add(monomial, partOfWritten(term, part));
      else result.add(monomial, part === 're' ? fromWritten(term) : times(fromWritten(term), MINUS_I));
    }
    return result;
  }

  /** Adds Re(coefficient * monomial). */
  add(monomial: Interned, coefficient: Coefficient): this {
    if (monomial.isReal) accumulate(this.terms, monomial, coefficient.im === 0n ? coefficient : realPart(coefficient));
    else if (monomial.leads) accumulate(this.terms, monomial, coefficient);
    else accumulate(this.terms, monomial.conjugate, conjugate(coefficient));
    return this;
  }

  /** Adds Re(factor * other). The factor must be real if `other` is a RealPolynomial. */
  addAll(other: ExactPolynomial | RealPolynomial, factor: Coefficient = UNIT): this {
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
