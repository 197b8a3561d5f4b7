/** Arithmetic on terms that loses nothing of the numbers as written. That of `terms.ts` rounds. */
import { compareMonomials, conjugateMonomial, multiplyMonomials, type Kinds, type Monomial } from './monomial.js';
import { checkProductSize, monomialTerms, TermSum, type Term, type Terms } from './terms.js';
import { conjugate, fromDouble, isDouble, isZero, partOf, product, sum, type Written } from './written.js';

const HALF = fromDouble(0.5);
const MINUS_I = fromDouble(0, -1);

/** Terms come in these two shapes alone, which keeps the solvers' loops over them fast. */
export function termOf(monomial: Monomial, coefficient: Written): Term {
  const { re, im, exact, radius } = coefficient;
  return isDouble(coefficient) ? { monomial, re, im } : { monomial, re, im, exact, radius };
}

const mayNotBeZero = (term: Term): boolean => !isZero(term);

export class WrittenSum extends TermSum {
  protected override merged(a: Term, b: Term): Term {
    return termOf(a.monomial, sum(a, b));
  }

  protected override keeps(term: Term): boolean {
    return mayNotBeZero(term);
  }
}

export function mapCoefficients(terms: Terms, change: (coefficient: Written) => Written): Terms {
  const changed = terms.map((term) => termOf(term.monomial, change(term)));
  return changed.every(mayNotBeZero) ? changed : changed.filter(mayNotBeZero);
}

export function writtenProduct(a: Terms, b: Terms, kinds: Kinds): Terms {
  checkProductSize(a, b);
  if (a.length === 1 && b.length === 1) {
    const term = termOf(multiplyMonomials(a[0].monomial, b[0].monomial, kinds), product(a[0], b[0]));
    return isZero(term) ? [] : [term];
  }
  const total = new WrittenSum();
  for (const s of a) {
    for (const t of b) total.add(termOf(multiplyMonomials(s.monomial, t.monomial, kinds), product(s, t)));
  }
  return total.result();
}

export function writtenConjugate(terms: Terms, kinds: Kinds): Terms {
  return terms.map((term) => termOf(conjugateMonomial(term.monomial, kinds), conjugate(term)));
}

export function writtenDerivative(terms: Terms, symbol: number): Terms {
  return terms.flatMap((term) => {
    const first = term.monomial.indexOf(symbol);
    const power = term.monomial.lastIndexOf(symbol) - first + 1;
    return first < 0 ? [] : [termOf(term.monomial.toSpliced(first, 1), product(term, fromDouble(power)))];
  });
}

/** The real part (p + conj p) / 2, or the imaginary part, which is the real part of -i p. */
export function writtenPart(terms: Terms, part: 're' | 'im', kinds: Kinds): Terms {
  const total = new WrittenSum();
  const mirrored: Term[] = [];
  for (const term of terms) {
    const mirror = conjugateMonomial(term.monomial, kinds);
    if (compareMonomials(mirror, term.monomial) === 0) {
      total.add(termOf(term.monomial, partOf(term, part)));
    } else {
      const half = product(part === 're' ? term : product(term, MINUS_I), HALF);
      total.add(termOf(term.monomial, half));
      mirrored.push(termOf(mirror, conjugate(half)));
    }
  }
  return total.addAll(mirrored).result();
}

export function writtenSquaredModulus(terms: Terms, kinds: Kinds): Terms {
  if (terms.length === 1 && terms[0].re === 1 && terms[0].im === 0 && isDouble(terms[0])) {
    const { monomial } = terms[0];
    return monomialTerms(multiplyMonomials(monomial, conjugateMonomial(monomial, kinds), kinds));
  }
  return writtenPart(writtenProduct(terms, writtenConjugate(terms, kinds), kinds), 're', kinds);
}

/** Whether a double or a radius has overflowed. */
export function overflows(terms: Terms): boolean {
  return !terms.every(({ re, im, radius }) => 0 * re + 0 * im + (radius ? 0 * radius.re + 0 * radius.im : 0) === 0);
}
