import { estimateCost } from '../../conic/ipm/index.js';
import { fitsWithin } from '../../relaxation/cost.js';
import { Plan } from '../../relaxation/plan.js';
import { Relaxation } from '../../relaxation/relaxation.js';
import type { Budget } from '../../runtime/budget.js';
import { solveAndProve } from '../attempt.js';
import type { Search } from '../search.js';
import type { RoundOutcome, Strengthener } from '../strengthener.js';
import type { SearchNode } from '../node.js';
import { formsFor } from './forms.js';
import { Ladder } from './ladder.js';

/** After this many rungs in a row that gain nothing, rounding has the upper hand. */
const FRUITLESS_RUNGS = 2;

/** A first finite bound may need several orders, and is worth them. */
const UNBOUNDED_RUNGS = 4;

/** Where patches can serve, planning more facts at a higher order would take long, only to find it too dear. */
const MOST_FACTS = 600;

/** The strongest form is taken without a look at the others while it needs less than this. */
const CHEAP_SECONDS = 0.3;

/** The share of the time left for listing a term-sparse relaxation, which cannot be stopped and must then be solved. */
const SPARSE_SHARE = 0.3;

/** Raises the order of every constraint, in the form of relaxation that is predicted to cost least for its strength. */
export class RaiseAll implements Strengthener {
  readonly action = 'raise';
  readonly optimism = 2;
  private readonly ladders: readonly Ladder[];

  constructor(
    private readonly search: Search,
    private readonly node: SearchNode,
  ) {
    const forms = formsFor(node);
    const isLeftToPatches = forms.length === 1 && node.structure.facts.length > MOST_FACTS;
    this.ladders = isLeftToPatches ? [] : forms.map((form) => new Ladder(form, node));
  }

  predictSeconds(): number {
    return this.choose()?.predictSeconds() ?? Infinity;
  }

  async apply(budget: Budget): Promise<RoundOutcome> {
    const { run } = this.search;
    const ladder = this.choose()!;
    const [before, began, { description }] = [run.bound.claim, run.clock.elapsed, ladder];
    const wasSolved = await this.solve(ladder, budget);
    const after = run.bound.claim;
    const hasGained = after.bound > before.bound || after.verified !== before.verified;
    ladder.fruitless = !wasSolved ? Infinity : hasGained ? 0 : ladder.fruitless + 1;
    ladder.secondsSpent += run.clock.elapsed - began;
    ladder.climb();
    for (const other of this.ladders) other.skipTo(this.ladders[0].order);
    return { detail: wasSolved ? description : `${description} is too large` };
  }

  /** The time that a form has had counts against it, so a weak one cannot use up that of a strong one. */
  private choose(): Ladder | undefined {
    const { run, options } = this.search;
    const patience = run.bound.value === -Infinity ? UNBOUNDED_RUNGS : FRUITLESS_RUNGS;
    const open = this.ladders.filter(
      ({ fruitless, order }) => fruitless < patience && order <= (options.maxOrder ?? Infinity),
    );
    if (open.length === 0 || open[0].predictSeconds() < CHEAP_SECONDS) return open[0];
    const { secondsLeft } = run.clock.budget;
    const priceOf = (ladder: Ladder): number => ladder.form.weakness * (ladder.secondsSpent + ladder.predictSeconds());
    const fits = (ladder: Ladder): boolean =>
      ladder.predictSeconds() < secondsLeft * (ladder.form.rungs[0].termSparsity ? SPARSE_SHARE : 1);
    return open.filter(fits).sort((a, b) => priceOf(a) - priceOf(b))[0];
  }

  /** False if the relaxation, once its terms are known, proves too large. */
  private async solve(ladder: Ladder, budget: Budget): Promise<boolean> {
    const { search, node } = this;
    const { run, solver } = search;
    const request = ladder.request();
    const relaxation = await run.clock.time('relax', () => new Relaxation(new Plan(run.model, request)));
    if (request.termSparsity && !fitsWithin(estimateCost(relaxation.program), budget.secondsLeft)) return false;
    const solved = await solveAndProve(run, node.ledger, { relaxation, solver, within: node.within, budget });
    run.bound.weigh(solved.claim);
    await search.local.restartFrom(solved, budget);
    return true;
  }
}
