import { hasConverged } from '../conic/choice.js';
import { isConicProgram, type ConicProgram } from '../conic/program.js';
import { solveLocal } from '../local/index.js';
import { compile } from '../problem/compile.js';
import { DEFAULT_GAP, finiteOrNull, gapUnit } from '../problem/gap.js';
import { isFeasible } from '../problem/feasibility.js';
import { namePoint } from '../problem/named.js';
import { expectProblem, type Problem } from '../problem/problem.js';
import { statedValue } from '../problem/units/stated.js';
import type { Certificate } from '../proof/format/encoding.js';
import { Ledger } from '../prover/ledger.js';
import { noBound, type ClaimedBound } from '../prover/relaxation-bound.js';
import { Plan } from '../relaxation/plan.js';
import { refuseUnboundedIntegers, requestFor } from '../relaxation/request.js';
import { InputError } from '../runtime/errors.js';
import type { ThreadHost } from '../runtime/worker-pool.js';
import { solveAndProve, type Attempt } from '../search/attempt.js';
import { contradicts, WITHDRAWN } from '../search/best-bound.js';
import { AutomaticOrders, DEFAULT_RAISING_SECONDS } from '../search/orders/automatic.js';
import { Run } from '../search/run.js';
import { boundProgram } from './bound-program.js';
import { solverFor, solverFromSolution } from './bound-solver.js';
import { momentsOf, multipliersOf, type Moments, type Multiplier } from './duals.js';
import { ABSENT, deferred, deferredCertificate, withExtras } from './extras.js';
import { findMinimizers } from './minimizers.js';
import type { BoundOptions, RelaxationOptions } from './options.js';
import { resultOf } from './outcome.js';
import type { Result } from './result.js';
import { buildWithinMemory, describePlan, describeRelaxation } from './sizing.js';
import { convergenceWarnings, summarizeSolver } from './solver-summary.js';
import { BOUND_RULES, RELAXATION_RULES, validateOptions } from './validate.js';

/** The extra properties are computed on first use and are not part of the JSON. */
export interface BoundResult extends Result {
  readonly certificate: Certificate | null;
  readonly moments: Moments | null;
  readonly multipliers: readonly Multiplier[] | null;
}

const DIVERGED = noBound(
  'The relaxation may be unbounded. A bound on every variable, or a higher order, would settle it.',
);

const NO_EXTRAS = { certificate: ABSENT, moments: ABSENT, multipliers: ABSENT };

/** One relaxation, exactly as asked, and its bound. */
export function bound(problem: Problem | ConicProgram, options: BoundOptions = {}): Promise<BoundResult> {
  return boundOn(undefined, problem, options);
}

/** @internal `bound` with a platform's threads. */
export async function boundOn(
  host: ThreadHost | undefined,
  problem: Problem | ConicProgram,
  options: BoundOptions,
): Promise<BoundResult> {
  validateOptions(options, BOUND_RULES);
  const settings = { ...options };
  if (isConicProgram(problem)) return withExtras(await boundProgram(host, problem, settings), NO_EXTRAS);
  const isAutomatic = [options.order].flat().join() === 'auto';
  refuseClashes(options, isAutomatic);
  // `convert` writes the relaxation in the user's units.
  const keepsUnits = options.fromSolution !== undefined;
  const fixed = isAutomatic ? { ...settings, order: undefined } : settings;
  return Run.of(problem, { ...settings, host, keepsUnits }, (run) => boundProblem(run, fixed, isAutomatic));
}

function refuseClashes({ fromSolution, dryRun, solver, tolerance }: BoundOptions, isAutomatic: boolean): void {
  if (isAutomatic && dryRun) throw new InputError('the order auto must solve to choose, so it has no dry run');
  if (fromSolution !== undefined && (isAutomatic || dryRun || solver !== undefined || tolerance !== undefined))
    throw new InputError(
      'a given solution takes the place of a solve: it goes with no solver, tolerance, dry run or order auto',
    );
}

async function boundProblem(run: Run, options: BoundOptions, isAutomatic: boolean): Promise<BoundResult> {
  const { model, clock } = run;
  const ledger = await clock.time('check', () => Ledger.of(model));
  const { box } = ledger.checker;
  refuseUnboundedIntegers(model, box);
  if (options.dryRun) {
    const relaxation = describePlan(new Plan(model, requestFor(model, box, options)));
    return withExtras({ ...resultOf(run), relaxation }, NO_EXTRAS);
  }

  run.report('building the relaxation');
  const relaxation = await clock.time('relax', () => buildWithinMemory(model, box, options));
  if (ledger.bound === Infinity) {
    run.bound.follow(ledger);
    return withExtras(resultOf(run), { ...NO_EXTRAS, certificate: deferredCertificate(model, ledger.steps) });
  }
  const own = await solverFor(options, run.helpers, (value) => statedValue(model, value));
  const { fromSolution, timeLimit } = options;
  const solver =
    fromSolution === undefined ? own : await solverFromSolution(fromSolution, relaxation.program, model.sense, own);
  const first = await solveAndProve(run, ledger, { relaxation, solver, budget: clock.budget });
  const budget = clock.budget.atMost(timeLimit ?? DEFAULT_RAISING_SECONDS);
  const { attempt, ...chosen } = isAutomatic
    ? await new AutomaticOrders(run, ledger, options, solver).raiseFrom(first, budget)
    : { attempt: first };
  const result = { ...(await conclude(run, ledger, attempt)), ...chosen };
  const hasValue = result.relaxationValue !== null;
  return withExtras(result, {
    certificate: result.verified ? deferredCertificate(model, ledger.steps) : ABSENT,
    moments: hasValue ? deferred(momentsOf, model, attempt.relaxation, attempt.solution.x) : ABSENT,
    multipliers: hasValue ? deferred(multipliersOf, model, attempt.relaxation, attempt.solution) : ABSENT,
  });
}

async function conclude(run: Run, ledger: Ledger, attempt: Attempt): Promise<Result> {
  const { model, clock } = run;
  const { solution, solver, relaxation } = attempt;
  const claim = mayBeUnbounded(attempt) ? DIVERGED : await challenge(run, attempt.claim);
  if (claim.verified) run.bound.follow(ledger);
  else run.bound.weigh(claim);
  const isSolved = hasConverged(solution) && Number.isFinite(claim.bound);
  // The variables' box can prove more than a weak relaxation does, and then orders could not be compared.
  if (isSolved) run.bound.capAt(solution.value);
  run.notes.push(...claim.notes);
  run.warnings.push(...convergenceWarnings(solver, solution));
  const minimizers = isSolved ? await clock.time('extract', () => findMinimizers(model, attempt, clock.budget)) : [];
  const hasValue = claim.bound < Infinity && claim !== DIVERGED && (isSolved || solution.iterations > 0);
  return {
    ...resultOf(run),
    ...(solution.status === 'unbounded' && claim.bound === -Infinity && { status: 'unbounded' }),
    relaxationValue: hasValue ? finiteOrNull(statedValue(model, solution.value)) : null,
    minimizers: minimizers.length === 0 ? null : minimizers.map((point) => namePoint(model, point)),
    relaxation: describeRelaxation(relaxation),
    solver: summarizeSolver(solver, solution),
  };
}

/** A bound that has no proof stands only if the local solver cannot beat it. */
async function challenge({ model, clock }: Run, claim: ClaimedBound): Promise<ClaimedBound> {
  if (claim.verified || claim.bound === -Infinity) return claim;
  const found = await clock.time('local', () => solveLocal(model, { budget: clock.budget }));
  return isFeasible(model, found.point) && contradicts(found.objective, claim.bound) ? WITHDRAWN : claim;
}

/**
 * A relaxation can be unbounded with no ray to show it, and then the solver just breaks down. Some bound on the
 * problem may still be provable, but it would not be this relaxation's.
 */
function mayBeUnbounded({ solution: { status, safeBound, value }, claim }: Attempt): boolean {
  const hasBrokenDown = status === 'numerical-failure' || status === 'iteration-limit';
  const isConfirmed = claim.bound === Infinity || Math.abs(value - claim.bound) <= DEFAULT_GAP * gapUnit(value);
  return hasBrokenDown && safeBound === -Infinity && !isConfirmed;
}

/** The conic program that `bound` would solve. It minimises: for a maximising problem, the negated objective. */
export function relax(problem: Problem, options: RelaxationOptions = {}): ConicProgram {
  validateOptions(options, RELAXATION_RULES);
  const model = compile(expectProblem(problem));
  return buildWithinMemory(model, Ledger.of(model).checker.box, options).program;
}
