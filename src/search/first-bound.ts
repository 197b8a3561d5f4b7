import { Relaxation } from '../relaxation/relaxation.js';
import type { Budget } from '../runtime/budget.js';
import { LIMITS } from '../runtime/limits.js';
import { affordablePlan, estimateBytes, largestClique } from '../relaxation/cost.js';
import { grownLimits, startingLimits } from './block-growth.js';
import type { BlockLimits } from '../relaxation/sparsity/bridges.js';
import { bindingGroups, groupsOf, isInGroups } from './groups.js';
import { NO_COMBINATION } from '../prover/ledger.js';
import { proveRelaxation } from '../prover/relaxation-bound.js';
import { solveAndProve, type Attempt } from './attempt.js';
import { requestFor } from '../relaxation/request.js';
import { quadraticOf } from './products/quadratic.js';
import type { Search } from './search.js';
import { suitsLinearTree } from './tree/linear-tree.js';

/** With more rows, a second start costs more than it is likely to gain. */
const ROWS_WORTH_MORE_STARTS = 500;

/** On a larger model, a smaller gap is seldom the point's fault. The strengthening restarts later, as time allows. */
const GAP_WORTH_A_RESTART = 0.01;

/** From some 1,500 buses on, local optima that close are rarer still, and a restart is a fifth of the run. */
const VERY_LARGE = { rows: 15_000, gapWorthARestart: 0.03 };

/** On one thread, the share of a time limit that the local solve may take before the bound has its turn. */
const LOCAL_SHARE = 0.5;

/** The same for further starts where branch and bound follows, which finds points of its own. */
const STARTS_SHARE_BEFORE_TREE = 0.04;

/** Without a time limit, what one relaxation may be expected to take. */
const LONGEST_SOLVE_SECONDS = 300;

/** The same where branch and cut follows, whose solver needs far less time for a large clique. */
const PRELUDE_SECONDS = 0.2;

/** The relaxation at the lowest orders that gave the first bound, and the groups of constraints that it holds. */
export interface FirstBound {
  readonly attempt: Attempt;
  readonly groups: ReadonlySet<string>;
}

/**
 * A local solution and, beside it, the bound of the lowest orders. Further work follows only while a gap remains: the
 * groups of constraints that bind, other starts, and larger blocks.
 */
export async function findFirstBound(search: Search): Promise<FirstBound | undefined> {
  const { run, ledger, options } = search;
  const { budget } = run.clock;
  const local = solveFromStarts(search, options.starts ?? 1);
  if (!search.local.solvesAside) await local;
  let first = await relaxGroups(search, new Set(), budget);
  if (ledger.bound === Infinity) search.workers.interrupt();
  await local;

  const isOpen = (): boolean => !search.isClosed && !budget.isSpent;
  const hasGroups = groupsOf(run.model).size > 0;
  const isSmall = run.model.rows.length <= ROWS_WORTH_MORE_STARTS;
  const leastGap = run.model.rows.length > VERY_LARGE.rows ? VERY_LARGE.gapWorthARestart : GAP_WORTH_A_RESTART;
  const deservesRestart = isSmall || (run.bracket.gap ?? Infinity) > leastGap;
  if (first !== undefined && !hasGroups && deservesRestart && isOpen())
    await search.local.restartFrom(first.attempt, budget);
  // Starts that fail take far longer than the relaxation that may prove them hopeless.
  const lacksPoint = (): boolean => run.incumbent.value === Infinity;
  const triesAllGroups = hasGroups && lacksPoint() && isOpen();
  if (triesAllGroups) first = (await relaxGroups(search, groupsOf(run.model), budget)) ?? first;
  const deservesStarts = lacksPoint() || isSmall;
  if (deservesStarts && options.starts === undefined && isOpen()) await solveFromStarts(search, undefined);
  if (hasGroups && isOpen() && !(triesAllGroups && lacksPoint()))
    first = (await relaxGroups(search, groupsThatMatter(search), budget)) ?? first;
  while (first !== undefined && isOpen()) {
    const limits = grownLimits(first.attempt, run.incumbent.value - run.bound.value);
    const next = limits && (await relaxGroups(search, first.groups, budget, limits));
    if (next === undefined) break;
    first = next;
  }
  return first;
}

/** With no number of starts, the local solver takes as many as are cheap, and more if it fails. */
async function solveFromStarts(search: Search, starts: number | undefined): Promise<void> {
  const { clock, model } = search.run;
  const { budget } = clock;
  const treeFollows = search.options.maxOrder !== 1 && suitsLinearTree(model);
  const share = starts === undefined && treeFollows ? STARTS_SHARE_BEFORE_TREE : LOCAL_SHARE;
  await search.local.findPoint(
    { starts },
    search.local.solvesAside ? budget : budget.atMost(share * budget.secondsLeft),
  );
  search.record('local', starts === 1 ? 'local solve' : 'local solves from several starts');
}

/** The groups that bind at the best point; or without a point all of them, since they may prove that there is none. */
function groupsThatMatter({ run }: Search): Set<string> {
  const multipliers = run.incumbent.solution?.multipliers;
  return multipliers ? new Set(bindingGroups(run.model, multipliers)) : groupsOf(run.model);
}

async function relaxGroups(
  search: Search,
  groups: ReadonlySet<string>,
  budget: Budget,
  blockLimits: BlockLimits | undefined = startingLimits(search.run.model),
): Promise<FirstBound | undefined> {
  const { run, ledger, solver } = search;
  const { model } = run;
  if (ledger.bound === Infinity || search.isClosed || budget.isSpent) return undefined;
  run.report('building the relaxation');
  const relaxation = await run.clock.time('relax', () => {
    const request = { ...requestFor(model, ledger.checker.box, {}, isInGroups(model, groups)), blockLimits };
    const isPrelude = search.options.maxOrder !== 1 && quadraticOf(model, request.facts, request.box)?.isWhole;
    const seconds = Math.min(budget.secondsLeft, isPrelude ? PRELUDE_SECONDS : LONGEST_SOLVE_SECONDS);
    const { plan, whole } = affordablePlan(model, request, seconds);
    if (estimateBytes(plan) > LIMITS.relaxationBytes) return undefined;
    if (!isPrelude && largestClique(plan) < largestClique(whole)) {
      run.notes.push(
        `Cliques of up to ${largestClique(whole)} variables are too large for the time or memory allowed, ` +
          `so blocks of at most ${largestClique(plan)} cover them: the bound is weaker, and true.`,
      );
    }
    return new Relaxation(plan);
  });
  if (relaxation === undefined) {
    run.warnings.push('Even the relaxation of the lowest order needs more memory than is allowed.');
    return undefined;
  }
  const attempt = await solveAndProve(run, ledger, { relaxation, solver, budget });
  run.bound.weigh(attempt.claim);
  // A relaxation can be unbounded although the variables' box bounds the objective, best with some early multipliers.
  if (attempt.solution.status === 'unbounded' && attempt.solution.safeBound > -Infinity)
    await proveRelaxation(ledger, { ...attempt, solution: { ...attempt.solution, status: 'stopped' } }, budget);
  if (run.bound.value === -Infinity) ledger.identity('objective', NO_COMBINATION);
  if (blockLimits?.grown) search.record('relax', 'relaxation with larger blocks');
  else if (groups.size === 0) search.record('relax', 'relaxation at the lowest orders');
  else search.record('groups', `relaxation with ${[...groups].join(', ')}`);
  return { attempt, groups };
}
