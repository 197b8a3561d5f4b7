import { createSolver, hasConverged } from '../conic/choice.js';
import { finiteOrNull } from '../problem/gap.js';
import { nameSolution } from '../problem/named.js';
import type { Problem } from '../problem/problem.js';
import { statedValue } from '../problem/units/stated.js';
import type { NamedSolution } from '../problem/view.js';
import type { Certificate } from '../proof/format/encoding.js';
import { Ledger } from '../prover/ledger.js';
import { refuseUnboundedIntegers } from '../relaxation/request.js';
import type { ThreadHost } from '../runtime/worker-pool.js';
import { findFirstBound, type FirstBound } from '../search/first-bound.js';
import { PLUG_INS } from '../search/plug-ins.js';
import { Run } from '../search/run.js';
import { Search, type SearchOptions } from '../search/search.js';
import { strengthen } from '../search/strengthen.js';
import { SearchWorkers } from '../search/workers.js';
import type { Judgement } from './check/judgement.js';
import { explain, type Explanation } from './explanation.js';
import { ABSENT, deferred, deferredCertificate, withExtras } from './extras.js';
import type { CertifyOptions } from './options.js';
import { resultOf } from './outcome.js';
import type { Result } from './result.js';
import { Resumption } from './resume.js';
import { describeRelaxation } from './sizing.js';
import { convergenceWarnings, summarizeSolver } from './solver-summary.js';
import { sparsityOf, type Sparsity } from './sparsity.js';
import { CERTIFY_RULES, validateOptions } from './validate.js';

/** Without a time limit, how long the bound is strengthened after the first one. */
export const DEFAULT_STRENGTHENING_SECONDS = 60;

/** The extra properties are computed on first use and are not part of the JSON. */
export interface CertifyResult extends Result {
  readonly certificate: Certificate | null;
  /** @internal For the report. */
  readonly sparsity: Sparsity | null;
  /** @internal The multipliers at the point. */
  readonly price: NamedSolution['price'] | null;
}

/** A local solution, a proved bound and the gap between them. Strengthens the bound until the gap closes. */
export function certify(problem: Problem, options: CertifyOptions = {}): Promise<CertifyResult> {
  return certifyOn(undefined, problem, options);
}

/** @internal `certify` with a platform's threads. */
export async function certifyOn(
  host: ThreadHost | undefined,
  problem: Problem,
  options: CertifyOptions,
): Promise<CertifyResult> {
  validateOptions(options, CERTIFY_RULES);
  const settings = settingsFor(host, options);
  return Run.of(problem, settings, async (run) => {
    if (run.problem.storedPoint === undefined) return closeGap(run, settings);
    const { Judgement } = await import('./check/judgement.js');
    return closeGap(run, settings, await run.clock.time('judge', () => Judgement.ofStored(run)));
  });
}

/** @internal */
export interface Settings extends CertifyOptions, SearchOptions {
  readonly earlier?: Resumption;
}

/** @internal */
export function settingsFor(host: ThreadHost | undefined, options: CertifyOptions): Settings {
  return { ...options, host, earlier: options.from && new Resumption(options.from, options.fromName) };
}

/** @internal The search ends at the `goal`: a closed gap, or the verdict on a given solution. */
export async function closeGap(
  run: Run,
  options: Settings,
  judgement?: Judgement,
  goal: 'gap' | 'verdict' = 'gap',
): Promise<CertifyResult> {
  const workers = new SearchWorkers(run.model, options, run.warnings);
  try {
    if (!run.clock.budget.isSpent) workers.prepareLocal(options.form);
    const ledger = await run.clock.time('check', async () => options.earlier?.check(run) ?? Ledger.of(run.model));
    refuseUnboundedIntegers(run.model, ledger.checker.box);
    const search = new Search(run, ledger, await createSolver(options.solver, run.helpers), options, PLUG_INS, workers);
    await options.earlier?.offerTo(search);
    const { target } = search;
    if (judgement && goal === 'verdict') search.target = judgement.targetFor(search);
    const first = await findFirstBound(search);
    await judgement?.offerTo(search);
    if (first !== undefined && options.maxOrder !== 1 && !search.isClosed) {
      const { budget } = run.clock;
      await strengthen(
        search,
        first,
        options.timeLimit === undefined ? budget.atMost(DEFAULT_STRENGTHENING_SECONDS) : budget,
      );
    }
    search.target = target;
    const explanation = await explain(search);
    // The threads end while the result is put together.
    workers.close();
    return conclude(search, first, explanation, judgement);
  } finally {
    workers.close();
  }
}

function conclude(
  search: Search,
  first: FirstBound | undefined,
  { fields, ledger }: Explanation,
  judgement?: Judgement,
): CertifyResult {
  const { run, options } = search;
  const { model, incumbent } = run;
  run.bound.followOnly(ledger);
  const { bound, notes } = run.bound.claim;
  run.notes.push(...notes);
  if (bound < Infinity) run.notePoint();
  if (first !== undefined && !search.isClosed)
    run.warnings.push(...convergenceWarnings(search.solver, first.attempt.solution));
  const described = first && describeAttempt(search, first);
  remarkOnOrder(run, options.maxOrder, described?.relaxation?.order);

  const stored = judgement?.conclude(search);
  const { solution } = incumbent;
  const result = {
    ...resultOf(run, search.target),
    ...(stored && { stored }),
    ...described,
    ...fields,
    rounds: search.rounds,
  };
  return withExtras(result, {
    certificate: result.verified
      ? deferredCertificate(model, ledger.steps, incumbent.point, search.stepsWorthKeeping)
      : ABSENT,
    price: solution?.multipliers ? deferred(priceAt, model, solution.point, solution.multipliers) : ABSENT,
    sparsity: first ? deferred(sparsityOf, model, first.attempt.relaxation, first.attempt.solution.x) : ABSENT,
  });
}

const priceAt = (...solution: Parameters<typeof nameSolution>): NamedSolution['price'] =>
  nameSolution(...solution).price;

/** Order 1 asks for the first relaxation, whatever its order, so passing that one is no cause for a warning. */
function remarkOnOrder({ notes, warnings }: Run, maxOrder = Infinity, lowest = 1): void {
  if (lowest <= maxOrder) return;
  const remark = `The highest order allowed is ${maxOrder}, but the problem's degree needs order ${lowest}, which was used.`;
  (maxOrder === 1 ? notes : warnings).push(remark);
}

function describeAttempt({ run }: Search, { attempt }: FirstBound): Partial<Result> {
  const { relaxation, solver, solution } = attempt;
  return {
    ...(solution.status === 'unbounded' && run.bound.value === -Infinity && { status: 'unbounded' }),
    relaxationValue: hasConverged(solution) ? finiteOrNull(statedValue(run.model, solution.value)) : null,
    relaxation: describeRelaxation(relaxation),
    solver: summarizeSolver(solver, solution),
  };
}
