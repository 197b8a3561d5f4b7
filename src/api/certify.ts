import type { Problem } from '../problem/problem.js';
import { encodeCertificate, type Certificate } from '../proof/format/encoding.js';
import { pruneSteps } from '../proof/format/prune.js';
import { finiteOrNull } from '../problem/gap.js';
import { findFirstBound, type FirstBound } from '../search/first-bound.js';
import { Ledger } from '../prover/ledger.js';
import type { CertifyOptions } from './options.js';
import { resultOf, withHidden } from './outcome.js';
import { refuseUnboundedIntegers } from '../relaxation/request.js';
import type { Result } from './result.js';
import { Run } from './run.js';
import { Search } from '../search/search.js';
import { describeRelaxation } from './sizing.js';
import { convergenceWarnings, createSolver, hasConverged, summarizeSolver } from '../conic/choice.js';
import { sparsityOf, type Sparsity } from './sparsity.js';
import { strengthen } from '../search/strengthen.js';
import { CERTIFY_RULES, validateOptions } from './validate.js';

/** Without a time limit, how long the bound is strengthened after the first one. */
export const DEFAULT_STRENGTHENING_SECONDS = 60;

/** The extra properties are computed on first use and are not part of the JSON. */
export interface CertifyResult extends Result {
  readonly certificate: Certificate | null;
  /** @internal For the report. */
  readonly sparsity: Sparsity | null;
}

const FEASIBLE_WITHIN_TOLERANCE =
  'No point meets the constraints exactly, with their coefficients as doubles; this one meets them within the tolerance.';

/** A local solution, a proved bound and the gap between them. Strengthens the bound until the gap closes. */
export async function certify(problem: Problem, options: CertifyOptions = {}): Promise<CertifyResult> {
  validateOptions(options, CERTIFY_RULES);
  const run = await Run.start(problem, options);
  const ledger = await run.clock.time('check', () => Ledger.of(run.model));
  refuseUnboundedIntegers(run.model, ledger.checker.box);
  const search = new Search(run, ledger, await createSolver(options.solver), options);
  try {
    const first = await findFirstBound(search);
    if (first !== undefined && options.maxOrder !== 1 && !search.isClosed) {
      const { budget } = run.clock;
      await strengthen(
        search,
        first,
        options.timeLimit === undefined ? budget.atMost(DEFAULT_STRENGTHENING_SECONDS) : budget,
      );
    }
    return conclude(search, first);
  } finally {
    search.crew.dismiss();
  }
}

function conclude(search: Search, first: FirstBound | undefined): CertifyResult {
  const { run, ledger, verdict } = search;
  const hasPoint = run.incumbent < Infinity;
  run.bound = verdict.bound;
  run.notes.push(...verdict.notes);
  if (run.bound < Infinity) run.noteMissingPoint();
  else if (hasPoint) run.warnings.push(FEASIBLE_WITHIN_TOLERANCE);
  if (first !== undefined && !search.isClosed)
    run.warnings.push(...convergenceWarnings(search.solver, first.attempt.solution));

  const verified = verdict.verified && !(run.bound === Infinity && hasPoint);
  const result = {
    ...resultOf(run, { closedGap: search.closedGap }),
    ...(first && describeAttempt(search, first)),
    verified,
    rounds: search.rounds,
  };
  const certificate = (): Certificate | null =>
    verified ? encodeCertificate(run.model, pruneSteps(ledger.steps), hasPoint ? run.local!.point : undefined) : null;
  return withHidden(result, { certificate, sparsity: () => (first ? sparsityOf(run.model, first.attempt) : null) });
}

function describeAttempt({ run }: Search, { attempt }: FirstBound): Partial<Result> {
  const { relaxation, solver, solution } = attempt;
  return {
    ...(solution.status === 'unbounded' && run.bound === -Infinity && { status: 'unbounded' }),
    relaxationValue: hasConverged(solution) ? finiteOrNull(run.model.sense * solution.value) : null,
    relaxation: describeRelaxation(relaxation),
    solver: summarizeSolver(solver, solution),
  };
}
