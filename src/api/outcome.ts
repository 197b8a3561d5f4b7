import type { Point } from '../algebra/terms.js';
import { maxViolation, objectiveAt } from '../problem/model.js';
import { namePoint, nameSolution, numberPoint } from '../problem/named.js';
import { bracket, isWithin } from '../problem/gap.js';
import { cancellationAt, cancellationWarning } from './cancellation.js';
import type { Result, StoredSolution } from './result.js';
import type { Run } from '../search/run.js';

/** A result that knows nothing. */
export const UNKNOWN: Result = {
  status: 'unknown',
  sense: 'minimize',
  lowerBound: null,
  upperBound: null,
  gap: null,
  verified: false,
  relaxationValue: null,
  maxViolation: null,
  point: null,
  minimizers: null,
  buses: null,
  generators: null,
  relaxation: null,
  solver: null,
  rounds: null,
  localSteps: null,
  stored: null,
  notes: [],
  warnings: [],
  seconds: { total: 0 },
};

/**
 * The result of a run, from its bound and its point. It is `optimal` if their gap is within `closedGap`. Without a
 * point, `near` tells where the optimum is thought to lie.
 */
export function resultOf(run: Run, { closedGap = -Infinity, near }: { closedGap?: number; near?: Point } = {}): Result {
  const { model, problem } = run;
  const { bound, verified } = run.bound.claim;
  const { solution, value: cost } = run.incumbent;
  const [place, value] = solution ? [solution.point, cost] : [near, bound];
  const doubt = place === undefined ? 0 : cancellationAt(model, place, value);
  const ends = bracket(model.sense, bound - doubt, cost + doubt);
  return {
    ...UNKNOWN,
    ...ends,
    ...(solution?.multipliers && problem.view?.(nameSolution(model, solution.point, solution.multipliers))),
    status: statusOf(bound, cost, isWithin(ends, closedGap)),
    sense: problem.sense,
    verified: verified && !(bound === Infinity && solution !== undefined),
    point: solution ? namePoint(model, solution.point) : null,
    maxViolation: solution?.maxViolation ?? null,
    localSteps: run.incumbent.nearest?.steps?.length ? run.incumbent.nearest.steps : null,
    stored: storedSolution(run),
    notes: run.notes,
    warnings: doubt > 0 ? [...run.warnings, cancellationWarning(doubt)] : run.warnings,
    seconds: run.clock.seconds,
  };
}

function statusOf(bound: number, incumbent: number, isClosed: boolean): Result['status'] {
  if (isClosed) return 'optimal';
  if (Number.isFinite(bound)) return 'bounded';
  if (incumbent < Infinity) return 'feasible';
  return bound === Infinity ? 'infeasible' : 'unknown';
}

function storedSolution({ problem, model, bound }: Run): StoredSolution | null {
  if (problem.storedPoint === undefined) return null;
  const point = numberPoint(model, problem.storedPoint);
  const [objective, violation] = [objectiveAt(model, point), maxViolation(model, point)];
  if (!Number.isFinite(objective + violation)) return null;
  return { objective: model.sense * objective, maxViolation: violation, gap: bracket(1, bound.value, objective).gap };
}
