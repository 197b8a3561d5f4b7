import type { Budget } from '../runtime/budget.js';
import { encloseFreeVariables } from './enclosure.js';
import type { FirstBound } from './first-bound.js';
import type { Search } from './search.js';
import { relaxNode } from './strengthener.js';
import { Schedule } from './schedule.js';
import { SearchNode } from './node.js';

/** Solves with the cuts alone, each admitting what the last one violated. */
const CUT_SOLVES = 2;

/** The share of the time that may go into a ball around the variables without bounds. */
const BALL_SHARE = 0.1;

/** A point that is better by this share of the gap lies elsewhere, and the pairs' ratios are taken from it anew. */
const FRESH_START_SHARE = 0.2;

/** The gain credited for a first finite gap. */
const FIRST_GAP_GAIN = 1;

/** Narrows the gap until it is closed, the budget is spent, or no strengthener is left. */
export async function strengthen(search: Search, first: FirstBound, budget: Budget): Promise<void> {
  let hasMoved = true;
  while (hasMoved && !search.isClosed && !budget.isSpent) hasMoved = await strengthenAround(search, first, budget);
}

/** Works around the present best point. Returns true if it stops because a much better one has turned up. */
async function strengthenAround(search: Search, first: FirstBound, budget: Budget): Promise<boolean> {
  const { run } = search;
  const centre = run.incumbent.value;
  const node = SearchNode.root(search.ledger, first, run.incumbent.point, search.plugIns);
  node.cutOffAt(search.target.goal);
  await encloseFreeVariables(node, budget.atMost(BALL_SHARE * budget.secondsLeft));
  await addCuts(search, node, budget);
  const strengtheners = search.plugIns.strengtheners.map((Kind) => new Kind(search, node));
  const schedule = new Schedule(strengtheners);

  const gapAt = (bound: number): number => run.incumbent.value - bound;
  const hasMoved = (): boolean =>
    centre - run.incumbent.value > FRESH_START_SHARE * (run.incumbent.value - run.bound.value);
  while (!search.isClosed && !hasMoved()) {
    if (search.ledger.isFull) {
      run.notes.push('The strengthening ended early: its proof has reached the size limit of a certificate.');
      break;
    }
    node.cutOffAt(search.target.goal);
    const [gap, began] = [gapAt(run.bound.value), run.clock.elapsed];
    const slice = budget.atMost(budget.secondsLeft - search.ledger.bytes * (search.options.secondsPerProofByte ?? 0));
    const strengthener = schedule.next(slice.secondsLeft, Math.log(gap / search.target.allowance));
    if (strengthener === undefined) break;
    const { detail, progress } = await strengthener.apply(slice);
    search.record(strengthener.action, detail);
    const [before, after] = progress ? [gapAt(progress.before), gapAt(progress.after)] : [gap, gapAt(run.bound.value)];
    schedule.observe(strengthener, gainBetween(before, after), run.clock.elapsed - began);
  }
  for (const strengthener of strengtheners) strengthener.finish?.();
  return hasMoved();
}

async function addCuts(search: Search, node: SearchNode, budget: Budget): Promise<void> {
  node.admit(node.mean);
  for (let solve = 0; solve < CUT_SOLVES && !search.isClosed && !budget.isSpent; solve++) {
    const cuts = node.pool.facts.filter(({ id }) => id >= 0).length;
    const violated = await relaxNode(search, node, budget);
    search.record('cuts', `${cuts} cuts`);
    if (violated === 0) return;
  }
}

function gainBetween(before: number, after: number): number {
  if (!Number.isFinite(after)) return 0;
  if (!Number.isFinite(before)) return FIRST_GAP_GAIN;
  return after < before ? Math.log(before / Math.max(after, Number.EPSILON * before)) || 0 : 0;
}
