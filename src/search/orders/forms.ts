import type { RelaxationOptions } from '../../relaxation/options.js';
import { lowestCommonOrder } from '../../relaxation/orders.js';
import type { SearchNode } from '../node.js';

/** A kind of relaxation that can be climbed, one rung after another. */
export interface Form {
  readonly name: string;
  /** A second of its time counts as so many of the strongest form's. */
  readonly weakness: number;
  readonly firstOrder: number;
  /** The rungs of one order, weakest first. */
  readonly rungs: readonly Rung[];
}

export interface Rung extends RelaxationOptions {
  /** Whether term sparsity keeps every monomial in the cliques of the first relaxation. */
  readonly keepsFirstCliques?: boolean;
}

const WEAKER = 3;

/** The forms that suit a problem. The first is the real hierarchy, which at each order implies the others. */
export function formsFor(node: SearchNode): Form[] {
  const { model, structure } = node;
  const lowest = lowestCommonOrder(model, 'real');
  const hasComplex = model.kinds.includes('complex');
  const wasCovered = !hasComplex && node.request().request.largest !== undefined;
  const firstOrder = lowest === 1 && structure.hasOnlyFreePhases && !wasCovered ? 2 : lowest;
  const real: Form = { name: 'real hierarchy', weakness: 1, firstOrder, rungs: [{ hierarchy: 'real' }] };
  // Patches are the cheap second order of a quadratic problem in complex variables.
  if (hasComplex && lowest === 1) return [real];
  const sparse: Form = {
    name: 'term-sparse hierarchy',
    weakness: WEAKER,
    firstOrder: Math.max(2, firstOrder),
    rungs: [{ termSparsity: true }, { termSparsity: true, keepsFirstCliques: true }, { termSparsitySteps: 2 }],
  };
  if (!hasComplex) return [real, sparse];
  const complex: Form = {
    name: 'complex hierarchy with conjugate blocks',
    weakness: WEAKER,
    firstOrder: lowestCommonOrder(model, 'complex'),
    rungs: [{ hierarchy: 'complex', conjugateBlock: true }],
  };
  return [real, complex];
}
