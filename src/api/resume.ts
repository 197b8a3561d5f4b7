// The option `from`: a run that starts where an earlier certificate ends.
import type { Point } from '../algebra/terms.js';
import { solveLocal } from '../local/index.js';
import { maxViolation, objectiveAt, type Model } from '../problem/model.js';
import { numberPoint } from '../problem/named.js';
import { Rejection } from '../proof/checker.js';
import { validateCertificate, type Certificate } from '../proof/format/encoding-schema.js';
import { encodeUnits, inStoredUnits } from '../proof/format/units.js';
import { Ledger } from '../prover/ledger.js';
import { Budget } from '../runtime/budget.js';
import { InputError } from '../runtime/errors.js';
import { admit } from '../search/admission.js';
import type { Run } from '../search/run.js';
import type { Search } from '../search/search.js';
import { offerProvedPoint } from './stored-point.js';
import { checkCertificate } from './verify.js';

/** Two costs within this share belong to the same optimum. */
const SAME_VALUE = 1e-6;

/** The point's multipliers get this long even when the time is up. */
const GRACE_SECONDS = 1;

/** An earlier proof, which becomes the start of a run's own. */
export class Resumption {
  private readonly certificate: Certificate;

  constructor(
    given: Certificate,
    private readonly name = 'the certificate to go on from',
  ) {
    this.certificate = validateCertificate(given, 'from');
  }

  /** New steps can cite the earlier ones only in the same units. `natural` is in those that a run would choose. */
  modelFor(stated: Model, natural: Model): Model {
    const { units } = this.certificate;
    if (JSON.stringify(units) === JSON.stringify(encodeUnits(natural).units)) return natural;
    try {
      return inStoredUnits(stated, units);
    } catch (error) {
      throw this.refusal(error);
    }
  }

  /** Checks every step, even past the time limit: the run must not end with less than it was given. */
  async check({ model, clock }: Run): Promise<Ledger> {
    try {
      return Ledger.after(await checkCertificate(model, this.certificate, clock.budget));
    } catch (error) {
      throw this.refusal(error);
    }
  }

  /** Hands the search the earlier steps and point. */
  async offerTo(search: Search): Promise<void> {
    const { run, ledger } = search;
    search.earlierSteps = [...ledger.steps];
    const point = this.storedPoint(run.model);
    if (point !== undefined) await offerWithMultipliers(search, point);
    offerProvedPoint(run, ledger.checker);
    search.record('resume', 'the earlier proof');
  }

  private refusal(error: unknown): unknown {
    if (!(error instanceof Rejection)) return error;
    return new InputError(`${this.name} is no proof for this problem: ${error.message}`);
  }

  private storedPoint(model: Model): Point | undefined {
    const point = this.certificate.point && numberPoint(model, this.certificate.point);
    return point?.every(Number.isFinite) ? point : undefined;
  }
}

/** A certificate has no multipliers. They aim the search and give the prices, so the local solver finds them again. */
async function offerWithMultipliers({ run, ledger, options }: Search, point: Point): Promise<void> {
  const { model, clock, incumbent } = run;
  const budget = clock.budget.secondsLeft > GRACE_SECONDS ? clock.budget : new Budget(GRACE_SECONDS);
  const settings = { from: point, starts: 1, form: options.form, budget };
  const solved = await clock.time('local', () => solveLocal(model, settings));
  const isSame = (cost: number): boolean =>
    solved.status === 'local-optimum' && Math.abs(solved.objective - cost) <= SAME_VALUE * Math.abs(cost);
  offerProvedPoint(run, ledger.checker, isSame(ledger.checker.attained) ? solved.multipliers : undefined);
  if (solved.status === 'local-optimum') await admit(run, ledger, solved);
  const objective = objectiveAt(model, point);
  if (objective < incumbent.value && !isSame(objective))
    await admit(run, ledger, { point, objective, maxViolation: maxViolation(model, point) });
}
