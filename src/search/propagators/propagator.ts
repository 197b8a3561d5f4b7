import type { Combination } from '../../problem/fact.js';
import type { SearchNode } from '../node.js';
import type { Direction, Quantity } from '../ranges.js';

/** A combination that should limit a quantity. The checker decides by how much. */
export interface Deduction {
  readonly quantity: Quantity;
  readonly direction: Direction;
  readonly combination: Combination;
  /** The relaxation holds this limit already, so it is only for cuts to cite. */
  readonly isImplied?: boolean;
}

/** Reads a node, and proposes limits that follow with no solve. */
export interface Propagator {
  propose(node: SearchNode): Iterable<Deduction>;
}
