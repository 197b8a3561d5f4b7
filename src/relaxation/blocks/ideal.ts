import { monomialKey, multiplyMonomials, type Kinds, type Monomial, type MonomialKey } from '../../algebra/monomial.js';
import { degreeOf, variablesOf, type Terms } from '../../algebra/terms.js';
import { lowestOrder, monomialOrder, type Fact, type Hierarchy } from '../facts.js';
import type { Clique } from '../sparsity/cliques.js';
import { basisSymbols, monomialsUpTo } from './basis.js';
import { canonicalMonomial, weightOf } from './blocks.js';

/** Every m in the cliques' variables for which h m has no more than a clique's order, one of each conjugate pair. */
export function idealMultipliers(
  equation: Fact,
  cliques: readonly Clique[],
  kinds: Kinds,
  hierarchy: Hierarchy,
): Monomial[] {
  const h = weightOf([equation], kinds);
  const multipliers = new Map<MonomialKey, Monomial>([[monomialKey([]), []]]);
  for (const { variables, order } of cliques) {
    for (const m of monomialsUpTo(2 * order - degreeOf(h), basisSymbols(variables, kinds, 'real'), kinds)) {
      const canonical = canonicalMonomial(m, kinds);
      if (fits(h, m, order, kinds, hierarchy)) multipliers.set(monomialKey(canonical), canonical);
    }
  }
  return [...multipliers.values()];
}

/** Whether an equation's own order leaves room for a multiplier that is not constant. */
export function hasRoom(equation: Fact, kinds: Kinds, hierarchy: Hierarchy): boolean {
  const h = weightOf([equation], kinds);
  const order = lowestOrder(h, kinds, hierarchy) + equation.raise;
  return basisSymbols(variablesOf(h), kinds, 'real').some((symbol) => fits(h, [symbol], order, kinds, hierarchy));
}

const fits = (h: Terms, m: Monomial, order: number, kinds: Kinds, hierarchy: Hierarchy): boolean =>
  h.every(({ monomial }) => monomialOrder(multiplyMonomials(monomial, m, kinds), kinds, hierarchy) <= order);
