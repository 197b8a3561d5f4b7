import { Polynomial, type Operand } from '../algebra/polynomial.js';
import { variableNames } from '../algebra/variables.js';
import { fromDouble, type Written } from '../algebra/written.js';
import { createSolver, hasConverged } from '../conic/choice.js';
import { splitByUnknown, withValues, type Affine } from '../problem/sos/affine.js';
import { compileConstraint } from '../problem/sos/constraint.js';
import { SosProgram } from '../problem/sos/program.js';
import { Checker } from '../proof/checker.js';
import { SosProver } from '../prover/sos/prover.js';
import { SosCone } from '../relaxation/sos/cone.js';
import { describeValue, InputError } from '../runtime/errors.js';
import { Stopwatch } from '../runtime/stopwatch.js';
import type { BoundOptions } from './options.js';
import type { SolverSummary } from './result.js';
import { convergenceWarnings, summarizeSolver } from './solver-summary.js';
import { BOUND_RULES, validateOptions } from './validate.js';

export type SosOptions = Pick<BoundOptions, 'solver' | 'dense' | 'timeLimit' | 'signal'>;

export interface SosResult {
  /** All but `feasible` are the solver's word. `infeasible` says that there is no identity at these orders. */
  readonly status: 'optimal' | 'feasible' | 'infeasible' | 'unbounded' | 'unknown';
  /** Whether the exact checker proved that the values of the unknowns satisfy every constraint. */
  readonly verified: boolean;
  /** The objective at those values. */
  readonly value: number | null;
  /** The solver's estimate of the optimum, which `value` may fall short of by what the proof needed. */
  readonly estimate: number | null;
  /** Each unknown by name, as the nearest double. */
  readonly values: Record<string, number> | null;
  /** A polynomial with the exact values in place of the unknowns. It is not part of the JSON. */
  readonly substitute: ((polynomial: Operand) => Polynomial) | null;
  readonly solver: SolverSummary;
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
  readonly seconds: { total: number };
}

const { solver: solverRule, dense, timeLimit, signal } = BOUND_RULES;
const SOS_RULES = { solver: solverRule, dense, timeLimit, signal };

const NOTES = {
  numerical:
    'The values are numerical, not proved: no values near them were shown to satisfy every constraint exactly.',
  infeasible: 'The conic solver finds no sum-of-squares identity. A higher order, or dense, may have one.',
};

/** Finds values of the unknowns that satisfy the constraints and are best for the objective, and proves the first. */
export async function solveSos(given: SosProgram, options: SosOptions = {}): Promise<SosResult> {
  if (!(given instanceof SosProgram)) throw new InputError(`expected a SosProgram, but got ${describeValue(given)}`);
  validateOptions(options, SOS_RULES);
  const { unknowns, nonnegatives, identities, objective, sense } = given.copy();
  if (nonnegatives.length + identities.length === 0) throw new InputError('the SOS program has no constraint');
  const clock = new Stopwatch(options);
  const cones = nonnegatives
    .map(compileConstraint)
    .map((each) => SosCone.of(each, new Checker(each.model).box, options));
  const sign = sense === 'minimize' ? 1 : -1;
  const costs = Float64Array.from(unknowns.values(), (unknown) => sign * (objective.get(unknown)?.[0].re ?? 0));
  const solver = await createSolver(options.solver);
  const { solution, optimum, proved } = await new SosProver({
    cones,
    identities,
    costs,
    solver,
    budget: clock.budget,
  }).run();

  const estimated = hasConverged(solution) ? Array.from(optimum, (value) => fromDouble(value)) : undefined;
  const values = proved ?? estimated;
  // The conic program is the dual of the one that was stated.
  const failure =
    solution.status === 'unbounded' ? 'infeasible' : solution.status === 'infeasible' ? 'unbounded' : 'unknown';
  const status = estimated ? 'optimal' : proved ? 'feasible' : failure;
  return {
    status,
    verified: proved !== undefined,
    value: constantAt(objective, values),
    estimate: constantAt(objective, estimated),
    values: values
      ? Object.fromEntries(Array.from(unknowns, ([variable, k]) => [variableNames[variable], values[k].re + 0]))
      : null,
    substitute: values ? (polynomial) => substituted(Polynomial.from(polynomial), unknowns, values) : null,
    solver: summarizeSolver(solver, solution),
    notes: status === 'infeasible' ? [NOTES.infeasible] : values && !proved ? [NOTES.numerical] : [],
    warnings: convergenceWarnings(solver, solution),
    seconds: clock.seconds,
  };
}

const constantAt = (objective: Affine, values: readonly Written[] | undefined): number | null =>
  values ? (withValues(objective, values)[0]?.re ?? 0) : null;

const substituted = (
  polynomial: Polynomial,
  unknowns: ReadonlyMap<number, number>,
  values: readonly Written[],
): Polynomial => {
  if (polynomial.domain !== undefined) throw new InputError('substitute takes a polynomial, not a quotient');
  return Polynomial.fromTerms(withValues(splitByUnknown(polynomial, unknowns, 'the polynomial'), values));
};
