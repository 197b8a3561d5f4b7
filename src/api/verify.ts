import type { Model } from '../problem/model.js';
import { expectProblem, type Problem } from '../problem/problem.js';
import { inLonghand } from '../problem/shorthand.js';
import { inUnit } from '../problem/units/stated.js';
import { Checker, Rejection } from '../proof/checker.js';
import { validateCertificate, type Certificate } from '../proof/format/encoding-schema.js';
import { decodeSteps } from '../proof/format/encoding.js';
import { inStoredUnits } from '../proof/format/units.js';
import type { Leeway } from '../proof/rules/claims.js';
import type { Step } from '../proof/rules/table.js';
import type { Budget } from '../runtime/budget.js';
import type { CertifyOptions } from './options.js';
import { resultOf } from './outcome.js';
import type { Result } from './result.js';
import { offerBarePoint, offerProvedPoint } from './stored-point.js';
import { GapTarget } from '../search/gap-target.js';
import { Run } from '../search/run.js';
import { CERTIFY_RULES, validateOptions } from './validate.js';
import { budgetFor } from '../proof/format/allowance.js';

const CUTOFF_SLACK = 2 ** -27;
/** What the claims of version 1 may lose over its rounds. No soundness rests on it. */
const DRIFT: Leeway = { objective: 2 ** -24, fact: 2 ** -16 };

/** `gap` is the one within which the stored point is called optimal. */
export type VerifyOptions = Pick<CertifyOptions, 'gap'>;

/** Checks a certificate against a problem in exact arithmetic, with no solver, and evaluates the point stored in it. */
export async function verify(problem: Problem, certificate: Certificate, options: VerifyOptions = {}): Promise<Result> {
  validateOptions(options, { gap: CERTIFY_RULES.gap });
  const valid = validateCertificate(certificate, 'verify');
  const { gap } = options;
  const cited = valid.version === 1 ? inLonghand(expectProblem(problem)) : problem;
  return Run.of(cited, {}, async (run) => {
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
  const budget = budgetFor(model, certificate);
  const steps = budget.run(() => decodeSteps(model, certificate));
  const check = async (checker: Checker, proof: readonly Step[]): Promise<Checker> => {
    for (const step of proof) {
      await time.mayContinue();
      budget.run(() => checker.accept(step));
    }
    if (checker.bound === -Infinity) throw new Rejection('no step of it bounds the objective');
    return checker;
  };
  try {
    return await check(new Checker(model), steps);
  } catch (first) {
    if (!(first instanceof Rejection) || certificate.version !== 1) throw first;
    budget.kept = 0;
    return check(new Checker(model, DRIFT), withLowerCutoffs(steps)).catch((second: unknown) => {
      throw second instanceof Rejection ? first : second;
    });
  }
}

/**
 * Version 1 was proved for rounded numbers, and each round of tightening magnifies what the round before has lost to
 * that. A lower cut-off gives every step that cites it some slack, which stops the growth.
 */
function withLowerCutoffs(steps: readonly Step[]): Step[] {
  const lowered = (value: number): number => value * (1 - Math.sign(value) * CUTOFF_SLACK);
  return steps.map((step): Step => {
    if (step.rule === 'cutoff') return { ...step, value: lowered(step.value) };
    if (step.rule !== 'branch') return step;
    const [first, second] = step.cases.map(({ id, steps: inner }) => ({ id, steps: withLowerCutoffs(inner) }));
    return { ...step, bound: lowered(step.bound), cases: [first, second] };
  });
}
