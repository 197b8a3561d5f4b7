import { outageResults } from '../power/outages.js';
import { layoutOf } from '../power/results.js';
import { violationsAt } from '../power/violations.js';
import { pricedGroups } from '../problem/binding.js';
import { objectiveAt } from '../problem/model.js';
import { namePoint, nameSolution, numberPoint } from '../problem/named.js';
import { statedBracket, statedValue, statedViolation } from '../problem/units/stated.js';
import type { GapTarget } from '../search/gap-target.js';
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
  pointVerified: false,
  relaxationValue: null,
  maxViolation: null,
  point: null,
  binding: null,
  violations: null,
  conflict: null,
  relief: null,
  outages: null,
  minimizers: null,
  buses: null,
  generators: null,
  branches: null,
  losses: null,
  relaxation: null,
  solver: null,
  orders: null,
  rounds: null,
  nodes: null,
  localSteps: null,
  stored: null,
  notes: [],
  warnings: [],
  seconds: { total: 0 },
};

/** The result of a run, from its bound and its point. It is `optimal` if they meet the target. */
export function resultOf(run: Run, target?: GapTarget): Result {
  const { model, problem } = run;
  const { bound, verified } = run.bound.claim;
  const { solution, value: cost } = run.incumbent;
  if (verified && cost < bound) throw new Error(`a point of cost ${cost} lies below the proved bound ${bound}`);
  const named = solution?.multipliers && nameSolution(model, solution.point, solution.multipliers);
  return {
    ...UNKNOWN,
    ...run.bracket,
    ...(named && { binding: named.binding, ...problem.view?.(named) }),
    status: statusOf(bound, cost, target?.isMet ?? false),
    sense: problem.sense,
    verified,
    pointVerified: run.incumbent.isProved,
    point: named?.point ?? (solution ? namePoint(model, solution.point) : null),
    maxViolation: solution ? statedViolation(model, solution.point) : null,
    nodes: run.nodes || null,
    violations: bound < Infinity ? nearestViolations(run) : null,
    outages: outagesAtPoint(run),
    localSteps: localSteps(run),
    stored: storedSolution(run),
    notes: run.notes,
    warnings: run.warnings,
    seconds: run.clock.seconds,
  };
}

function statusOf(bound: number, incumbent: number, isClosed: boolean): Result['status'] {
  if (isClosed) return 'optimal';
  if (Number.isFinite(bound)) return 'bounded';
  if (incumbent < Infinity) return 'feasible';
  return bound === Infinity ? 'infeasible' : 'unknown';
}

function nearestViolations({ problem, model, incumbent: { solution, nearest } }: Run): Result['violations'] {
  return solution === undefined && nearest ? violationsAt(model, nearest.point, layoutOf(problem)) : null;
}

function outagesAtPoint({ problem, model, incumbent: { solution } }: Run): Result['outages'] {
  const layout = layoutOf(problem);
  if (!layout?.outages?.length) return null;
  const priced = solution?.multipliers && pricedGroups(model, solution.point, solution.multipliers);
  return outageResults(layout, (group) => (priced ? (priced.has(group) ? 'binding' : 'slack') : 'unknown'));
}

function localSteps({ model, incumbent }: Run): Result['localSteps'] {
  const steps = incumbent.nearest?.steps ?? [];
  const unit = model.units?.objective ?? 1;
  return steps.length === 0 ? null : steps.map((step) => ({ ...step, objective: unit * step.objective }));
}

function storedSolution({ problem, model, bound }: Run): StoredSolution | null {
  if (problem.storedPoint === undefined) return null;
  const point = numberPoint(model, problem.storedPoint);
  const [objective, violation] = [objectiveAt(model, point), statedViolation(model, point)];
  if (!Number.isFinite(objective + violation)) return null;
  return {
    objective: statedValue(model, objective),
    maxViolation: violation,
    gap: statedBracket(model, bound.value, objective).gap,
  };
}
