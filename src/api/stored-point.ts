import { symbolOf } from '../algebra/monomial.js';
import type { Point } from '../algebra/terms.js';
import { isFeasible } from '../problem/feasibility.js';
import { finiteOrNull } from '../problem/gap.js';
import { maxViolation, type Model } from '../problem/model.js';
import { namePoint, numberPoint, statedVariables } from '../problem/named.js';
import { inUnit, statedValue, statedViolation } from '../problem/units/stated.js';
import type { NamedPoint } from '../problem/view.js';
import type { Checker } from '../proof/checker.js';
import { evaluateExactly } from '../proof/point/evaluation.js';
import { existenceAt, type ExistenceStep } from '../proof/rules/existence.js';
import { Ledger } from '../prover/ledger.js';
import type { Run } from '../search/run.js';
import type { Result } from './result.js';

const UNPROVED = 'the certificate holds no proof that a feasible point lies beside it';

/** How far a feasible point may be from the one that is shown. Rows whose terms cancel need a wide ball. */
const BESIDE = { ofUnit: 1e-3, ofValue: 1e-9 };

/** The point of a certificate's best existence step. Says whether there is one. */
export function offerProvedPoint(run: Run, checker: Checker, multipliers?: Float64Array): boolean {
  const { model, natural, incumbent, warnings } = run;
  const isBest = (step: Checker['steps'][number]): step is ExistenceStep =>
    step.rule === 'existence' && step.objective === checker.attained;
  const step = checker.steps.find(isBest);
  if (step === undefined) return false;
  const [point, shown] = [model, natural].map((other) =>
    checker.model === other ? step.point : numberPoint(other, namePoint(checker.model, step.point)),
  );
  if (!isPinnedDown(step, checker.model, natural, shown) && !isFeasibleExactly(natural, shown)) {
    warnings.push('The point of its existence step is not feasible, and is not shown to be beside one that is.');
    return false;
  }
  const objective = inUnit(step.objective, checker.model, model.units?.objective ?? 1, 'upper');
  incumbent.offerProved({ point, objective, maxViolation: maxViolation(model, point), multipliers });
  return true;
}

/**
 * Whether the step's feasible point lies beside `point`, in the run's units. A certificate chooses its own, and may have
 * a wide ball, or a centre whose digits an origin cancels.
 */
function isPinnedDown(step: ExistenceStep, own: Model, model: Model, point: Point): boolean {
  const sizeIn = (values: Point, variable: number): number =>
    Math.hypot(values[symbolOf(variable)], values[symbolOf(variable) + 1]);
  return statedVariables(model).every((variable) => {
    const reach = step.radius * step.scales[variable] + Number.EPSILON * sizeIn(step.point, variable);
    const unit = (own.units?.variables[variable] ?? 1) / (model.units?.variables[variable] ?? 1);
    const size = sizeIn(point, variable);
    return size < Infinity && reach * unit <= BESIDE.ofUnit + BESIDE.ofValue * size;
  });
}

function isFeasibleExactly(model: Model, point: Point): boolean {
  return point.every(Number.isFinite) && isFeasible(model, point, worstViolation(model, point));
}

/** In the model's units, summed in fractions so that no cancellation hides it. */
function worstViolation(
  model: Model,
  point: Point,
  { rows } = evaluateExactly(model, { point, fractions: [] }),
): number {
  return rows.reduce((most, row) => Math.max(most, row.violation), maxViolation(model, point));
}

/** Judges a point that comes with no proof, and warns if it gives no bound. The result shows it if it is complete. */
export async function offerBarePoint(run: Run, values: NamedPoint): Promise<Partial<Result>> {
  const { model } = run;
  const names = statedVariables(model).map((variable) => model.names[variable]);
  const missing = names.find((name) => !Object.hasOwn(values, name));
  if (missing !== undefined) {
    run.warnings.push(`The stored point has no value for the variable ${missing}.`);
    return {};
  }
  const point = numberPoint(model, values);
  const flaw = await judge(run, point);
  if (flaw !== undefined) run.warnings.push(`The stored point ${flaw}.`);
  const shown = Object.fromEntries(names.map((name) => [name, values[name]]));
  return { point: shown, maxViolation: finiteOrNull(exactViolation(model, point)) };
}

/** Offers the point to the incumbent, or says why not. */
async function judge(run: Run, point: Point): Promise<string | undefined> {
  const { model, incumbent } = run;
  const evaluation = evaluateExactly(model, { point, fractions: [] });
  const { objective } = evaluation;
  if (!Number.isFinite(objective.upper)) return 'has a cost that overflows';
  const violation = worstViolation(model, point, evaluation);
  if (!isFeasible(model, point, violation)) {
    const amount = exactViolation(model, point).toPrecision(2);
    return `costs ${statedValue(model, objective.upper)}, but is not feasible: it violates a constraint by ${amount}`;
  }
  const ledger = Ledger.of(model);
  const itself = ledger.existence(existenceAt(point));
  if (!('reason' in itself)) return void incumbent.offerProved({ point, objective: itself.objective, maxViolation: 0 });

  // Newton's method can only refuse the point here: what the certificate does not prove stays numerical.
  const [{ provePoint }, { costWithMargin }] = await Promise.all([
    import('../search/point-proof.js'),
    import('../search/admission.js'),
  ]);
  const beside = await provePoint(run, ledger, { point }, run.clock.budget);
  if (beside.point === undefined)
    return 'meets the constraints within the tolerance, but no exact point was found beside it';
  const cost = 'step' in beside ? beside.step.objective : costWithMargin(model, beside.point);
  incumbent.offerNumerical({
    point,
    objective: Math.max(cost, objective.upper),
    maxViolation: violation,
    doubt: UNPROVED,
  });
  return undefined;
}

/** In the user's units, summed in fractions so that no cancellation hides it. */
function exactViolation(model: Model, point: Point): number {
  const { rows } = evaluateExactly(model, { point, fractions: [] });
  const ofDomains = statedViolation({ ...model, rows: [] }, point);
  return rows.reduce(
    (most, { violation }, row) => Math.max(most, violation * (model.units?.rows[row] ?? 1)),
    ofDomains,
  );
}
