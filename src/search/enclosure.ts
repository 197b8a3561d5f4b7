import { scaleTerms } from '../algebra/terms.js';
import { proveBallFromQuadratics } from '../prover/ball.js';
import { NO_COMBINATION } from '../prover/ledger.js';
import type { Budget } from '../runtime/budget.js';
import type { SearchNode } from './node.js';
import { DIRECTIONS, sizeOf } from './ranges.js';

/** Gives limits to the variables in products that have none: from the cut-off, or from a ball that the facts imply. */
export async function encloseFreeVariables(node: SearchNode, budget: Budget): Promise<void> {
  const { model, ledger, structure, cutoff } = node;
  const { lower, upper } = ledger.checker.box;
  const free = structure.variables.filter((variable) => upper[variable] - lower[variable] === Infinity);
  if (free.length === 0) return;
  const narrowed = ledger.checker.boxWithin(node.within);
  if (free.some((variable) => narrowed.upper[variable] - narrowed.lower[variable] === Infinity)) {
    const facts = [...structure.facts, ...(cutoff ? [cutoff.fact] : [])];
    node.ball = await proveBallFromQuadratics(ledger, { facts, within: node.within, budget });
  }
  const { within } = node;
  const box = ledger.checker.boxWithin(within);
  for (const variable of free.filter((candidate) => model.kinds[candidate] !== 'complex')) {
    const quantity = sizeOf(model, variable);
    for (const direction of DIRECTIONS) {
      const isFinite = Number.isFinite((direction === 1 ? box.lower : box.upper)[variable]);
      if (!isFinite || node.ranges.get(quantity, direction) !== undefined) continue;
      const step = ledger.identity(scaleTerms(quantity.terms, direction), NO_COMBINATION, within);
      if (step !== undefined && step.bound < Infinity) node.learn(quantity, direction, step.id, step.bound);
    }
  }
}
