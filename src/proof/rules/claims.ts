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

/**
 * A claim that is too high by no more than this share of the terms behind it is lowered to what is proved. Such a
 * claim was made for numbers that were rounded otherwise. No soundness rests on the value.
 */
export const ROUNDING = 2 ** -30;

/** Such shares, for a claim on the objective and for any other. */
export interface Leeway {
  readonly objective: number;
  readonly fact: number;
}

/** The lesser of the claimed and the proved bound. Throws a Rejection if the claim is higher by more than `leeway`. */
export function settleClaim(claimed: number, proved: number, source: string, leeway: () => number): number {
  demand(typeof claimed === 'number' && claimed > -Infinity, 'it claims no bound');
  if (claimed <= proved) return claimed;
  const shown = proved > -Infinity ? `only ${proved}` : 'no bound';
  const excess = claimed - proved;
  demand(excess < Infinity && excess <= leeway(), `it claims ${claimed}, but ${source} proves ${shown}`);
  return proved;
}
