import type { Model } from '../problem/model.js';
import type { Problem } from '../problem/problem.js';
import { inUnit } from '../problem/units/stated.js';
import { Checker, Rejection } from '../proof/checker.js';
import { validateCertificate, type Certificate } from '../proof/format/encoding-schema.js';
import { decodeSteps } from '../proof/format/encoding.js';
import { inStoredUnits } from '../proof/format/units.js';
import type { Budget } from '../runtime/budget.js';
import type { CertifyOptions } from './options.js';
import { resultOf } from './outcome.js';
import type { Result } from './result.js';
import { offerBarePoint, offerProvedPoint } from './stored-point.js';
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
      checker = await run.clock.time('check', () =>
        checkCertificate(inStoredUnits(run.stated, valid.units), valid, run.clock.budget),
      );
    } catch (error) {
      if (!(error instanceof Rejection)) throw error;
      run.notes.push(`The certificate is no proof for this problem: ${error.message}.`);
      return { ...resultOf(run), status: 'rejected' };
    }
    // The verdict is reached in the run's own units, so that a certificate cannot choose what counts as small.
    const unit = run.model.units?.objective ?? 1;
    run.bound.follow({ bound: inUnit(checker.bound, checker.model, unit, 'lower') });
    const { box } = checker.model === run.model ? checker : new Checker(run.model);
    const stored = offerProvedPoint(run, checker) || valid.point === null ? {} : await offerBarePoint(run, valid.point);
    run.incumbent.refuteBelow(run.bound.value);
    if (run.incumbent.nearest) run.notePoint();
    return { ...resultOf(run, new GapTarget(run, box, gap)), ...stored };
  });
}

/** @internal `model` is in the certificate's units. Throws a Rejection if it is no proof. */
export async function checkCertificate(model: Model, certificate: Certificate, time: Budget): Promise<Checker> {
  const checker = new Checker(model);
  const budget = budgetFor(model, certificate);
  for (const step of budget.run(() => decodeSteps(model, certificate))) {
    await time.mayContinue();
    budget.run(() => checker.accept(step));
  }
  if (checker.bound === -Infinity) throw new Rejection('no step of it bounds the objective');
  return checker;
}
