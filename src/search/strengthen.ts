import type { Budget } from '../runtime/budget.js';
import { gapUnit } from '../problem/gap.js';
import type { FirstBound } from './first-bound.js';
import { isInGroups } from './groups.js';
import type { Search } from './search.js';
import { BranchAndBound } from './tree/branch-and-bound.js';
import { Patching } from './orders/patches.js';
import { RaiseAll } from './orders/raise-all.js';
import { relaxNode } from './strengthener.js';
import { Restarts } from './heuristics/random-starts.js';
import { Schedule } from './schedule.js';
import { SearchNode } from './node.js';
import { BoundTightening } from './tightening/bound-tightening.js';

/** Solves with the cuts alone, each admitting what the last one violated. */
const CUT_SOLVES = 2;

/** A point that is better by this share of the gap lies elsewhere, and the pairs' ratios are taken from it anew. */
const FRESH_START_SHARE = 0.2;

/** The gain credited for a first finite gap. */
const FIRST_GAP_GAIN = 1;

/** Narrows the gap until it is closed, the budget is spent, or no remedy is left. */
export async function strengthen(search: Search, first: FirstBound, budget: Budget): Promise<void> {
  let hasMoved = true;
  while (hasMoved && !search.isClosed && !budget.isSpent) hasMoved = await strengthenAround(search, first, budget);
}

/** Works around the present best point. Returns true if it stops because a much better one has turned up. */
async function strengthenAround(search: Search, first: FirstBound, budget: Budget): Promise<boolean> {
  const { run } = search;
  const centre = run.incumbent;
  const scope = SearchNode.root(search.ledger, first.attempt, centre < Infinity ? run.local!.point : undefined);
  await addCuts(search, scope, budget);
  const branching = new BranchAndBound(search, scope);
  const schedule = new Schedule([
    new BoundTightening(search, scope),
    new RaiseAll(search, scope, isInGroups(run.model, first.groups)),
    new Patching(search, scope),
    new Restarts(search),
    branching,
  ]);

  const gapAt = (bound: number): number => (run.incumbent - bound) / gapUnit(run.incumbent);
  const hasMoved = (): boolean => centre - run.incumbent > FRESH_START_SHARE * (run.incumbent - search.verdict.bound);
  while (!search.isClosed && !hasMoved()) {
    if (search.ledger.isFull) {
      run.notes.push('The strengthening ended early: its proof has reached the size limit of a certificate.');
      break;
    }
    scope.cutOffAt(search.goal);
    const [gap, began] = [gapAt(search.verdict.bound), run.clock.elapsed];
    const slice = budget.atMost(budget.secondsLeft - search.ledger.bytes * (search.options.secondsPerProofByte ?? 0));
    const remedy = schedule.next(slice.secondsLeft, Math.log(gap / search.closedGap));
    if (remedy === undefined) break;
    const { detail, progress } = await remedy.apply(slice);
    search.record(remedy.action, detail);
    const [before, after] = progress
      ? [gapAt(progress.before), gapAt(progress.after)]
      : [gap, gapAt(search.verdict.bound)];
    schedule.observe(remedy, gainBetween(before, after), run.clock.elapsed - began);
  }
  branching.finish();
  return hasMoved();
}

async function addCuts(search: Search, scope: SearchNode, budget: Budget): Promise<void> {
  scope.cutOffAt(search.goal);
  scope.admit(scope.mean);
  for (let solve = 0; solve < CUT_SOLVES && !search.isClosed && !budget.isSpent; solve++) {
    const cuts = scope.pool.facts.filter(({ id }) => id >= 0).length;
    const violated = await relaxNode(search, scope, budget);
    search.record('cuts', `${cuts} cuts`);
    if (violated === 0) return;
  }
}

function gainBetween(before: number, after: number): number {
  if (!Number.isFinite(after)) return 0;
  return Number.isFinite(before) ? Math.max(0, Math.log(before / Math.max(after, Number.EPSILON))) : FIRST_GAP_GAIN;
}
