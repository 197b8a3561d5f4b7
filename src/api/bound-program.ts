import type { ConicProgram } from '../conic/program.js';
import { helpersOf } from '../linalg/team.js';
import { InputError } from '../runtime/errors.js';
import type { ThreadHost } from '../runtime/worker-pool.js';
import { finiteOrNull } from '../problem/gap.js';
import { solverFor } from './bound-solver.js';
import type { BoundOptions } from './options.js';
import { UNKNOWN } from './outcome.js';
import { dualValue } from '../prover/dual-point.js';
import type { Result } from './result.js';
import { describeProgram } from './sizing.js';
import { hasConverged } from '../conic/choice.js';
import { convergenceWarnings, summarizeSolver } from './solver-summary.js';
import { Stopwatch } from '../runtime/stopwatch.js';
import { RELAXATION_RULES } from './validate.js';

const NUMERICAL = 'The value is numerical: a ready conic program has no polynomial problem to check a proof against.';

/** Solves a ready conic program, such as an SDPA file holds. */
export async function boundProgram(
  host: ThreadHost | undefined,
  program: ConicProgram,
  options: BoundOptions,
): Promise<Result> {
  const misplaced = Object.entries(options).find(
    ([name, value]) => (name in RELAXATION_RULES || name === 'fromSolution') && value !== undefined,
  );
  if (misplaced !== undefined)
    throw new InputError(`the option ${misplaced[0]} does not apply to a ready conic program`);
  const clock = new Stopwatch(options);
  if (options.dryRun) return { ...UNKNOWN, relaxation: describeProgram(program), seconds: clock.seconds };

  const warnings: string[] = [];
  const solver = await solverFor(options, helpersOf(host, options.threads, warnings));
  const onIteration = (): void =>
    options.onProgress?.({
      stage: 'conic solve',
      lowerBound: null,
      upperBound: null,
      gap: null,
      nodes: 0,
      seconds: clock.elapsed,
    });
  const solution = await clock.time('solve', () => solver.solve(program, { budget: clock.budget, onIteration }));
  const known = {
    ...UNKNOWN,
    solver: summarizeSolver(solver, solution),
    warnings: [...warnings, ...convergenceWarnings(solver, solution)],
    seconds: clock.seconds,
  };
  if (solution.status === 'infeasible' || solution.status === 'unbounded') return { ...known, status: solution.status };
  const relaxationValue = finiteOrNull(solution.value);
  if (!hasConverged(solution)) return { ...known, relaxationValue };
  const lowerBound = Math.min(solution.value, dualValue(program, solution));
  return { ...known, status: 'bounded', relaxationValue, lowerBound, notes: [NUMERICAL] };
}
