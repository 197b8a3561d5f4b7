import type { FactId } from '../../problem/fact.js';
import { hasMatrices } from '../../problem/model.js';
import type { Box, Model } from '../../problem/model.js';
import { Columns, FIRST_MONOMIAL } from '../../proof/tree/columns.js';
import { latticeOf, roundedUp, type Lattice } from '../../proof/tree/lattice.js';
import { Rows } from '../../proof/tree/rows.js';
import type { Budget } from '../../runtime/budget.js';
import type { Proof } from '../best-bound.js';
import { NodePoints } from '../heuristics/from-nodes.js';
import type { SearchNode } from '../node.js';
import type { Search } from '../search.js';
import type { LastingStrengthener, RoundOutcome } from '../strengthener.js';
import { Explorer } from './linear/explorer.js';
import { lift, type Lifting } from './linear/lifting.js';
import { Scribe } from './linear/scribe.js';
import { statementsOf } from './linear/statements.js';
import { movesOf, usedRows } from './linear/transcript.js';

/** The simplex method keeps a square matrix of this order, in 128 MB. */
const MOST_COLUMNS = 4000;

/** A round takes so long, or this share of the tree's time so far. */
const ROUND = { seconds: 0.2, share: 0.2 };

/** What a number of the moves takes in a certificate, and to check. */
const NUMBER = { bytes: 6, seconds: 2.5e-7 };

/** No tree grows beyond so many numbers. */
const LARGEST = 2e7;

/** The tree is begun anew when a better point takes this share off the gap of its root. */
const REPLANTING_SHARE = 0.3;

interface Planting {
  readonly explorer: Explorer;
  readonly lifting: Lifting;
  readonly within: readonly FactId[];
  readonly cap: number;
  /** How many ends of the variables' ranges were infinite. */
  readonly openEnds: number;
}

const openEndsOf = ({ lower, upper }: Box): number =>
  [...lower, ...upper].filter((end) => !Number.isFinite(end)).length;

export const suitsLinearTree = ({ kinds }: Model): boolean =>
  !kinds.includes('complex') && kinds.length <= MOST_COLUMNS;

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
    const { kinds } = search.run.model;
    this.isSpent = kinds.includes('complex') || kinds.length > MOST_COLUMNS || hasMatrices(search.run.model);
    this.points = new NodePoints(search);
  }

  /** What the checker will find, once the tree is entered into the proof. */
  get bound(): number {
    return roundedUp(this.planting?.explorer.bound ?? -Infinity, this.lattice);
  }

  /** High while no other bound is much better. */
  get optimism(): number {
    const { incumbent, bound } = this.search.run;
    const standing = (incumbent.value - bound.value) / (incumbent.value - this.bound);
    return 4 * (standing < 1 ? Math.max(standing, 0.05) : 1);
  }

  get secondsToFinish(): number {
    return this.bound > this.search.ledger.bound ? NUMBER.seconds * this.size : 0;
  }

  get pendingBytes(): number {
    return this.bound > this.search.ledger.bound ? NUMBER.bytes * this.size : 0;
  }

  private get size(): number {
    return this.planting?.explorer.size ?? 0;
  }

  /** Takes over the limits of a node, if they bound more variables. */
  learnFrom({ within, ledger }: SearchNode): void {
    if (this.planting === undefined || openEndsOf(ledger.checker.boxWithin(within)) >= this.planting.openEnds) return;
    this.limits = within;
    if (!this.planting.explorer.isBounded || this.planting.lifting.idle.length > 0) this.finish();
  }

  predictSeconds(): number {
    return this.isSpent ? Infinity : 0.02;
  }

  async apply(budget: Budget): Promise<RoundOutcome> {
    const { search } = this;
    const { run } = search;
    const [began, before] = [run.clock.elapsed, this.bound];
    if (this.planting === undefined || this.isOutdated(this.planting, budget)) this.plant();
    const explorer = this.planting?.explorer;
    if (explorer === undefined) return { detail: 'no linear relaxation' };

    const round = budget.atMost(Math.max(ROUND.seconds, ROUND.share * this.seconds));
    const tightening = budget.atMost(1.5 * round.secondsLeft);
    const overtime = budget.atMost(2 * round.secondsLeft);
    explorer.solver.relaxation.simplex.mayContinue = () => !overtime.isSpent;
    for (let value = NaN; ;) {
      if (value !== run.incumbent.value) explorer.aimAt(this.cap, (value = run.incumbent.value));
      if (explorer.isDone || !(await round.mayContinue())) break;
      const { point, isWhole = false, isUnfinished } = explorer.step(() => !tightening.isSpent);
      if (!isUnfinished) run.nodes++;
      if (point) await this.points.offer(point, isWhole, this.seconds + run.clock.elapsed - began, budget);
      if (run.nodes % 16 === 0) run.report('branching');
    }
    const after = this.bound;
    const detail = `branching on linear relaxations, ${explorer.nodes} nodes, ${explorer.open} open`;
    if (explorer.isDone || explorer.size > LARGEST || search.isClosed) {
      this.finish();
      this.isSpent = true;
    }
    this.seconds += run.clock.elapsed - began;
    const first = before > -Infinity ? before : Math.min(after, explorer.root.bound);
    return { detail, progress: { before: first, after } };
  }

  /** Enters the tree into the proof, unless it adds nothing. */
  finish(): void {
    const { planting, search } = this;
    if (planting !== undefined && this.bound > search.ledger.bound) {
      const { explorer, lifting, within } = planting;
      const moves = movesOf(explorer.root);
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
    const hasFallen = this.cap < cap && !(cap - this.cap < REPLANTING_SHARE * (cap - explorer.root.bound));
    return hasFallen && this.seconds < 0.2 * budget.secondsLeft;
  }

  private plant(): void {
    this.finish();
    const { ledger, run, target } = this.search;
    const { premises, fact, regionWithin } = ledger.checker.known;
    const isUnbounded = openEndsOf(ledger.checker.box) > 0;
    const within = isUnbounded && target.goal < Infinity ? [...this.limits, ledger.cutoff(target.goal)] : this.limits;
    const region = regionWithin(within);
    const box = region.toBox();
    const lifting = lift(statementsOf(premises), run.model.kinds, box);
    this.isSpent = FIRST_MONOMIAL + lifting.monomials.length + 2 * lifting.forms.length > MOST_COLUMNS;
    if (this.isSpent) return;
    const columns = new Columns(lifting, premises, region.range);
    const scribe = new Scribe(columns, new Rows(columns, fact));
    for (const row of lifting.facts) scribe.add(row);
    this.lattice = latticeOf(premises);
    this.planting = {
      explorer: new Explorer(scribe, lifting),
      lifting,
      within,
      cap: this.cap,
      openEnds: openEndsOf(box),
    };
    run.bound.follow(this);
  }
}
