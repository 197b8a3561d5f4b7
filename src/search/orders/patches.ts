import type { Budget } from '../../runtime/budget.js';
import type { Search } from '../search.js';
import { defectOf } from '../defects.js';
import { PatchFacts } from './patch-facts.js';
import type { Mean } from '../cuts/pool.js';
import { attempt, type RoundOutcome, type Strengthener } from '../strengthener.js';
import { meanAt, type SearchNode } from '../node.js';

/** What a patch adds to a solve, for each of its moments and for each pair of them, until a solve has been timed. */
const SECONDS_PER_MOMENT = 1e-4;
const SECONDS_PER_MOMENT_PAIR = 1e-6;

/** The first round's patches may cost this many first-order solves, and each later round's as much again as the last. */
const FIRST_ALLOWANCE = 6;

/** A round is planned to end in this share of the time left: one that is cut short gains nothing. */
const SAFE_SHARE = 0.65;

/** The share of the time left that the patches of an earlier proof may be predicted to take. */
const EARLIER_SHARE = 0.3;

/** A set is worth a patch if its error is this share of the largest. Sets are ranked by error / cost^exponent. */
const LEAST_ERROR_SHARE = 0.01;
const COST_EXPONENT = 0.25;

type Variables = readonly number[];

const holds = (outer: Variables, inner: Variables): boolean => inner.every((variable) => outer.includes(variable));

function costOf({ length }: Variables): number {
  const moments = ((length * (length + 1)) / 2) ** 2;
  return SECONDS_PER_MOMENT * moments + SECONDS_PER_MOMENT_PAIR * moments ** 2;
}

/** Gives order 2 to the constraints and cliques where the moments are furthest from rank one. */
export class Patching implements Strengthener {
  readonly action = 'raise';
  readonly optimism = 0.3;
  private facts: PatchFacts | undefined;
  private chosen: Variables[] = [];
  /** Seconds taken for each second predicted. */
  private slowness = 1;
  private isExhausted = false;
  private lastSolve = { bound: -Infinity, relaxationValue: -Infinity };

  constructor(
    private readonly search: Search,
    private readonly node: SearchNode,
  ) {}

  predictSeconds(): number {
    const isIdle = this.node.structure.pairs.size === 0 || (this.isExhausted && !this.hasPendingGain);
    return isIdle
      ? Infinity
      : Math.max(this.secondsFor(this.chosen), FIRST_ALLOWANCE * this.node.secondsPerSolve) / SAFE_SHARE;
  }

  /** While patches hold the best bound, tightened limits reach it only through another solve with them. */
  get hasPendingGain(): boolean {
    const { bound, relaxationValue } = this.lastSolve;
    return this.node.relaxationValue > relaxationValue && bound > this.node.relaxationValue;
  }

  async apply(budget: Budget): Promise<RoundOutcome> {
    const { search, node } = this;
    const began = search.run.clock.elapsed;
    const facts = (this.facts ??= new PatchFacts(node));
    const mean = node.raisedMean ?? node.mean;
    if (this.chosen.length === 0) this.takeEarlier(EARLIER_SHARE * budget.secondsLeft);
    const grown = Math.max(2 * this.secondsFor(this.chosen), FIRST_ALLOWANCE * node.secondsPerSolve);
    this.chooseMore(facts, mean, Math.min(grown, SAFE_SHARE * budget.secondsLeft));

    const { request, within } = node.request();
    const patches = this.chosen.map((variables) => facts.patchOn(variables, mean));
    const solved = await attempt(search, node, { request: { ...request, given: undefined, patches }, within }, budget);
    this.slowness *= (search.run.clock.elapsed - began) / this.secondsFor(this.chosen);
    this.lastSolve = { bound: solved.solution.safeBound, relaxationValue: node.relaxationValue };
    if (!budget.isSpent && Number.isFinite(solved.solution.value)) {
      node.raisedMean = meanAt(solved.relaxation, solved.solution.x);
      node.admit(node.raisedMean);
      await search.local.restartIfCheap(solved, budget);
    }
    return { detail: `order 2 on ${patches.length} sets of variables` };
  }

  private secondsFor(sets: readonly Variables[]): number {
    return this.slowness * sets.reduce((sum, set) => sum + costOf(set), 2 * this.node.secondsPerSolve);
  }

  private takeEarlier(seconds: number): void {
    for (const variables of this.node.earlierPatches) {
      if (this.chosen.some((set) => holds(set, variables))) continue;
      const extended = [...this.chosen.filter((set) => !holds(variables, set)), variables];
      if (this.secondsFor(extended) <= seconds) this.chosen = extended;
    }
  }

  /** Adds sets, the most error for their cost first, while a solve is predicted to take no longer than `seconds`. */
  private chooseMore(facts: PatchFacts, mean: Mean, seconds: number): void {
    const errorOf = (variables: Variables): number =>
      this.node.structure.pairsAmong(variables).reduce((sum, pair) => sum + pair.weight * defectOf(pair, mean), 0);
    const sets = [...facts.constraints.map(({ variables }) => variables), ...this.node.structure.cliques];
    const candidates = new Map(sets.map((variables) => [variables.join(), variables]));
    const ranked = Array.from(candidates.values(), (variables) => ({ variables, error: errorOf(variables) }));
    const worth = LEAST_ERROR_SHARE * ranked.reduce((most, { error }) => Math.max(most, error), 0);
    const scoreOf = ({ variables, error }: (typeof ranked)[number]): number =>
      error / costOf(variables) ** COST_EXPONENT;

    this.isExhausted = true;
    for (const { variables } of ranked.filter(({ error }) => error > worth).sort((a, b) => scoreOf(b) - scoreOf(a))) {
      if (this.chosen.some((set) => holds(set, variables))) continue;
      const extended = [...this.chosen.filter((set) => !holds(variables, set)), variables];
      const fits = this.secondsFor(extended) <= seconds;
      if (fits) this.chosen = extended;
      if (fits || this.secondsFor([variables]) <= 2 * seconds) this.isExhausted = false;
    }
  }
}
