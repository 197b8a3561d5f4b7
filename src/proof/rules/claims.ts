import type { Terms } from '../../algebra/terms.js';
import { exact } from '../arithmetic/dyadic.js';
import { MINUS_ONE, RealPolynomial } from '../arithmetic/exact-polynomial.js';
import type { Premises } from '../premises.js';
import { demand } from '../rejection.js';

export type Target = Terms | 'objective';

export const realPartOf = (target: Target, { objective, table }: Premises): RealPolynomial =>
  target === 'objective' ? objective : RealPolynomial.from(target, table);

/** Re(target) - limit. */
export const atLeast = (target: Target, limit: number, premises: Premises): RealPolynomial =>
  new RealPolynomial().addAll(realPartOf(target, premises)).add(premises.table.one, exact(-limit));

/** limit - Re(target). */
export const atMost = (target: Target, limit: number, premises: Premises): RealPolynomial =>
  new RealPolynomial().addAll(realPartOf(target, premises), MINUS_ONE).add(premises.table.one, exact(limit));

/** A bound of Infinity is the contradiction -1 >= 0. */
export const boundedBelow = (target: Target, bound: number, premises: Premises): RealPolynomial =>
  bound === Infinity ? atLeast([], 1, premises) : atLeast(target, bound, premises);

export function checkClaim(claimed: number, proved: number, source: string): void {
  demand(typeof claimed === 'number' && claimed > -Infinity, 'it claims no bound');
  const shown = proved > -Infinity ? `only ${proved}` : 'no bound';
  demand(claimed <= proved, `it claims ${claimed}, but ${source} proves ${shown}`);
}
