import type { Budget } from '../runtime/budget.js';
import { encloseFreeVariables } from './enclosure.js';
import type { FirstBound } from './first-bound.js';
import { Inheritance } from './inheritance.js';
import type { Search } from './search.js';
import { relaxNode, type LastingStrengthener, type Strengthener } from './strengthener.js';
import { Schedule } from './schedule.js';
import { SearchNode } from './node.js';

/** Solves with the cuts alone, each admitting what the last one violated. */
const CUT_SOLVES = 2;

/** While a lasting strengthener has work, those solves are made only if one takes less than this share of the time. */
const CUT_SHARE = 0.03;

/** The share of the time that may go into a ball around the variables without bounds. */
const BALL_SHARE = 0.1;

/** A point that is better by this share of the gap lies elsewhere, and the pairs' ratios are taken from it anew. */
const FRESH_START_SHARE = 0.2;

/** The gain credited for a first finite gap. */
const FIRST_GAP_GAIN = 1;

/** The share of the time that the lasting strengtheners have first: they often close a gap before the others have begun. */
const OPENING_SHARE = 0.04;

/** While a lasting strengthener has work, another's round ends at this many times its prediction, or this share of the time. */
const OVERRUN = { factor: 4, share: 0.3 };

/** A bound this share of the allowed gap below the goal still closes it. */
const CUTOFF_SLACK = 0.01;

/** Narrows the gap until it is closed, the budget is spent, or no strengthener is left. */
export async function strengthen(search: Search, first: FirstBound, budget: Budget): Promise<void> {
  const lasting = search.plugIns.lasting.map((Kind) => new Kind(search));
  const firstSeconds = search.run.clock.seconds.solve ?? 0;
  const opening = budget.atMost(OPENING_SHARE * budget.secondsLeft);
  await takeRounds(search, { strengtheners: [], lasting }, budget, () => opening.isSpent);
  let hasMoved = true;
  while (hasMoved && !search.isClosed && !budget.isSpent)
    hasMoved = await strengthenAround(search, { ...first, seconds: firstSeconds }, lasting, budget);
  for (const strengthener of lasting) strengthener.finish();
}

/** Works around the present best point. Returns true if it stops because a much better one has turned up. */
async function strengthenAround(
  search: Search,
  first: FirstBound & { readonly seconds: number },
  lasting: readonly LastingStrengthener[],
  budget: Budget,
): Promise<boolean> {
  const { run } = search;
  const centre = run.incumbent.value;
  const node = SearchNode.root(search.ledger, first, run.incumbent.solution, search.plugIns, inherit(search));
  search.ranges = node.ranges;
  node.cutOffAt(search.target.goal);
  await encloseFreeVariables(node, budget.atMost(BALL_SHARE * budget.secondsLeft));
  for (const strengthener of lasting) strengthener.learnFrom?.(node);
  node.secondsPerSolve = first.seconds;
  const slice = lessReserve(search, lasting, budget);
  const hasRival = lasting.some((strengthener) => strengthener.predictSeconds() < Infinity);
  await addCuts(search, node, slice, hasRival ? CUT_SHARE * slice.secondsLeft : Infinity);
  const strengtheners = search.plugIns.strengtheners.map((Kind) => new Kind(search, node));
  const hasMoved = (): boolean =>
    centre - run.incumbent.value > FRESH_START_SHARE * (run.incumbent.value - run.bound.value);
  await takeRounds(search, { strengtheners, lasting, node }, budget, hasMoved);
  for (const strengthener of strengtheners) strengthener.finish?.();
  return hasMoved();
}

/** Only the first root inherits: a later one lies around another point. */
function inherit({ earlierSteps, ranges, target, run }: Search): Inheritance | undefined {
  if (earlierSteps.length === 0 || ranges !== undefined) return undefined;
  const inheritance = new Inheritance(earlierSteps, target.goal - CUTOFF_SLACK * target.allowance);
  if (inheritance.hasLostLimits)
    run.notes.push('Limits of the earlier proof were made for a wider gap than this one, and cannot be used.');
  return inheritance;
}

interface Team {
  readonly strengtheners: readonly Strengthener[];
  readonly lasting: readonly LastingStrengthener[];
  /** What the strengtheners that do not last work on. */
  readonly node?: SearchNode;
}

async function takeRounds(search: Search, team: Team, budget: Budget, isOver: () => boolean): Promise<void> {
  const { run } = search;
  const schedule = new Schedule([...team.lasting, ...team.strengtheners]);
  const gapAt = (bound: number): number => run.incumbent.value - bound;
  while (!search.isClosed && !isOver()) {
    if (search.ledger.isFull) {
      if (team.node)
        run.notes.push('The strengthening ended early: its proof has reached the size limit of a certificate.');
      break;
    }
    team.node?.cutOffAt(search.target.goal);
    const [gap, began] = [gapAt(run.bound.value), run.clock.elapsed];
    const slice = lessReserve(search, team.lasting, budget);
    const strengthener = schedule.next(slice.secondsLeft, Math.log(gap / search.target.allowance));
    if (strengthener === undefined) break;
    const hasRival = team.lasting.some((other) => other !== strengthener && other.predictSeconds() < Infinity);
    const allowed = Math.max(OVERRUN.factor * strengthener.predictSeconds(), OVERRUN.share * slice.secondsLeft);
    const { detail, progress } = await strengthener.apply(hasRival ? slice.atMost(allowed) : slice);
    search.record(strengthener.action, detail);
    const [before, after] = progress ? [gapAt(progress.before), gapAt(progress.after)] : [gap, gapAt(run.bound.value)];
    schedule.observe(strengthener, gainBetween(before, after), run.clock.elapsed - began);
  }
}

/** Leaves the time to check what is kept aside, and to write the certificate. */
function lessReserve({ ledger, options }: Search, lasting: readonly LastingStrengthener[], budget: Budget): Budget {
  const bytes = lasting.reduce((sum, { pendingBytes }) => sum + pendingBytes, ledger.bytes);
  const checking = lasting.reduce((sum, { secondsToFinish }) => sum + secondsToFinish, 0);
  return budget.atMost(budget.secondsLeft - checking - bytes * (options.secondsPerProofByte ?? 0));
}

async function addCuts(search: Search, node: SearchNode, budget: Budget, longest: number): Promise<void> {
  node.admit(node.mean);
  for (let solve = 0; solve < CUT_SOLVES && !search.isClosed && !budget.isSpent; solve++) {
    if (node.secondsPerSolve > longest) return;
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
