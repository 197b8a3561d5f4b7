import { variablesOf, type Point } from '../algebra/terms.js';
import type { Model } from '../problem/model.js';
import { seededRandom } from '../runtime/random.js';
import { isClearlyBelow, isSolved, type Candidate } from './candidate.js';
import { ContinuousSolver } from './continuous.js';
import { recoverSensitivities } from './program/multipliers.js';
import { randomStart } from './starts.js';
import { Workspace, type VariableRanges } from './workspace.js';

const CORE_GROUPS = 4;
const CORE_STARTS = 24;
/** A core is still large, and from wilder angles it is seldom solved. */
const CORE_SPREAD = { value: 3, angle: 0.2 };
const CORE_EFFORT = { accuracy: 'rough', maxIterations: 80 } as const;
const MOST_SUGGESTIONS = 4;
/** Rough optima closer than this, relatively, are the same one. */
const DISTINCT = 1e-4;

/**
 * Starts that may lead out of a local optimum of a model with many groups of rows, such as contingencies. Few groups
 * bind, and it is they that part one optimum from another; so random starts are made on a core of those alone, where
 * they are cheap. Each optimum of the core that beats the solution is returned, completed by the solution's values.
 */
export async function startsFromCore(
  solver: ContinuousSolver,
  limits: VariableRanges,
  solution: Candidate,
): Promise<Point[]> {
  const core = coreOf(solver.workspace.model, solution);
  const used = new Set(variablesOf([...core.objective, ...core.rows.flatMap(({ body }) => body)]));
  const coreLimits = new Map(limits);
  for (const variable of core.kinds.keys()) if (!used.has(variable)) coreLimits.set(variable, { lower: 0, upper: 0 });

  const coreSolver = new ContinuousSolver(Workspace.of(core), solver.options);
  const program = coreSolver.workspace.program(solver.form, coreLimits);
  const random = seededRandom(solver.options.seed ?? 0);
  const optima: Candidate[] = [];
  for (let turn = 0; turn < CORE_STARTS && !solver.budget.isSpent; turn++) {
    const found = await coreSolver.solve(program, randomStart(program, random, CORE_SPREAD), CORE_EFFORT);
    const differsFrom = ({ objective }: Candidate): boolean =>
      isClearlyBelow(found.objective, objective, DISTINCT) || isClearlyBelow(objective, found.objective, DISTINCT);
    const isPromising = isSolved(found) && isClearlyBelow(found.objective, solution.objective, DISTINCT);
    if (isPromising && optima.every(differsFrom)) optima.push(found);
  }
  solver.iterations += coreSolver.iterations;
  return optima
    .sort((a, b) => a.objective - b.objective)
    .slice(0, MOST_SUGGESTIONS)
    .map(({ point }) => point.map((value, at) => (used.has(at >> 1) ? value : solution.point[at])));
}

/** Whether a core would be much smaller than the model. */
export const hasManyGroups = ({ rows }: Model): boolean =>
  new Set(rows.map(({ group }) => group)).size > 2 * CORE_GROUPS;

/** The rows of no group, and the groups whose inequalities have the largest multipliers. */
function coreOf(model: Model, { program, values, prices }: Candidate): Model {
  const { multipliers } = recoverSensitivities(program, values, prices);
  const weights = new Map<string, number>();
  model.rows.forEach(({ group, lower, upper }, row) => {
    if (group !== undefined && lower < upper)
      weights.set(group, (weights.get(group) ?? 0) + Math.abs(multipliers[row]));
  });
  const binding = [...weights.keys()].sort((a, b) => weights.get(b)! - weights.get(a)!).slice(0, CORE_GROUPS);
  const isKept = ({ group }: { group: string | undefined }): boolean => group === undefined || binding.includes(group);
  return { ...model, rows: model.rows.filter(isKept), phaseLimits: model.phaseLimits?.filter(isKept) };
}
