import { InputError } from '../runtime/errors.js';
import { LIMITS } from '../runtime/limits.js';
import {
  compareMonomials,
  conjugateMonomial,
  isConjugated,
  monomialKey,
  multiplyMonomials,
  ONE,
  sortSymbols,
  symbolOf,
  variableOf,
  type Kinds,
  type Monomial,
  type MonomialKey,
} from './monomial.js';
import type { Written } from './written.js';

export interface ComplexValue {
  readonly re: number;
  readonly im: number;
}

export interface Term extends Written {
  readonly monomial: Monomial;
}

/** A polynomial as plain data: distinct monomials with coefficients that may not be zero, in no set order. */
export type Terms = readonly Term[];

/** A value for each variable v: its real part at 2v and its imaginary part at 2v + 1. */
export type Point = Float64Array;

/** Below this many terms, searching the list is faster than hashing. */
const SHORT_SUM = 12;

/** Sums terms in doubles, merging those of the same monomial. */
export class TermSum {
  private readonly terms: Term[] = [];
  private positions: Map<MonomialKey, number> | undefined;

  add(term: Term): void {
    const position = this.findOrReserve(term.monomial);
    if (position === this.terms.length) {
      if (position === LIMITS.terms)
        throw new InputError(`a polynomial has more than ${LIMITS.terms} terms, the limit`);
      this.terms.push(term);
    } else {
      this.terms[position] = this.merged(this.terms[position], term);
    }
  }

  addAll(terms: Terms): this {
    for (let t = 0; t < terms.length; t++) this.add(terms[t]);
    return this;
  }

  result(): Terms {
    // Unlike a filtered list, a copy has no room to spare.
    return this.terms.every(this.keeps) ? this.terms.slice() : this.terms.filter(this.keeps);
  }

  protected merged(a: Term, b: Term): Term {
    return { monomial: a.monomial, re: a.re + b.re, im: a.im + b.im };
  }

  protected keeps(term: Term): boolean {
    return isNonzero(term);
  }

  private findOrReserve(monomial: Monomial): number {
    const { terms } = this;
    if (terms.length < SHORT_SUM) {
      for (let i = 0; i < terms.length; i++) if (compareMonomials(terms[i].monomial, monomial) === 0) return i;
      return terms.length;
    }
    this.positions ??= new Map(terms.map((term, position) => [monomialKey(term.monomial), position]));
    const key = monomialKey(monomial);
    const position = this.positions.get(key);
    if (position === undefined) this.positions.set(key, terms.length);
    return position ?? terms.length;
  }
}

const isNonzero = (term: Term): boolean => term.re !== 0 || term.im !== 0;

export const constantTerms = (re: number, im = 0): Terms => (re === 0 && im === 0 ? [] : [{ monomial: ONE, re, im }]);

export const monomialTerms = (monomial: Monomial, re = 1, im = 0): Terms => [{ monomial, re, im }];

export const addTerms = (a: Terms, b: Terms): Terms => new TermSum().addAll(a).addAll(b).result();

export function scaleTerms(terms: Terms, re: number, im = 0): Terms {
  const scaled = terms.map((term) => ({
    monomial: term.monomial,
    re: term.re * re - term.im * im,
    im: term.re * im + term.im * re,
  }));
  return scaled.every(isNonzero) ? scaled : scaled.filter(isNonzero);
}

export function checkProductSize(a: Terms, b: Terms): void {
  if (a.length * b.length > LIMITS.productPairs) {
    throw new InputError(
      `a product of ${a.length} by ${b.length} terms is too large to expand; the limit is ${LIMITS.productPairs} pairs`,
    );
  }
}

export function multiplyTerms(a: Terms, b: Terms, kinds: Kinds): Terms {
  checkProductSize(a, b);
  const sum = new TermSum();
  for (const s of a) {
    for (const t of b) {
      const monomial = multiplyMonomials(s.monomial, t.monomial, kinds);
      sum.add({ monomial, re: s.re * t.re - s.im * t.im, im: s.re * t.im + s.im * t.re });
    }
  }
  return sum.result();
}

export function conjugateTerms(terms: Terms, kinds: Kinds): Terms {
  return terms.map(({ monomial, re, im }) => ({ monomial: conjugateMonomial(monomial, kinds), re, im: -im }));
}

/** (p + conj p) / 2. Its coefficients come in exactly conjugate pairs. */
export function realPartTerms(terms: Terms, kinds: Kinds): Terms {
  return scaleTerms(addTerms(terms, conjugateTerms(terms, kinds)), 0.5);
}

export const imaginaryPartTerms = (terms: Terms, kinds: Kinds): Terms => realPartTerms(scaleTerms(terms, 0, -1), kinds);

export function squaredModulusTerms(terms: Terms, kinds: Kinds): Terms {
  return realPartTerms(multiplyTerms(terms, conjugateTerms(terms, kinds), kinds), kinds);
}

export const degreeOf = (terms: Terms): number => terms.reduce((most, term) => Math.max(most, term.monomial.length), 0);

export function largestCoefficient(terms: Terms): number {
  let most = 0;
  for (let t = 0; t < terms.length; t++) most = Math.max(most, Math.abs(terms[t].re), Math.abs(terms[t].im));
  return most;
}

/** The variables that occur, in ascending order. */
export function variablesOf(terms: Terms): number[] {
  const variables: number[] = [];
  const seen = terms.length < SHORT_SUM ? undefined : new Set<number>();
  for (let t = 0; t < terms.length; t++) {
    const { monomial } = terms[t];
    for (let k = 0; k < monomial.length; k++) {
      const variable = variableOf(monomial[k]);
      if (seen === undefined ? variables.includes(variable) : seen.has(variable)) continue;
      seen?.add(variable);
      variables.push(variable);
    }
  }
  if (variables.length < SHORT_SUM) sortSymbols(variables);
  else variables.sort((a, b) => a - b);
  return variables;
}

/** Whether some symbol of some term passes the test. */
export function someSymbol(terms: Terms, passes: (symbol: number) => boolean): boolean {
  for (let t = 0; t < terms.length; t++) {
    const { monomial } = terms[t];
    for (let k = 0; k < monomial.length; k++) if (passes(monomial[k])) return true;
  }
  return false;
}

export function evaluateTerms(terms: Terms, point: ArrayLike<number>): ComplexValue {
  let sumRe = 0;
  let sumIm = 0;
  for (let t = 0; t < terms.length; t++) {
    const { monomial } = terms[t];
    let { re, im } = terms[t];
    for (let k = 0; k < monomial.length; k++) {
      const symbol = monomial[k];
      const at = symbolOf(variableOf(symbol));
      const x = point[at];
      const y = isConjugated(symbol) ? -point[at + 1] : point[at + 1];
      const nextRe = re * x - im * y;
      im = re * y + im * x;
      re = nextRe;
    }
    sumRe += re;
    sumIm += im;
  }
  return { re: sumRe, im: sumIm };
}
