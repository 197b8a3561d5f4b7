import { basisSymbols, monomialsUpTo } from './basis.js';
import type { BlockSet } from './blocks.js';
import type { Fact } from '../facts.js';

/** A few variables that get the real hierarchy's second order, inside a relaxation that is otherwise of the first. */
export interface Patch {
  readonly variables: readonly number[];
  /** Facts of order 1 in these variables. Each gets its localizing matrix. */
  readonly facts: readonly Fact[];
  /** Pairs of positions in `facts` whose product is imposed too: an inequality, then an inequality or a disc. */
  readonly products: readonly (readonly [number, number])[];
}

/** With a free phase the moment matrix splits into the blocks of z_i z_j, of z_i, and of 1 and z_i conj(z_j). */
export function addPatch(set: BlockSet, { variables, facts, products }: Patch): void {
  const symbols = basisSymbols(variables, set.kinds, 'real');
  set.addMatrix([], monomialsUpTo(2, symbols, set.kinds));
  const basis = monomialsUpTo(1, symbols, set.kinds);
  for (const fact of facts) set.addLocalizer(fact, basis);
  for (const [first, second] of products) set.addProduct(facts[first], facts[second]);
}
