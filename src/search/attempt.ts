import type { ConicSolver } from '../conic/solver.js';
import { solveLocal } from '../local/index.js';
import type { FactId } from '../problem/fact.js';
import { FEASIBILITY_TOLERANCE } from '../problem/model.js';
import type { Relaxation } from '../relaxation/relaxation.js';
import type { Budget } from '../runtime/budget.js';
import { gapUnit } from '../problem/gap.js';
import type { Ledger } from '../prover/ledger.js';
import { proveRelaxation, type Solved, type RelaxationBound } from '../prover/relaxation-bound.js';
import type { Run } from '../api/run.js';

/** What checking takes for each coefficient of a conic program, with a margin. */
const CHECKING_SECONDS_PER_ENTRY = 4e-6;

/** A point this far below a numerical bound shows that the bound is wrong. */
const CONTRADICTION = 1e-5;

export interface Attempt extends Solved {
  readonly verdict: RelaxationBound;
}

/** Solves a relaxation and proves what it gives, both within the budget. */
export async function solveAndProve(
  run: Run,
  ledger: Ledger,
  task: { relaxation: Relaxation; solver: ConicSolver; within?: readonly FactId[]; budget: Budget },
): Promise<Attempt> {
  const { relaxation, solver, within = [], budget } = task;
  const { program } = relaxation;
  const checking = CHECKING_SECONDS_PER_ENTRY * (program.rows.value.length + program.equalities.value.length);
  const solution = await run.clock.time('solve', () =>
    solver.solve(program, {
      budget: budget.atMost(budget.secondsLeft - checking),
      onIteration: () => run.report('conic solve'),
    }),
  );
  run.report('checking');
  const solved = { relaxation, solution, solver, within };
  return { ...solved, verdict: await run.clock.time('check', () => proveRelaxation(ledger, solved, budget)) };
}

/** Whether a feasible point shows a numerical bound, or a numerical verdict of infeasibility, to be false. */
export const contradicts = (objective: number, bound: number): boolean =>
  objective < Infinity && objective < bound - CONTRADICTION * gapUnit(objective);

export const WITHDRAWN =
  'The numerical bound is withdrawn: the local solver found a feasible point that contradicts it.';

/** A bound that has no proof stands only if the local solver cannot beat it. */
export async function challenge(run: Run, verdict: RelaxationBound): Promise<RelaxationBound> {
  if (verdict.verified || verdict.bound === -Infinity) return verdict;
  const found = await run.clock.time('local', () => solveLocal(run.model, { budget: run.clock.budget }));
  const isRefuted = found.maxViolation <= FEASIBILITY_TOLERANCE && contradicts(found.objective, verdict.bound);
  return isRefuted ? { bound: -Infinity, verified: false, notes: [WITHDRAWN] } : verdict;
}
