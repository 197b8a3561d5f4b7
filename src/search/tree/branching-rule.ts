import type { SearchNode } from '../node.js';
import type { Quantity } from '../ranges.js';

/** Two cases: quantity <= below, and quantity >= above. */
export interface Disjunction {
  readonly quantity: Quantity;
  readonly below: number;
  readonly above: number;
}

/** Reads a node whose relaxation is solved, and proposes how to split it. */
export interface BranchingRule {
  choose(node: SearchNode): Disjunction | undefined;
}
