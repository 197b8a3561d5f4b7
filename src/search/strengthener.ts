import { Plan, type RelaxationRequest } from '../relaxation/plan.js';
import { Relaxation } from '../relaxation/relaxation.js';
import type { Budget } from '../runtime/budget.js';
import type { FactId } from '../problem/fact.js';
import { solveAndProve, type Attempt } from './attempt.js';
import type { Round } from './progress.js';
import type { Search } from './search.js';
import { meanAt, type SearchNode } from './node.js';

/** One way to narrow the gap, applied a round at a time. */
export interface Strengthener {
  readonly action: Round['action'];
  /** How much of the gap's logarithm a first round is hoped to remove. It decides when the strengthener is first tried. */
  readonly optimism: number;
  /** What the next round should take; Infinity if there is nothing to do. */
  predictSeconds(): number;
  /** Whether it holds a gain that would be lost if it had no further round. */
  readonly hasPendingGain?: boolean;
  apply(budget: Budget): Promise<RoundOutcome>;
  /** Enters into the proof whatever it has kept aside. */
  finish?(): void;
}

/** One that needs no relaxation of the root, and lasts for the whole search. */
export interface LastingStrengthener extends Strengthener {
  /** What `finish` would take, and would add to the certificate. */
  readonly secondsToFinish: number;
  readonly pendingBytes: number;
  /** Hears of what has been proved at a new root. */
  learnFrom?(root: SearchNode): void;
  finish(): void;
}

export type StrengthenerClass = new (search: Search, root: SearchNode) => Strengthener;

export interface RoundOutcome {
  /** What was done, in words. */
  readonly detail: string;
  /** The bounds by which to judge the round, where the best bound would hide its gain. */
  readonly progress?: { readonly before: number; readonly after: number };
}

/** Builds, solves and proves a relaxation of a node. */
export async function attempt(
  search: Search,
  node: SearchNode,
  task: { request: RelaxationRequest; within: readonly FactId[] },
  budget: Budget,
): Promise<Attempt> {
  const { run, solver } = search;
  const relaxation = await run.clock.time('relax', () => new Relaxation(new Plan(run.model, task.request)));
  const result = await solveAndProve(run, node.ledger, { relaxation, solver, within: task.within, budget });
  if (node.ledger === search.ledger) run.bound.weigh(result.claim);
  return result;
}

/** Bounds the objective by the first-order relaxation of all that a node knows. Returns how much was violated. */
export async function relaxNode(search: Search, node: SearchNode, budget: Budget): Promise<number> {
  const began = search.run.clock.elapsed;
  const solved = await attempt(search, node, node.request(), budget);
  const { relaxation, solution } = solved;
  node.secondsPerSolve = search.run.clock.elapsed - began;
  node.relaxationValue = Math.max(node.relaxationValue, Math.min(solution.value, solved.claim.bound) || -Infinity);
  if (budget.isSpent || solution.status === 'infeasible') return 0;
  node.mean = solution.status === 'unbounded' ? () => undefined : meanAt(relaxation, solution.x);
  await search.local.restartIfCheap(solved, budget);
  return node.admit(node.mean);
}
