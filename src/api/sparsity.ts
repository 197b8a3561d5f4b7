import { symbolOf, variableOf, type Monomial } from '../algebra/monomial.js';
import { monomialTerms } from '../algebra/terms.js';
import type { Model } from '../problem/model.js';
import { entryMonomial } from '../relaxation/blocks/blocks.js';
import { expectation } from '../relaxation/pseudo-moments.js';
import type { Relaxation } from '../relaxation/relaxation.js';

/** The pairs of variables that share a monomial of the problem. */
export interface Sparsity {
  /** `looseness` is how far the first relaxation's moments of a pair are from those of a point: 0 if tight, at most 1. */
  readonly edges: readonly { readonly first: string; readonly second: string; readonly looseness: number }[];
}

export function sparsityOf({ names, kinds }: Model, relaxation: Relaxation, x: Float64Array): Sparsity {
  const { objective, facts } = relaxation.plan.request;
  const pairs = new Map<string, [number, number]>();
  for (const { monomial } of [objective, ...facts.map(({ body }) => body)].flat()) {
    const variables = [...new Set(monomial.map(variableOf))];
    variables.forEach((j, at) => variables.slice(0, at).forEach((i) => pairs.set(`${i},${j}`, [i, j])));
  }

  const size = (monomial: Monomial): number => {
    const { re, im } = expectation(relaxation, x, monomialTerms(monomial)) ?? { re: 0, im: 0 };
    return Math.hypot(re, im);
  };
  const product = (i: number, j: number): number => size(entryMonomial([symbolOf(i)], [symbolOf(j)], kinds));
  const edges = Array.from(pairs.values(), ([i, j]) => {
    const looseness = 1 - product(i, j) / Math.sqrt(product(i, i) * product(j, j));
    return { first: names[i], second: names[j], looseness: Math.min(1, Math.max(0, looseness || 0)) };
  });
  return { edges };
}
