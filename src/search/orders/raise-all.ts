import { variablesOf } from '../../algebra/terms.js';
import { lowestOrder, type Fact } from '../../relaxation/facts.js';
import { lowestCommonOrder } from '../../relaxation/orders.js';
import { Plan, type RelaxationRequest } from '../../relaxation/plan.js';
import type { Budget } from '../../runtime/budget.js';
import { estimateSeconds, isAffordable } from '../../relaxation/cost.js';
import { requestFor } from '../../relaxation/request.js';
import { isInGroups } from '../groups.js';
import type { Search } from '../search.js';
import { attempt, type RoundOutcome, type Strengthener } from '../strengthener.js';
import type { SearchNode } from '../node.js';

/** After this many orders in a row that gain nothing, rounding has the upper hand. */
const FRUITLESS_ORDERS = 2;

/** A first finite bound may need several orders, and is worth them. */
const UNBOUNDED_ORDERS = 4;

/** Planning a larger problem at a higher order would take long, only to find it too dear. */
const MOST_FACTS = 600;

/** Raises the order of every constraint, in the real hierarchy, which is the stronger. */
export class RaiseAll implements Strengthener {
  readonly action = 'raise';
  readonly optimism = 2;
  private order: number;
  private fruitless = 0;
  private prediction: number | undefined;

  constructor(
    private readonly search: Search,
    private readonly node: SearchNode,
  ) {
    const { model, structure } = node;
    const lowest = lowestCommonOrder(model, 'real');
    const wasSolved = lowest === 1 && structure.hasOnlyFreePhases;
    this.order = wasSolved ? 2 : lowest;
  }

  predictSeconds(): number {
    const patience = this.search.run.bound.value === -Infinity ? UNBOUNDED_ORDERS : FRUITLESS_ORDERS;
    const isOver = this.fruitless >= patience || this.order > (this.search.options.maxOrder ?? Infinity);
    if (isOver || this.node.structure.facts.length > MOST_FACTS) return Infinity;
    if (this.prediction === undefined) {
      const plan = new Plan(this.node.model, this.request());
      this.prediction = isAffordable(plan, Infinity) ? estimateSeconds(plan) : Infinity;
    }
    return this.prediction;
  }

  async apply(budget: Budget): Promise<RoundOutcome> {
    const { search, node } = this;
    const before = search.run.bound.value;
    const solved = await attempt(search, node, { request: this.request(), within: node.within }, budget);
    await search.local.restartFrom(solved, budget);
    this.fruitless = search.run.bound.value > before ? 0 : this.fruitless + 1;
    this.prediction = undefined;
    return { detail: `real hierarchy at order ${this.order++}` };
  }

  /** Every constraint, and what is known of single variables: their limits and secants keep high moments finite. */
  private request(): RelaxationRequest {
    const { node, order } = this;
    const { model } = node;
    const request = requestFor(
      model,
      node.request().request.box,
      { hierarchy: 'real', order },
      isInGroups(model, node.structure.groups),
    );
    const learnt = node.pool.facts.filter(({ id, body }) => id >= 0 && variablesOf(body).length === 1);
    const raised = learnt.map((fact): Fact => ({
      ...fact,
      raise: order - lowestOrder(fact.body, model.kinds, 'real'),
    }));
    return { ...request, facts: [...request.facts, ...raised] };
  }
}
