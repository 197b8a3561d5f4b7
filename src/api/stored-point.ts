import type { Point } from '../algebra/terms.js';
import { isFeasible } from '../problem/feasibility.js';
import { finiteOrNull } from '../problem/gap.js';
import { FEASIBILITY_TOLERANCE, maxViolation, type Model } from '../problem/model.js';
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

/** The point of a certificate's best existence step. Says whether there is one. */
export function offerProvedPoint({ model, incumbent }: Run, checker: Checker, multipliers?: Float64Array): boolean {
  const isBest = (step: Checker['steps'][number]): step is ExistenceStep =>
    step.rule === 'existence' && step.objective === checker.attained;
  const step = checker.steps.find(isBest);
  if (step === undefined) return false;
  const point = checker.model === model ? step.point : numberPoint(model, namePoint(checker.model, step.point));
  const objective = inUnit(step.objective, checker.model, model.units?.objective ?? 1, 'upper');
  incumbent.offerProved({ point, objective, maxViolation: maxViolation(model, point), multipliers });
  return true;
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
  const { objective, rows } = evaluateExactly(model, { point, fractions: [] });
  if (!Number.isFinite(objective.upper)) return 'has a cost that overflows';
  const violation = rows.reduce((most, row) => Math.max(most, row.violation), maxViolation(model, point));
  if (violation > FEASIBILITY_TOLERANCE || !isFeasible(model, point)) {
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
