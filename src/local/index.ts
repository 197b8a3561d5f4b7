import type { Point } from '../algebra/terms.js';
import { isFeasible } from '../problem/feasibility.js';
import { hasMatrices, isContinuous, maxViolation, objectiveAt, type Model } from '../problem/model.js';
import { ContinuousSolver } from './continuous.js';
import { MixedIntegerMethod } from './integer/method.js';
import { solveFactored } from './matrices.js';
import type { LocalOptions } from './options.js';
import { recoverSensitivities } from './program/multipliers.js';
import { statusOf, type LocalSolution } from './solution.js';
import { NO_RANGES, Workspace } from './workspace.js';

export { forgetModel } from './workspace.js';
export type { LocalOptions } from './options.js';
export type { LocalSolution, LocalStep } from './solution.js';

/** Looks for a local minimum of a model and returns the best point over its starts. See docs/local-solver.md. */
export async function solveLocal(model: Model, options: LocalOptions = {}): Promise<LocalSolution> {
  if (options.budget?.isSpent) return unsolved(model, options.from ?? model.start);
  if (hasMatrices(model)) return solveFactored(model, options, solveLocal);
  const solver = new ContinuousSolver(Workspace.of(model, options.helpers), options);
  const isMixed = options.held === undefined && model.kinds.some((kind) => kind === 'binary' || kind === 'integer');
  const { best, steps } = isMixed
    ? await new MixedIntegerMethod(solver).run()
    : { best: await solver.search(options.held ?? NO_RANGES, solver.suggestedStart, solver.startCount), steps: [] };
  return {
    status: statusOf(best),
    point: best.point,
    objective: best.objective,
    maxViolation: maxViolation(model, best.point),
    multipliers: recoverSensitivities(best.program, best.values, best.prices).multipliers,
    iterations: solver.iterations,
    steps,
  };
}

/** Compiles a model ahead of its first solve. */
export function prepareLocal(model: Model, form: LocalOptions['form']): void {
  if (hasMatrices(model) || !model.kinds.every(isContinuous)) return;
  const workspace = Workspace.of(model);
  workspace.program(form ?? workspace.forms[0], NO_RANGES);
}

/** With no time even to compile the model, the start is judged as it is. */
function unsolved(model: Model, start: Point): LocalSolution {
  const point = start.map((value) => (Number.isFinite(value) ? value : 0));
  const violation = maxViolation(model, point);
  return {
    status: isFeasible(model, point, violation) ? 'feasible' : 'infeasible-point',
    point,
    objective: objectiveAt(model, point),
    maxViolation: violation,
    multipliers: new Float64Array(model.rows.length),
    iterations: 0,
    steps: [],
  };
}
