import { FEASIBILITY_TOLERANCE, maxViolation, objectiveAt, type Model } from '../problem/model.js';
import { numberPoint } from '../problem/named.js';
import type { Problem } from '../problem/problem.js';
import type { NamedPoint } from '../problem/view.js';
import { Checker, Rejection } from '../proof/checker.js';
import { validateCertificate, type Certificate } from '../proof/format/encoding-schema.js';
import { decodeSteps } from '../proof/format/encoding.js';
import { bracket, DEFAULT_GAP, finiteOrNull } from '../problem/gap.js';
import { cancellationAt, cancellationWarning } from './cancellation.js';
import type { CertifyOptions } from './options.js';
import { resultOf } from './outcome.js';
import type { Result } from './result.js';
import { Run } from './run.js';
import { CERTIFY_RULES, validateOptions } from './validate.js';

/** `gap` is the one within which the stored point is called optimal. */
export type VerifyOptions = Pick<CertifyOptions, 'gap'>;

/** Checks a certificate against a problem in exact arithmetic, with no solver, and evaluates the point stored in it. */
export async function verify(problem: Problem, certificate: Certificate, options: VerifyOptions = {}): Promise<Result> {
  validateOptions(options, { gap: CERTIFY_RULES.gap });
  const valid = validateCertificate(certificate, 'verify');
  const run = await Run.start(problem, {});
  try {
    run.bound = await run.clock.time('check', () => provedBound(run, valid));
  } catch (error) {
    if (!(error instanceof Rejection)) throw error;
    run.notes.push(`The certificate is no proof for this problem: ${error.message}.`);
    return { ...resultOf(run), status: 'rejected' };
  }
  const result = { ...resultOf(run), verified: true };
  return valid.point === null ? result : withPoint(result, run, valid.point, options.gap ?? DEFAULT_GAP);
}

async function provedBound({ model, clock }: Run, certificate: Certificate): Promise<number> {
  const checker = new Checker(model);
  for (const step of decodeSteps(model, certificate)) {
    await clock.budget.mayContinue();
    checker.accept(step);
  }
  if (checker.bound === -Infinity) throw new Rejection('no step of it bounds the objective');
  return checker.bound;
}

function withPoint(result: Result, { model, bound }: Run, values: NamedPoint, closedGap: number): Result {
  const point = numberPoint(model, values);
  const [objective, violation] = [objectiveAt(model, point), maxViolation(model, point)];
  const evaluated = { ...result, point: values, maxViolation: finiteOrNull(violation) };
  const flaw = flawOf(model, values, objective, violation);
  if (flaw !== undefined) return { ...evaluated, warnings: [...result.warnings, `The stored point ${flaw}.`] };
  if (bound === Infinity) {
    const warning = 'The stored point meets the constraints within the tolerance, but no point meets them exactly.';
    return { ...evaluated, warnings: [...result.warnings, warning] };
  }
  const doubt = cancellationAt(model, point, objective);
  const ends = bracket(model.sense, bound - doubt, objective + doubt);
  const warnings = doubt > 0 ? [...result.warnings, cancellationWarning(doubt)] : result.warnings;
  return { ...evaluated, ...ends, warnings, status: (ends.gap ?? Infinity) <= closedGap ? 'optimal' : 'bounded' };
}

/** Why a point gives no bound, if it gives none. */
function flawOf(model: Model, values: NamedPoint, objective: number, violation: number): string | undefined {
  const missing = model.names.find((name) => !Object.hasOwn(values, name));
  if (missing !== undefined) return `has no value for the variable ${missing}`;
  if (!Number.isFinite(objective)) return 'has a cost that overflows';
  if (violation <= FEASIBILITY_TOLERANCE) return undefined;
  return `costs ${model.sense * objective}, but is not feasible: it violates a constraint by ${violation.toPrecision(2)}`;
}
