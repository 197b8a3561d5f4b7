import { orAlone } from '../linalg/team.js';
import { forgetModel, solveLocal } from '../local/index.js';
import type { Problem } from '../problem/problem.js';
import { Ledger } from '../prover/ledger.js';
import type { ThreadHost } from '../runtime/worker-pool.js';
import { admit } from '../search/admission.js';
import type { SolveOptions } from './options.js';
import { resultOf } from './outcome.js';
import type { Result } from './result.js';
import { Run } from '../search/run.js';
import { SOLVE_RULES, validateOptions } from './validate.js';

/** A local solution alone. */
export function solve(problem: Problem, options: SolveOptions = {}): Promise<Result> {
  return solveOn(undefined, problem, options);
}

/** @internal `solve` with a platform's threads. */
export async function solveOn(host: ThreadHost | undefined, problem: Problem, options: SolveOptions): Promise<Result> {
  validateOptions(options, SOLVE_RULES);
  const { form, starts, seed } = options;
  return Run.of(problem, { ...options, host }, async (run) => {
    const settings = { form, starts, seed, budget: run.clock.budget, onProgress: () => run.report('local solve') };
    const found = await run.clock.time('local', () =>
      orAlone(run.helpers, (helpers) => {
        forgetModel(run.model);
        return solveLocal(run.model, { ...settings, helpers });
      }),
    );
    await admit(run, Ledger.of(run.model), found);
    // No optimum is claimed here, so a point that passes the solver's tolerance is shown even if polishing fails.
    const { solution, nearest } = run.incumbent;
    if (solution === undefined && nearest !== undefined && 'doubt' in nearest) run.incumbent.offerNumerical(nearest);
    run.notePoint();
    return resultOf(run);
  });
}
