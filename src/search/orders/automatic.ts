import { hasConverged } from '../../conic/choice.js';
import type { ConicSolver } from '../../conic/solver.js';
import { solveLocal } from '../../local/index.js';
import { isFeasible } from '../../problem/feasibility.js';
import { gapUnit } from '../../problem/gap.js';
import { statedBracket } from '../../problem/units/stated.js';
import type { Ledger } from '../../prover/ledger.js';
import { estimateSeconds, isAffordable } from '../../relaxation/cost.js';
import { suggestPoint } from '../../relaxation/extraction/index.js';
import type { RelaxationOptions } from '../../relaxation/options.js';
import { Plan } from '../../relaxation/plan.js';
import { momentSource } from '../../relaxation/pseudo-moments.js';
import { Relaxation } from '../../relaxation/relaxation.js';
import { requestFor } from '../../relaxation/request.js';
import type { Budget } from '../../runtime/budget.js';
import { solveAndProve, type Attempt } from '../attempt.js';
import type { Round } from '../progress.js';
import type { Run } from '../run.js';
import { OrderChooser, type RaisedOrders } from './by-constraint.js';

/** Without a time limit, how long orders are raised after the first bound. */
export const DEFAULT_RAISING_SECONDS = 25;

/** A bound this near to the cost of a local solution, relative to it, cannot be improved to any purpose. */
const TIGHT = 5e-6;

/** How many constraints the first round raises, and the factor from one round to the next. */
const RAISED = { first: 2, growth: 1.5 };

/** The shares of the time left that one round is planned to take, and that a local solve may. */
const ROUND_SHARE = 0.6;
const LOCAL_SHARE = 0.1;

/** After so many rounds in a row that gain nothing, rounding has the upper hand. */
const FRUITLESS_ROUNDS = 4;

export interface Raised {
  readonly attempt: Attempt;
  readonly orders: RaisedOrders;
  readonly rounds: readonly Round[];
}

/** Raises the orders of the most violated constraints round by round, and keeps the relaxation with the best bound. */
export class AutomaticOrders {
  private readonly rounds: Round[] = [];
  /** The least cost of a local solution. It says when to stop, and is no part of the result. */
  private cost = Infinity;
  /** Seconds taken for each second predicted. */
  private slowness = 1;

  constructor(
    private readonly run: Run,
    private readonly ledger: Ledger,
    private readonly options: RelaxationOptions,
    private readonly solver: ConicSolver,
  ) {}

  async raiseFrom(first: Attempt, budget: Budget): Promise<Raised> {
    let best = { attempt: first, orders: {} as RaisedOrders };
    let last = best;
    this.record('relax', 'relaxation at the lowest orders', first);
    const chooser = new OrderChooser(this.run.model, this.options.hierarchy ?? 'complex', await this.findPoint(budget));
    for (let count = RAISED.first, fruitless = 0; fruitless < FRUITLESS_ROUNDS; count *= RAISED.growth) {
      if (!this.isTight(best.attempt)) await this.findPoint(budget, last.attempt);
      if (this.isTight(best.attempt) || budget.isSpent) break;
      const isBlind = last.attempt.solution.status === 'unbounded';
      const orders = this.choose(chooser, last, isBlind ? Infinity : count, budget);
      if (orders === last.orders) break;
      last = { attempt: await this.solve(orders, budget), orders };
      const isBetter = last.attempt.claim.bound > best.attempt.claim.bound;
      if (isBetter || best.attempt.claim.bound === -Infinity) best = last;
      fruitless = isBetter ? 0 : fruitless + 1;
      this.record('raise', `${Object.keys(orders).length} constraints raised`, best.attempt);
    }
    return { ...best, rounds: this.rounds };
  }

  private isTight({ claim }: Attempt): boolean {
    return (
      claim.bound === Infinity || (this.cost - claim.bound <= TIGHT * gapUnit(claim.bound) && claim.bound > -Infinity)
    );
  }

  /** Gives the rows' multipliers. */
  private async findPoint(budget: Budget, near?: Attempt): Promise<Float64Array | undefined> {
    if (near !== undefined && !hasConverged(near.solution)) return undefined;
    const { model, clock } = this.run;
    const start = near && { from: suggestPoint(momentSource(near.relaxation, near.solution.x)), starts: 1 };
    const slice = budget.atMost(LOCAL_SHARE * budget.secondsLeft);
    const found = await clock.time('local', () => solveLocal(model, { ...start, budget: slice }));
    if (!isFeasible(model, found.point)) return undefined;
    this.cost = Math.min(this.cost, found.objective);
    return found.multipliers;
  }

  /** No constraint goes two orders up while a violated one that is affordable has not gone one. */
  private choose(chooser: OrderChooser, last: Omit<Raised, 'rounds'>, count: number, budget: Budget): RaisedOrders {
    const ranked = chooser
      .rank(last.attempt)
      .sort((a, b) => chooser.orderOf(last.orders, a) - chooser.orderOf(last.orders, b));
    let { orders } = last;
    for (const row of ranked) {
      if (count < 1 || budget.isSpent) break;
      if (chooser.orderOf(orders, row) > chooser.orderOf(last.orders, row)) continue;
      const more = chooser.raise(orders, row);
      if (!isAffordable(this.planFor(more), (ROUND_SHARE * budget.secondsLeft) / this.slowness)) continue;
      orders = more;
      count--;
    }
    return orders;
  }

  private planFor(order: RaisedOrders): Plan {
    const { model } = this.run;
    return new Plan(model, requestFor(model, this.ledger.checker.box, { ...this.options, order }));
  }

  private async solve(orders: RaisedOrders, budget: Budget): Promise<Attempt> {
    const { run, ledger, solver } = this;
    const [plan, began] = [this.planFor(orders), run.clock.elapsed];
    const relaxation = await run.clock.time('relax', () => new Relaxation(plan));
    const attempt = await solveAndProve(run, ledger, { relaxation, solver, budget });
    this.slowness = (run.clock.elapsed - began) / estimateSeconds(plan);
    return attempt;
  }

  private record(action: Round['action'], detail: string, { claim }: Attempt): void {
    const { lowerBound, upperBound } = statedBracket(this.run.model, claim.bound, Infinity);
    this.rounds.push({ action, detail, lowerBound, upperBound, seconds: this.run.clock.elapsed });
    this.run.report(detail);
  }
}
