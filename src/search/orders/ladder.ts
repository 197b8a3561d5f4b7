import { symbolOf } from '../../algebra/monomial.js';
import { monomialTerms, variablesOf, type Terms } from '../../algebra/terms.js';
import { monomialsUpTo } from '../../relaxation/blocks/basis.js';
import { estimateSeconds, isAffordable } from '../../relaxation/cost.js';
import { lowestOrder, type Fact } from '../../relaxation/facts.js';
import { Plan, type RelaxationRequest } from '../../relaxation/plan.js';
import { requestFor } from '../../relaxation/request.js';
import { isInGroups } from '../groups.js';
import type { SearchNode } from '../node.js';
import type { Form } from './forms.js';

/** The estimate allows for a hard solve. A usual one takes this share of it. */
const USUAL_SHARE = 0.6;

/** How far one form of relaxation has been climbed, and what its next rung will cost. */
export class Ladder {
  order: number;
  /** The rungs in a row that gained nothing. */
  fruitless = 0;
  secondsSpent = 0;
  private rung = 0;
  private prediction: number | undefined;

  constructor(
    readonly form: Form,
    private readonly node: SearchNode,
  ) {
    this.order = form.firstOrder;
  }

  get description(): string {
    return `${this.form.name} at order ${this.order}${this.rung > 0 ? `, form ${this.rung + 1}` : ''}`;
  }

  /** Infinity if it needs too much memory. */
  predictSeconds(): number {
    if (this.prediction === undefined) {
      const plan = new Plan(this.node.model, this.request());
      this.prediction = isAffordable(plan, Infinity) ? USUAL_SHARE * estimateSeconds(plan) : Infinity;
    }
    return this.prediction;
  }

  climb(): void {
    this.prediction = undefined;
    if (++this.rung === this.form.rungs.length) this.skipTo(this.order + 1);
  }

  skipTo(order: number): void {
    if (order > this.order) [this.order, this.rung, this.prediction] = [order, 0, undefined];
  }

  /** Every constraint, and what is known of single variables: their limits and secants keep high moments finite. */
  request(): RelaxationRequest {
    const { node, order } = this;
    const { model } = node;
    const options = { ...this.form.rungs[this.rung], order };
    const request = requestFor(model, node.request().request.box, options, isInGroups(model, node.structure.groups));
    const learnt = node.pool.facts.filter(({ id, body }) => id >= 0 && variablesOf(body).length === 1);
    const raised = learnt.map((fact): Fact => ({
      ...fact,
      raise: order - lowestOrder(fact.body, model.kinds, request.hierarchy),
    }));
    const keptTerms = options.keepsFirstCliques ? this.termsOfFirstCliques() : [];
    return { ...request, facts: [...request.facts, ...raised], keptTerms };
  }

  /** All the monomials of this order in the cliques of the first relaxation, which no raised constraint has joined. */
  private termsOfFirstCliques(): Terms {
    const { model, structure } = this.node;
    return structure.cliques
      .flatMap((variables) => monomialsUpTo(2 * this.order, variables.map(symbolOf), model.kinds))
      .flatMap((monomial) => monomialTerms(monomial));
  }
}
