import { Plan, type RelaxationRequest } from '../relaxation/plan.js';
import { Relaxation } from '../relaxation/relaxation.js';
import type { Budget } from '../runtime/budget.js';
import type { FactId } from '../problem/fact.js';
import { solveAndProve, type Attempt } from './attempt.js';
import type { Round } from '../api/result.js';
import type { Search } from './search.js';
import { meanAt, type SearchNode } from './node.js';

/** One way to narrow the gap, applied a round at a time. */
export interface Strengthener {
  readonly action: Round['action'];
  /** How much of the gap's logarithm a first round is hoped to remove. It decides when the remedy is first tried. */
  readonly optimism: number;
  /** What the next round should take; Infinity if there is nothing to do. */
  predictSeconds(): number;
  /** Whether it holds a gain that would be lost if it had no further round. */
  readonly hasNews?: boolean;
  apply(budget: Budget): Promise<RoundOutcome>;
}

export interface RoundOutcome {
  /** What was done, in words. */
  readonly detail: string;
  /** The bounds by which to judge the round, where the best bound would hide its gain. */
  readonly progress?: { readonly before: number; readonly after: number };
}

/** Builds, solves and proves a relaxation of a scope. */
export async function attempt(
  search: Search,
  scope: SearchNode,
  task: { request: RelaxationRequest; within: readonly FactId[] },
  budget: Budget,
): Promise<Attempt> {
  const { run, solver } = search;
  const relaxation = await run.clock.time('relax', () => new Relaxation(new Plan(run.model, task.request)));
  const result = await solveAndProve(run, scope.ledger, { relaxation, solver, within: task.within, budget });
  if (scope.ledger === search.ledger) search.weigh(result.verdict);
  return result;
}

/** Bounds the objective by the first-order relaxation of all that a scope knows. Returns how much was violated. */
export async function relaxNode(search: Search, scope: SearchNode, budget: Budget): Promise<number> {
  const began = search.run.clock.elapsed;
  const solved = await attempt(search, scope, scope.request(), budget);
  const { relaxation, solution } = solved;
  scope.secondsPerSolve = search.run.clock.elapsed - began;
  scope.firstOrderBound = Math.max(scope.firstOrderBound, Math.min(solution.value, solved.verdict.bound) || -Infinity);
  if (budget.isSpent || solution.status === 'infeasible') return 0;
  scope.mean = solution.status === 'unbounded' ? () => undefined : meanAt(relaxation, solution.x);
  await search.restartIfCheap(solved, budget);
  return scope.admit(scope.mean);
}
