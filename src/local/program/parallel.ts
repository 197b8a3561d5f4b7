import { compareMonomials } from '../../algebra/monomial.js';
import type { Term, Terms } from '../../algebra/terms.js';
import { constraintOf, intersect, scaleSides, type Constraint } from './constraint.js';

const PROPORTIONAL = 1e-14;
const SIGNATURE_STEPS = 2 ** 28;

/**
 * Merges constraints that are multiples of one another into one range. Left apart, p >= 0 and p <= 0 have no
 * interior, and a repeated equality makes the Jacobian singular.
 */
export function mergeParallel(constraints: readonly Constraint[]): Constraint[] {
  const merged: Constraint[] = [];
  const placeBySignature = new Map<number, number>();
  for (const constraint of constraints) {
    if (constraint.shape === 'plain') {
      const signature = signatureOf(constraint.parts[0]);
      const place = placeBySignature.get(signature);
      const ratio = place === undefined ? undefined : ratioOf(merged[place].parts[0], constraint.parts[0]);
      if (place !== undefined && ratio !== undefined) {
        merged[place] = constraintOf(merged[place], intersect(merged[place], scaleSides(constraint, ratio)));
        continue;
      }
      placeBySignature.set(signature, merged.length);
    }
    merged.push(constraint);
  }
  return merged;
}

/** A hash that depends neither on the order of the terms nor on a common factor. */
function signatureOf(terms: Terms): number {
  let [weighted, total] = [0, 0];
  for (const { monomial, re, im } of terms) {
    let hash = 1;
    for (const symbol of monomial) hash = Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) + Math.imul(symbol, 0x9e3779b1);
    const weight = (hash >>> 0) / 2 ** 32;
    weighted += weight * (re + weight * im);
    total += Math.abs(re) + Math.abs(im);
  }
  return Math.round((SIGNATURE_STEPS * Math.abs(weighted)) / total);
}

/** The real number r with a = r b, if there is one. */
function ratioOf(a: Terms, b: Terms): number | undefined {
  if (a.length !== b.length) return undefined;
  const [first, second] = [a, b].map((terms) => terms.toSorted((s, t) => compareMonomials(s.monomial, t.monomial)));
  const dot = (s: Term, t: Term): number => s.re * t.re + s.im * t.im;
  const ratio = dot(first[0], second[0]) / dot(second[0], second[0]);
  const matches = first.every(({ monomial, re, im }, k) => {
    const mismatch = Math.hypot(re - ratio * second[k].re, im - ratio * second[k].im);
    return compareMonomials(monomial, second[k].monomial) === 0 && mismatch <= PROPORTIONAL * Math.hypot(re, im);
  });
  return matches ? ratio : undefined;
}
