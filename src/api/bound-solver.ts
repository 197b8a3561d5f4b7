import { createSolver } from '../conic/choice.js';
import type { ConicProgram } from '../conic/program.js';
import type { ConicSolver } from '../conic/solver.js';
import type { Helpers } from '../linalg/team.js';
import { finiteOrNull } from '../problem/gap.js';
import type { BoundOptions } from './options.js';

/** The solver that `bound` was asked for, with its tolerance and its log. `toStated` gives a value in the user's terms. */
export async function solverFor(
  options: BoundOptions,
  helpers: Helpers | undefined,
  toStated = (value: number): number => value,
): Promise<ConicSolver> {
  const solver = await createSolver(options.solver, helpers);
  return {
    get name() {
      return solver.name;
    },
    solve: (program, settings = {}) =>
      solver.solve(program, {
        ...settings,
        tolerance: settings.tolerance ?? options.tolerance,
        onIteration(progress) {
          const [value, safeBound] = [progress.value, progress.safeBound].map((end) => finiteOrNull(toStated(end)));
          options.onIteration?.({ iteration: progress.iteration, value, safeBound });
          return settings.onIteration?.(progress);
        },
      }),
  };
}

/** Answers for one program with a solution from elsewhere. The prover's own small programs go to `others`. */
export async function solverFromSolution(
  given: NonNullable<BoundOptions['fromSolution']>,
  program: ConicProgram,
  sense: 1 | -1,
  others: ConicSolver,
): Promise<ConicSolver> {
  const { readSdpaSolution } = await import('../formats/sdpa-solution.js');
  const source = typeof given === 'string' ? { text: given, file: 'fromSolution' } : given;
  const { solver: name, solution } = readSdpaSolution(source, program, sense);
  return { name, solve: async (asked, settings) => (asked === program ? solution : others.solve(asked, settings)) };
}
