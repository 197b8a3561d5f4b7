import { ONE } from '../../algebra/monomial.js';
import { addTerms, constantTerms, scaleTerms, type Terms } from '../../algebra/terms.js';
import type { Combination, FactId, Square } from '../../problem/fact.js';
import type { Fact } from '../../relaxation/facts.js';
import { NO_COMBINATION, type Ledger } from '../../prover/ledger.js';
import type { SearchNode } from '../node.js';
import { boundFact, type RangeChanges } from '../ranges.js';

/** An inequality of the first order that follows from known facts. It is proved only if a relaxation needs it. */
export interface Cut {
  /** A cut replaces an earlier one of the same key. */
  readonly key: string;
  /** Re(body) >= 0, up to rounding in the constant. */
  readonly body: Terms;
  /** It joins the relaxation when a solution leaves it less slack than this. */
  readonly margin: number;
  prove(ledger: Ledger): Fact | undefined;
}

/** Reads a node, and proposes the cuts that its changed limits allow. */
export interface Separator {
  propose(node: SearchNode, changes: RangeChanges): Iterable<Cut>;
}

/** A cut whose body is the combination, which is made only when the cut is proved. */
export function identityCut(
  key: string,
  body: Terms,
  margin: number,
  combine: (ledger: Ledger) => Partial<Combination> | undefined,
): Cut {
  const prove = (ledger: Ledger): Fact | undefined => {
    const combination = combine(ledger);
    const target = body.filter(({ monomial }) => monomial.length > 0);
    const step = combination && ledger.identity(target, { ...NO_COMBINATION, ...combination });
    return step && step.bound < Infinity ? boundFact(step.id, target, step.bound) : undefined;
  };
  return { key, body, margin, prove };
}

/** weight * the product of the facts. */
export const productOf = (facts: readonly FactId[], weight = 1): Square => ({
  facts,
  basis: [ONE],
  factor: [Math.sqrt(weight), 0],
});

/** The product of the facts and |root|^2. */
export function timesSquare(facts: readonly FactId[], root: Terms): Square {
  return { facts, basis: root.map(({ monomial }) => monomial), factor: root.flatMap(({ re, im }) => [re, im]) };
}

export function linearSum(constant: number, ...parts: readonly (readonly [number, Terms])[]): Terms {
  return parts.reduce((sum, [factor, terms]) => addTerms(sum, scaleTerms(terms, factor)), constantTerms(constant));
}
