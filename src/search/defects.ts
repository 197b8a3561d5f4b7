import { multiplyMonomials, symbolOf, type Kinds } from '../algebra/monomial.js';
import { monomialTerms } from '../algebra/terms.js';
import { pairMonomial } from '../relaxation/blocks/basis.js';
import type { Pair } from './pairs.js';
import type { Mean } from './cuts/pool.js';

/** How far a pair's moments are from rank one: sqrt(w_i w_j) - |W|. */
export function defectOf({ i, j }: Pair, mean: Mean): number {
  const monomials = [pairMonomial(i, i), pairMonomial(j, j), pairMonomial(i, j)];
  const [first, second, product] = monomials.map((monomial) => mean(monomialTerms(monomial)));
  if (!first || !second || !product) return 0;
  return Math.max(0, Math.sqrt(Math.max(0, first.re * second.re)) - Math.hypot(product.re, product.im));
}

/** How far the moment of a product of real variables is from the product of their moments. */
export function covarianceOf(i: number, j: number, mean: Mean, kinds: Kinds): number {
  const monomials = [[symbolOf(i)], [symbolOf(j)], multiplyMonomials([symbolOf(i)], [symbolOf(j)], kinds)];
  const [first, second, product] = monomials.map((monomial) => mean(monomialTerms(monomial)));
  return first && second && product ? Math.abs(product.re - first.re * second.re) : 0;
}
