import type { Point } from '../algebra/terms.js';
import { maxViolation, objectiveAt } from '../problem/model.js';
import { nameSolution, numberPoint } from '../problem/named.js';
import { bracket } from '../problem/gap.js';
import { cancellationAt, cancellationWarning } from './cancellation.js';
import type { Result, StoredSolution } from './result.js';
import type { Run } from './run.js';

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
  const { model, problem, local, bound, incumbent } = run;
  const [place, value] = incumbent < Infinity ? [local!.point, incumbent] : [near, bound];
  const doubt = place === undefined ? 0 : cancellationAt(model, place, value);
  const ends = bracket(model.sense, bound - doubt, incumbent + doubt);
  const solution = local && incumbent < Infinity ? nameSolution(model, local.point, local.multipliers) : undefined;
  return {
    ...UNKNOWN,
    ...ends,
    ...(solution && problem.view?.(solution)),
    status: statusOf(bound, incumbent, (ends.gap ?? Infinity) <= closedGap),
    sense: problem.sense,
    point: solution?.point ?? null,
    maxViolation: solution === undefined ? null : local!.maxViolation,
    localSteps: local?.steps.length ? local.steps : null,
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
  return { objective: model.sense * objective, maxViolation: violation, gap: bracket(1, bound, objective).gap };
}

/** Adds properties that are computed on first use, and that JSON and printing leave out. */
export function withHidden<Extras extends object>(
  result: Result,
  makers: { [Key in keyof Extras]: () => Extras[Key] },
): Result & Extras {
  for (const [name, make] of Object.entries<() => unknown>(makers)) {
    let value: unknown;
    Object.defineProperty(result, name, { get: () => (value ??= make()) });
  }
  return result as Result & Extras;
}
