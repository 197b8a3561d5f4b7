import { solveLocal } from '../local/index.js';
import type { Problem } from '../problem/problem.js';
import type { SolveOptions } from './options.js';
import { resultOf } from './outcome.js';
import type { Result } from './result.js';
import { Run } from '../search/run.js';
import { SOLVE_RULES, validateOptions } from './validate.js';

/** A local solution alone. */
export async function solve(problem: Problem, options: SolveOptions = {}): Promise<Result> {
  validateOptions(options, SOLVE_RULES);
  const { form, starts, seed } = options;
  return Run.of(problem, options, async (run) => {
    const settings = { form, starts, seed, budget: run.clock.budget, onProgress: () => run.report('local solve') };
    run.incumbent.offer(await run.clock.time('local', () => solveLocal(run.model, settings)));
    run.noteMissingPoint();
    return resultOf(run);
  });
}
