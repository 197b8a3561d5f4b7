import type { FactId } from '../../problem/fact.js';
import { hasMatrices, type Box, type Model } from '../../problem/model.js';
import { FIRST_MONOMIAL } from '../../proof/tree/columns.js';
import { latticeOf, roundedUp, type Lattice } from '../../proof/tree/lattice.js';
import type { Budget } from '../../runtime/budget.js';
import type { Proof } from '../best-bound.js';
import { NodePoints } from '../heuristics/from-nodes.js';
import { Neighbourhoods } from '../heuristics/neighbourhoods.js';
import type { SearchNode } from '../node.js';
import type { Search } from '../search.js';
import type { LastingStrengthener, RoundOutcome } from '../strengthener.js';
import { Explorer } from './linear/explorer.js';
import { Lender } from './linear/lender.js';
import { lift, type Lifting } from './linear/lifting.js';
import { Scribe } from './linear/scribe.js';
import { statementsOf } from './linear/statements.js';
import { movesOf, usedRows } from './linear/transcript.js';

/** The simplex method keeps a square matrix of this order, in 128 MB. */
const MOST_COLUMNS = 4000;

/** A larger problem is not even lifted. */
const MOST_TERMS = 1e5;

/** A round takes so long, or this share of the tree's time so far. It can make do with the least. */
const ROUND = { seconds: 0.2, share: 0.2, least: 0.02 };

/** What a number of the moves takes in a certificate, and to check. */
const NUMBER = { bytes: 6, seconds: 2.5e-7 };

/** No tree grows beyond so many numbers. */
const LARGEST = 2e7;

/** The tree is begun anew when a better point takes this share off the gap of its root. */
const REPLANTING_SHARE = 0.3;

/** A tree that has proved no finite bound with so many nodes waits for a point or for limits. */
const NODES_WITHOUT_BOUND = 2000;

/** A smaller tree finds its points soon enough by itself. */
const NODES_BEFORE_NEIGHBOURHOODS = 100;

/** Other threads join a tree that has taken this long. */
const SECONDS_WORTH_THREADS = 0.5;

/** Before its first round, which shows where it stands; after it, at most; and the least share of that. */
const OPTIMISM = { untried: 100, most: 8, leastShare: 0.025 };

interface Planting {
  readonly explorer: Explorer;
  readonly lender: Lender;
  readonly neighbourhoods: Neighbourhoods;
  readonly lifting: Lifting;
  readonly within: readonly FactId[];
  readonly cap: number;
  /** How many ends of the variables' ranges were infinite. */
  readonly openEnds: number;
}

const openEndsOf = ({ lower, upper }: Box): number =>
  [...lower, ...upper].filter((end) => !Number.isFinite(end)).length;

export const suitsLinearTree = (model: Model): boolean =>
  !model.kinds.includes('complex') &&
  model.kinds.length <= MOST_COLUMNS &&
  model.rows.reduce((sum, { body }) => sum + body.length, model.objective.length) <= MOST_TERMS &&
  !hasMatrices(model);

/** Branch and bound on linear relaxations, for problems with no complex variable or matrix. See docs/branch-and-bound.md. */
export class LinearTree implements LastingStrengthener, Proof {
  readonly action = 'branch';
  private planting: Planting | undefined;
  private lattice: Lattice | undefined;
  private isSpent: boolean;
  /** Facts that bound some variables which the rows leave unbounded. */
  private limits: readonly FactId[] = [];
  private seconds = 0;
  private readonly points: NodePoints;

  constructor(private readonly search: Search) {
    this.isSpent = !suitsLinearTree(search.run.model);
    this.points = new NodePoints(search);
  }

  /** What the checker will find, once the tree is entered into the proof. */
  get bound(): number {
    return roundedUp(this.planting?.explorer.bound ?? -Infinity, this.lattice);
  }

  /** High while no other bound is much better. */
  get optimism(): number {
    if (this.planting === undefined) return OPTIMISM.untried;
    // A root that takes more than a round leaves little hope of a tree.
    if (this.planting.explorer.tree.solved === 0) return OPTIMISM.most * OPTIMISM.leastShare;
    const { incumbent, bound } = this.search.run;
    const standing = (incumbent.value - bound.value) / (incumbent.value - this.bound);
    return OPTIMISM.most * (standing < 1 ? Math.max(standing ** 2, OPTIMISM.leastShare) : 1);
  }

  get secondsToFinish(): number {
    return this.bound > this.search.ledger.bound ? NUMBER.seconds * this.size : 0;
  }

  get pendingBytes(): number {
    return this.bound > this.search.ledger.bound ? NUMBER.bytes * this.size : 0;
  }

  private get size(): number {
    return this.planting?.explorer.tree.size ?? 0;
  }

  /** Takes over the limits of a node, if they bound more variables. */
  learnFrom({ within, ledger }: SearchNode): void {
    if (this.planting === undefined || openEndsOf(ledger.checker.boxWithin(within)) >= this.planting.openEnds) return;
    this.limits = within;
    if (!this.planting.explorer.isBounded || this.planting.lifting.idle.length > 0) this.finish();
  }

  predictSeconds(): number {
    const { planting } = this;
    const isHopeless =
      planting !== undefined &&
      this.bound === -Infinity &&
      this.cap >= planting.cap &&
      (planting.explorer.tree.solved > NODES_WITHOUT_BOUND || !planting.explorer.hasWork);
    return this.isSpent || isHopeless ? Infinity : ROUND.least;
  }

  async apply(budget: Budget): Promise<RoundOutcome> {
    const { search } = this;
    const [began, before] = [search.run.clock.elapsed, this.bound];
    if (this.planting === undefined || this.isOutdated(this.planting, budget)) this.plant();
    if (this.planting === undefined) return { detail: 'no linear relaxation' };
    const { explorer } = this.planting;
    await this.grow(this.planting, budget);

    const [{ tree }, after] = [explorer, this.bound];
    const detail = `branching on linear relaxations, ${tree.solved} nodes, ${explorer.open} open`;
    if ((!explorer.hasWork && after > -Infinity) || tree.size > LARGEST || search.isClosed) {
      this.finish();
      this.isSpent = true;
    }
    this.seconds += search.run.clock.elapsed - began;
    return { detail, progress: { before: before > -Infinity ? before : Math.min(after, tree.root.bound), after } };
  }

  private async grow({ explorer, lender, neighbourhoods }: Planting, budget: Budget): Promise<void> {
    const { run, workers } = this.search;
    const [began, nodesBefore] = [run.clock.elapsed, run.nodes - explorer.tree.solved];
    const round = budget.atMost(Math.max(ROUND.seconds, ROUND.share * this.seconds));
    // A round runs over to finish the root's tightening, or a solve.
    const [tightening, overtime] = [1.5, 2].map((factor) => budget.atMost(factor * round.secondsLeft));
    const secondsNow = (): number => this.seconds + run.clock.elapsed - began;
    const offer = (point: Float64Array, isWhole: boolean): Promise<void> =>
      this.points.offer(point, isWhole, secondsNow(), budget);
    explorer.solver.relaxation.simplex.mayContinue = () => !overtime.isSpent;
    let best = this.aim(explorer);
    const threads = this.seconds < SECONDS_WORTH_THREADS ? [] : workers.beside();
    const loans = Promise.all(threads.map((thread) => lender.employ(thread, round)));
    while (explorer.hasWork && (await round.mayContinue()) && explorer.hasWork) {
      const { point, isWhole = false } = explorer.step(() => !tightening.isSpent).outcome;
      if (point) await offer(point, isWhole);
      if (point && explorer.tree.solved > NODES_BEFORE_NEIGHBOURHOODS)
        await this.points.searchAround(neighbourhoods, point, secondsNow(), round);
      for (const other of lender.points.splice(0)) await offer(other, true);
      if (best !== run.incumbent.value) best = this.aim(explorer);
      run.nodes = nodesBefore + explorer.tree.solved;
      if (run.nodes % 16 === 0) run.report('branching');
    }
    await loans;
    for (const other of lender.points.splice(0)) await offer(other, true);
    this.aim(explorer);
    run.nodes = nodesBefore + explorer.tree.solved;
  }

  /** Tells the explorer of the best point, and returns its cost. */
  private aim(explorer: Explorer): number {
    const best = this.search.run.incumbent.value;
    explorer.cap = Math.min(explorer.cap, this.cap);
    if (best < Infinity)
      explorer.solver.relaxation.scale = Math.max(Math.abs(best), 1e3 * (best - this.search.target.goal), 1e-6);
    return best;
  }

  /** Enters the tree into the proof, unless it adds nothing. */
  finish(): void {
    const { planting, search } = this;
    if (planting !== undefined && this.bound > search.ledger.bound) {
      const { explorer, lifting, within } = planting;
      const moves = movesOf(explorer.tree.root);
      const rows = usedRows(moves, explorer.scribe.table);
      const { monomials, forms } = lifting;
      search.ledger.tree({ monomials, forms, within, rows, moves }, NUMBER.bytes * moves.length);
    }
    this.planting = undefined;
    search.run.bound.unfollow(this);
  }

  /** The least value from which the objective's lattice leads to the goal. */
  private get cap(): number {
    const { lattice } = this;
    const { goal } = this.search.target;
    const lower = lattice && roundedUp(goal, lattice) - 0.999 * lattice.step.lower;
    return lower !== undefined && lower < goal && roundedUp(lower, lattice) >= goal ? lower : goal;
  }

  /** Tightening at the root gains from a lower cap, and bounds the variables that need one. */
  private isOutdated({ explorer, cap }: Planting, budget: Budget): boolean {
    const hasFallen = this.cap < cap && !(cap - this.cap < REPLANTING_SHARE * (cap - explorer.tree.root.bound));
    return hasFallen && (this.seconds < 0.2 * budget.secondsLeft || this.bound === -Infinity);
  }

  private plant(): void {
    this.finish();
    const { ledger, run, target } = this.search;
    const { premises } = ledger.checker.known;
    const isUnbounded = openEndsOf(ledger.checker.box) > 0;
    const within = isUnbounded && target.goal < Infinity ? [...this.limits, ledger.cutoff(target.goal)] : this.limits;
    const box = ledger.checker.boxWithin(within);
    const lifting = lift(statementsOf(premises), run.model.kinds, box);
    this.isSpent = FIRST_MONOMIAL + lifting.monomials.length + 2 * lifting.forms.length > MOST_COLUMNS;
    if (this.isSpent) return;
    const explorer = new Explorer(Scribe.of(lifting, premises, box), lifting);
    explorer.queue.push(explorer.tree.root);
    this.lattice = latticeOf(premises);
    const lender = new Lender(explorer, { lifting, box });
    const neighbourhoods = new Neighbourhoods(run.model, explorer, { lifting, box }, this.search.options.seed ?? 0);
    this.planting = { explorer, lender, neighbourhoods, lifting, within, cap: this.cap, openEnds: openEndsOf(box) };
    run.bound.follow(this);
  }
}
