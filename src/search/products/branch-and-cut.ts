import { scaleTerms } from '../../algebra/terms.js';
import { Spectrum } from '../../linalg/spectrum.js';
import type { FactId } from '../../problem/fact.js';
import { maxViolation, objectiveAt } from '../../problem/model.js';
import { NO_COMBINATION } from '../../prover/ledger.js';
import { requestFor } from '../../relaxation/request.js';
import type { Budget } from '../../runtime/budget.js';
import { seededRandom } from '../../runtime/random.js';
import { admit } from '../admission.js';
import type { Proof } from '../best-bound.js';
import { DIRECTIONS, sizeOf } from '../ranges.js';
import type { Search } from '../search.js';
import type { LastingStrengthener, RoundOutcome } from '../strengthener.js';
import { joinCases, splitCase, type Case } from './cases.js';
import { Lifting } from './lifting.js';
import { combinationOfProducts } from './proof.js';
import { quadraticOf, type Quadratic } from './quadratic.js';
import { ProductRelaxation } from './relaxation.js';
import { hasRows, roundMoments } from './rounding.js';
import { WholeObjective } from './whole-objective.js';

/** A case is split when its bound, at the pace of the last `WINDOW` rounds, needs more windows than this to close. */
const WINDOW = 5;
const PATIENCE = { root: 12, case: 4 };

/** While its moments cost more than the goal, a case may close unsplit, and gets up to so many rounds. */
const HOPEFUL_ROUNDS = 60;

/** A few hundred steps, each an eigenvalue decomposition. */
const SECONDS_PER_CUBED_SIZE = 4e-7;

/** The share of this strengthener's time that the local solver may take. */
const LOCAL_SHARE = 0.15;

/** Branch and cut on the first-order relaxation with products, for real quadratic problems. */
export class BranchAndCut implements LastingStrengthener, Proof {
  readonly action = 'branch';
  readonly secondsToFinish = 0;
  readonly pendingBytes = 0;
  private readonly problem: Quadratic | undefined;
  /** The cut-off, where the box needs it. */
  private readonly within: readonly FactId[] = [];
  private tree: Case | undefined;
  private leaves: Case[] = [];
  private spectrum: Spectrum | undefined;
  private isStuck = false;
  private readonly seconds = { all: 0, local: 0 };
  private readonly random: () => number;

  constructor(private readonly search: Search) {
    const { run, ledger, target } = search;
    const { model } = run;
    if (!model.kinds.includes('complex')) {
      const { box } = ledger.checker;
      const isUnbounded = box.upper.some((end, variable) => end - box.lower[variable] === Infinity);
      if (isUnbounded && target.goal < Infinity) this.within = [ledger.cutoff(target.goal)];
      this.problem = quadraticOf(model, requestFor(model, box, {}).facts, ledger.checker.boxWithin(this.within));
    }
    this.random = seededRandom(search.options.seed ?? 0);
  }

  /** The more products a variable has, the further a semidefinite bound is ahead of a linear one. */
  get optimism(): number {
    const { problem } = this;
    return problem ? Math.min(40, 0.2 + 2 * (problem.productCount / problem.variables.length) ** 2) : 0;
  }

  get bound(): number {
    return this.leaves.reduce((least, { ledger }) => Math.min(least, ledger.bound), Infinity);
  }

  predictSeconds(): number {
    if (this.problem === undefined || this.isStuck) return Infinity;
    return SECONDS_PER_CUBED_SIZE * this.problem.variables.length ** 3;
  }

  async apply(budget: Budget): Promise<RoundOutcome> {
    const { clock } = this.search.run;
    const began = clock.elapsed;
    if (this.tree === undefined) this.plant();
    const before = this.bound;
    const leaf = this.leaves.findLast(({ ledger }) => ledger.bound === before)!;
    const cases = leaf.start === undefined ? [leaf] : splitCase(leaf);
    this.isStuck = cases.length === 0;
    if (!this.isStuck) this.leaves = [...this.leaves.filter((other) => other !== leaf), ...cases];
    this.search.run.nodes += cases.length;
    let products = 0;
    for (const inner of cases) if (!budget.isSpent) products = await this.solve(inner, leaf, budget);
    this.seconds.all += clock.elapsed - began;
    const detail = `${products} products${this.leaves.length > 1 ? `, ${this.leaves.length} cases` : ''}`;
    return { detail, progress: { before, after: this.bound } };
  }

  finish(): void {
    if (this.tree !== undefined) joinCases(this.tree);
    this.tree = undefined;
    this.search.run.bound.unfollow(this);
  }

  private plant(): void {
    const { ledger } = this.search;
    const [{ model }, within, problem] = [ledger, this.within, this.problem!];
    const limits = problem.variables.flatMap((variable) =>
      DIRECTIONS.map((direction): FactId => {
        const target = scaleTerms(sizeOf(model, variable).terms, direction);
        return ledger.identity(target, NO_COMBINATION, within)!.id;
      }),
    );
    this.tree = { ledger, within, limits, depth: 0 };
    this.leaves = [this.tree];
    this.spectrum = new Spectrum(problem.variables.length + 1);
    this.search.run.bound.follow(this);
  }

  /** Bounds a case, starting from the solution of the one around it. Returns how many products that took. */
  private async solve(leaf: Case, outer: Case, budget: Budget): Promise<number> {
    const { run, target } = this.search;
    const { ledger, within, limits } = leaf;
    // A row whose variables are all fixed is no row of the relaxation, and may still be violated.
    const rows = [...this.problem!.linearInequalities, ...this.problem!.curved].map(({ id }) => id);
    if (ledger.identity('objective', NO_COMBINATION, [...within, ...rows])?.bound === Infinity) return 0;
    const lifting = new Lifting(this.problem!, ledger.checker.boxWithin(within));
    const relaxation = new ProductRelaxation(lifting, run.model.kinds, this.spectrum!, outer.start);
    const objective = new WholeObjective(run.model, lifting.problem);
    const patience = leaf.depth === 0 ? PATIENCE.root : PATIENCE.case;
    const solving = budget.atMost(budget.secondsLeft - this.predictSeconds() / 2);
    let [bound, earlier] = [-Infinity, -Infinity];
    for (let round = 1; await solving.mayContinue(); round++) {
      const latest = await run.clock.time('solve', () => relaxation.round());
      if (round % WINDOW === 0) await this.seekPoint(relaxation, budget);
      const goal = objective.enoughFor(target.goal);
      if (!(latest < goal)) break;
      bound = Math.max(bound, latest);
      if (round % WINDOW > 0) continue;
      const cost = relaxation.splitting.primalValue();
      const distance = goal < Infinity ? goal - bound : Math.abs(cost - bound) + Math.abs(bound);
      const isHopeful = round < HOPEFUL_ROUNDS && Math.max(cost, relaxation.splitting.dualValue()) > goal;
      if (!isHopeful && !(patience * (bound - earlier) > distance)) break;
      earlier = bound;
    }
    leaf.start = relaxation.warmStart;
    const combination = combinationOfProducts(relaxation, limits);
    await run.clock.time('check', () => objective.prove(ledger, combination, within));
    return relaxation.products.size;
  }

  private async seekPoint(relaxation: ProductRelaxation, budget: Budget): Promise<void> {
    const { run, ledger, local } = this.search;
    const { model, clock } = run;
    const point = roundMoments(model, relaxation, this.random);
    const objective = objectiveAt(model, point);
    if (objective < run.incumbent.value)
      await admit(run, ledger, { point, objective, maxViolation: maxViolation(model, point) });
    if (!hasRows(relaxation) || this.seconds.local > LOCAL_SHARE * this.seconds.all) return;
    const began = clock.elapsed;
    await local.findPoint({ from: point, starts: 1 }, budget.atMost(LOCAL_SHARE * budget.secondsLeft));
    this.seconds.local += clock.elapsed - began;
  }
}
