import type { ConicProgram } from '../conic/program.js';
import { compile } from '../problem/compile.js';
import { namePoint } from '../problem/named.js';
import { Problem } from '../problem/problem.js';
import { encodeCertificate, type Certificate } from '../proof/format/encoding.js';
import { pruneSteps } from '../proof/format/prune.js';
import { suggestPoint } from '../relaxation/extraction/index.js';
import { combinationOf } from '../relaxation/multipliers.js';
import { Plan } from '../relaxation/plan.js';
import { momentSource } from '../relaxation/pseudo-moments.js';
import { boundProgram } from './bound-program.js';
import { DEFAULT_GAP, finiteOrNull, gapUnit } from '../problem/gap.js';
import { momentsOf, multipliersOf, type Moments, type Multiplier } from './duals.js';
import { Ledger } from '../prover/ledger.js';
import { findMinimizers } from './minimizers.js';
import type { BoundOptions, RelaxationOptions } from './options.js';
import { resultOf, withHidden } from './outcome.js';
import type { RelaxationBound } from '../prover/relaxation-bound.js';
import { challenge, solveAndProve, type Attempt } from '../search/attempt.js';
import { refuseUnboundedIntegers, requestFor } from '../relaxation/request.js';
import type { Result } from './result.js';
import { Run } from './run.js';
import { buildWithinMemory, describePlan, describeRelaxation } from './sizing.js';
import { convergenceWarnings, createSolver, hasConverged, summarizeSolver } from '../conic/choice.js';
import { BOUND_RULES, RELAXATION_RULES, validateOptions } from './validate.js';

/** The extra properties are computed on first use and are not part of the JSON. */
export interface BoundResult extends Result {
  readonly certificate: Certificate | null;
  readonly moments: Moments | null;
  readonly multipliers: readonly Multiplier[] | null;
}

const DIVERGED: RelaxationBound = {
  bound: -Infinity,
  verified: false,
  notes: ['The relaxation may be unbounded. A bound on every variable, or a higher order, would settle it.'],
};

const NO_EXTRAS = { certificate: () => null, moments: () => null, multipliers: () => null };

/** One relaxation, exactly as asked, and its bound. */
export async function bound(problem: Problem | ConicProgram, options: BoundOptions = {}): Promise<BoundResult> {
  validateOptions(options, BOUND_RULES);
  if (!(problem instanceof Problem)) return withHidden(await boundProgram(problem, options), NO_EXTRAS);
  const run = await Run.start(problem, options);
  const { model, clock } = run;
  const ledger = await clock.time('check', () => Ledger.of(model));
  const { box } = ledger.checker;
  refuseUnboundedIntegers(model, box);
  if (options.dryRun) {
    const relaxation = describePlan(new Plan(model, requestFor(model, box, options)));
    return withHidden({ ...resultOf(run), relaxation }, NO_EXTRAS);
  }

  run.report('building the relaxation');
  const relaxation = await clock.time('relax', () => buildWithinMemory(model, box, options));
  const certificate = (): Certificate => encodeCertificate(model, pruneSteps(ledger.steps), undefined);
  if (ledger.bound === Infinity) {
    run.bound = Infinity;
    return withHidden({ ...resultOf(run), verified: true }, { ...NO_EXTRAS, certificate });
  }
  const solver = await createSolver(options.solver);
  const attempt = await solveAndProve(run, ledger, { relaxation, solver, budget: clock.budget });
  const result = await conclude(run, attempt);
  const hasValue = result.relaxationValue !== null;
  return withHidden(result, {
    certificate: () => (result.verified ? certificate() : null),
    moments: () => (hasValue ? momentsOf(model, attempt) : null),
    multipliers: () =>
      hasValue ? multipliersOf(model, combinationOf(relaxation, model.objective, attempt.solution)) : null,
  });
}

async function conclude(run: Run, attempt: Attempt): Promise<Result> {
  const { model, clock } = run;
  const { solution, solver, relaxation } = attempt;
  const verdict = mayBeUnbounded(attempt) ? DIVERGED : await challenge(run, attempt.verdict);
  const isSolved = hasConverged(solution) && Number.isFinite(verdict.bound);
  // The variables' box can prove more than a weak relaxation does, and then orders could not be compared.
  run.bound = isSolved ? Math.min(verdict.bound, solution.value) : verdict.bound;
  run.notes.push(...verdict.notes);
  run.warnings.push(...convergenceWarnings(solver, solution));
  const minimizers = isSolved ? await clock.time('extract', () => findMinimizers(model, attempt, clock.budget)) : [];
  const hasValue = run.bound < Infinity && verdict !== DIVERGED && (isSolved || solution.iterations > 0);
  const near = Number.isFinite(run.bound) ? suggestPoint(momentSource(relaxation, solution.x)) : undefined;
  return {
    ...resultOf(run, { near }),
    ...(solution.status === 'unbounded' && run.bound === -Infinity && { status: 'unbounded' }),
    verified: verdict.verified,
    relaxationValue: hasValue ? finiteOrNull(model.sense * solution.value) : null,
    minimizers: minimizers.length === 0 ? null : minimizers.map((point) => namePoint(model, point)),
    relaxation: describeRelaxation(relaxation),
    solver: summarizeSolver(solver, solution),
  };
}

/**
 * A relaxation can be unbounded with no ray to show it, and then the solver just breaks down. Some bound on the
 * problem may still be provable, but it would not be this relaxation's.
 */
function mayBeUnbounded({ solution: { status, safeBound, value }, verdict }: Attempt): boolean {
  const hasBrokenDown = status === 'numerical-failure' || status === 'iteration-limit';
  const isConfirmed = verdict.bound === Infinity || Math.abs(value - verdict.bound) <= DEFAULT_GAP * gapUnit(value);
  return hasBrokenDown && safeBound === -Infinity && !isConfirmed;
}

/** The conic program that `bound` would solve. It minimises: for a maximising problem, the negated objective. */
export function relax(problem: Problem, options: RelaxationOptions = {}): ConicProgram {
  validateOptions(options, RELAXATION_RULES);
  const model = compile(problem);
  return buildWithinMemory(model, Ledger.of(model).checker.box, options).program;
}
