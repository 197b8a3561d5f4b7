import type { Point } from '../algebra/terms.js';
import { isFeasible } from '../problem/feasibility.js';
import { maxViolation, objectiveAt, type Model } from '../problem/model.js';
import { numberPoint } from '../problem/named.js';
import type { Problem } from '../problem/problem.js';
import { inUnit, statedValue, statedViolation } from '../problem/units/stated.js';
import type { NamedPoint } from '../problem/view.js';
import { Checker, Rejection } from '../proof/checker.js';
import { validateCertificate, type Certificate } from '../proof/format/encoding-schema.js';
import { decodeSteps } from '../proof/format/encoding.js';
import { inStoredUnits } from '../proof/format/units.js';
import { finiteOrNull } from '../problem/gap.js';
import type { CertifyOptions } from './options.js';
import { resultOf } from './outcome.js';
import type { Result } from './result.js';
import { GapTarget } from '../search/gap-target.js';
import { Run } from '../search/run.js';
import { CERTIFY_RULES, validateOptions } from './validate.js';
import { budgetFor } from '../proof/format/allowance.js';

/** `gap` is the one within which the stored point is called optimal. */
export type VerifyOptions = Pick<CertifyOptions, 'gap'>;

/** Checks a certificate against a problem in exact arithmetic, with no solver, and evaluates the point stored in it. */
export async function verify(problem: Problem, certificate: Certificate, options: VerifyOptions = {}): Promise<Result> {
  validateOptions(options, { gap: CERTIFY_RULES.gap });
  const valid = validateCertificate(certificate, 'verify');
  const { gap } = options;
  return Run.of(problem, {}, async (run) => {
    let checker: Checker;
    try {
      checker = await run.clock.time('check', () => checkSteps(run, valid));
    } catch (error) {
      if (!(error instanceof Rejection)) throw error;
      run.notes.push(`The certificate is no proof for this problem: ${error.message}.`);
      return { ...resultOf(run), status: 'rejected' };
    }
    // The verdict is reached in the run's own units, so that a certificate cannot choose what counts as small.
    const unit = run.model.units?.objective ?? 1;
    run.bound.follow({ bound: inUnit(checker.bound, checker.model, unit, 'lower') });
    const { box } = checker.model === run.model ? checker : new Checker(run.model);
    const stored = valid.point && offerPoint(run, valid.point);
    return { ...resultOf(run, new GapTarget(run, box, gap)), ...stored };
  });
}

async function checkSteps({ stated, clock }: Run, certificate: Certificate): Promise<Checker> {
  const model = inStoredUnits(stated, certificate.units);
  const checker = new Checker(model);
  const budget = budgetFor(model, certificate);
  for (const step of budget.run(() => decodeSteps(model, certificate))) {
    await clock.budget.mayContinue();
    budget.run(() => checker.accept(step));
  }
  if (checker.bound === -Infinity) throw new Rejection('no step of it bounds the objective');
  return checker;
}

/** Offers the stored point to the incumbent, or warns why not. The result shows the point either way. */
function offerPoint(run: Run, values: NamedPoint): Pick<Result, 'point' | 'maxViolation'> {
  const { model } = run;
  const point = numberPoint(model, values);
  const [objective, violation] = [objectiveAt(model, point), maxViolation(model, point)];
  const flaw = flawOf(model, values, point);
  if (flaw !== undefined) run.warnings.push(`The stored point ${flaw}.`);
  else if (run.bound.value === Infinity)
    run.warnings.push('The stored point meets the constraints within the tolerance, but no point meets them exactly.');
  else run.incumbent.offer({ point, objective, maxViolation: violation });
  return { point: values, maxViolation: finiteOrNull(statedViolation(model, point)) };
}

/** Why a point gives no bound, if it gives none. */
function flawOf(model: Model, values: NamedPoint, point: Point): string | undefined {
  const objective = statedValue(model, objectiveAt(model, point));
  const missing = model.names.find((name) => !Object.hasOwn(values, name));
  if (missing !== undefined) return `has no value for the variable ${missing}`;
  if (!Number.isFinite(objective)) return 'has a cost that overflows';
  if (isFeasible(model, point)) return undefined;
  return `costs ${objective}, but is not feasible: it violates a constraint by ${statedViolation(model, point).toPrecision(2)}`;
}
