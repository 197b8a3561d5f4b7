import { FactoredModel } from '../problem/factored.js';
import { isFeasible } from '../problem/feasibility.js';
import { maxViolation, type Model } from '../problem/model.js';
import type { LocalOptions } from './options.js';
import type { LocalSolution } from './solution.js';
import { forgetModel } from './workspace.js';

/** A column of a factor that starts at 0 stays there, so a start's matrices get this least eigenvalue. */
const STARTING_ROOM = 1e-4;

/** Solves a model that has matrix inequalities through its factored form, and judges the point by the matrices. */
export async function solveFactored(
  model: Model,
  options: LocalOptions,
  solve: (model: Model, options: LocalOptions) => Promise<LocalSolution>,
): Promise<LocalSolution> {
  const factored = new FactoredModel(model);
  const scalar = { ...factored.model, start: factored.extend(model.start, STARTING_ROOM) };
  const from = options.from && factored.extend(options.from, STARTING_ROOM);
  const solution = await solve(scalar, { ...options, from }).finally(() => forgetModel(scalar));
  const point = factored.restrict(solution.point);
  const violation = maxViolation(model, point);
  const ifFeasible = solution.status === 'infeasible-point' ? 'feasible' : solution.status;
  return {
    ...solution,
    status: isFeasible(model, point, violation) ? ifFeasible : 'infeasible-point',
    point,
    maxViolation: violation,
    multipliers: factored.restrictMultipliers(solution.multipliers),
  };
}
