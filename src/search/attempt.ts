import type { ConicSolver } from '../conic/solver.js';
import type { FactId } from '../problem/fact.js';
import type { Relaxation } from '../relaxation/relaxation.js';
import type { Budget } from '../runtime/budget.js';
import type { Ledger } from '../prover/ledger.js';
import { proveRelaxation, type Solved, type ClaimedBound } from '../prover/relaxation-bound.js';
import type { Run } from './run.js';

/** What checking takes for each coefficient of a conic program, with a margin. */
const CHECKING_SECONDS_PER_ENTRY = 4e-6;

export interface Attempt extends Solved {
  readonly claim: ClaimedBound;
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
  return { ...solved, claim: await run.clock.time('check', () => proveRelaxation(ledger, solved, budget)) };
}
