/** Signs that a polynomial was meant to be real-valued, and that its numbers were rounded before they came here. */
import { variableOf, type Monomial } from './monomial.js';
import { imaginaryPartTerms, largestCoefficient, type Term, type Terms } from './terms.js';
import { variableKinds } from './variables.js';

const ROUNDING = 1e-13;

const sizeOf = ({ re, im }: Term): number => Math.max(Math.abs(re), Math.abs(im));

/** Whether the imaginary part is tiny beside the largest coefficient. */
export function isNearlyReal(terms: Terms): boolean {
  return largestCoefficient(imaginaryPartTerms(terms, variableKinds)) <= ROUNDING * largestCoefficient(terms);
}

/** Whether each term of the imaginary part is tiny beside the other terms of each of its variables: x + 1e-14i y fails. */
export function isNearlyRealInEachVariable(terms: Terms): boolean {
  const keysOf = (monomial: Monomial): number[] => (monomial.length === 0 ? [-1] : monomial.map(variableOf));
  const sizes = new Map<number, number>();
  for (const term of terms) {
    for (const key of keysOf(term.monomial)) sizes.set(key, Math.max(sizes.get(key) ?? 0, sizeOf(term)));
  }
  return imaginaryPartTerms(terms, variableKinds).every((term) =>
    keysOf(term.monomial).every((key) => sizeOf(term) <= ROUNDING * sizes.get(key)!),
  );
}
