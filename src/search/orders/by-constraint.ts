import { variablesOf } from '../../algebra/terms.js';
import type { Model } from '../../problem/model.js';
import type { Solved } from '../../prover/relaxation-bound.js';
import { lowestRowOrder, type Hierarchy } from '../../relaxation/facts.js';
import { mismatchesAt } from '../../relaxation/mismatch.js';

/** A row without a price still counts with this share of the mean price, so that its mismatch is seen. */
const LEAST_PRICE_SHARE = 0.1;

/** A constraint is raised only if its score is this share of the highest. */
const LEAST_SCORE_SHARE = 1e-3;

/** Constraint to order, for those above their lowest. */
export type RaisedOrders = Readonly<Record<string, number>>;

/** Chooses the constraints to raise next, after Molzahn and Hiskens (2015). */
export class OrderChooser {
  private readonly variables: number[][];
  private readonly lowest = new Map<string, number>();

  /** `prices` are the rows' multipliers at a local solution, if there is one. */
  constructor(
    private readonly model: Model,
    hierarchy: Hierarchy,
    private readonly prices: Float64Array | undefined,
  ) {
    this.variables = model.rows.map(({ body }) => variablesOf(body));
    for (const row of model.rows.filter(({ localOnly }) => !localOnly))
      this.lowest.set(row.name, Math.max(this.lowest.get(row.name) ?? 1, lowestRowOrder(row, model.kinds, hierarchy)));
  }

  /** The rows, those whose mismatch costs most first. With no moments to judge by, all of them. */
  rank({ relaxation, solution }: Solved): number[] {
    const { model, prices } = this;
    const rows = [...model.rows.keys()].filter((row) => !model.rows[row].localOnly);
    if (solution.status === 'unbounded') return rows;
    const { own, ofObjective } = mismatchesAt(model, relaxation, solution.x);
    const meanPrice = (prices && prices.reduce((sum, price) => sum + Math.abs(price), 0) / prices.length) || 1;
    const scores = own.map(
      (mismatch, row) => mismatch * (Math.abs(prices?.[row] ?? 0) + LEAST_PRICE_SHARE * meanPrice) + ofObjective[row],
    );
    rows.sort((a, b) => scores[b] - scores[a]);
    return rows.filter((row) => scores[row] >= LEAST_SCORE_SHARE * scores[rows[0]]);
  }

  orderOf(orders: RaisedOrders, row: number): number {
    const { name } = this.model.rows[row];
    return Object.hasOwn(orders, name) ? orders[name] : this.lowest.get(name)!;
  }

  /** Raises a row by one, and with it every constraint in its variables: alone, an equation gains nothing. */
  raise(orders: RaisedOrders, row: number): RaisedOrders {
    const order = this.orderOf(orders, row) + 1;
    const held = new Set(this.variables[row]);
    const raised = this.model.rows.filter(
      ({ localOnly }, other) =>
        !localOnly &&
        this.variables[other].every((variable) => held.has(variable)) &&
        this.orderOf(orders, other) < order,
    );
    return { ...orders, ...Object.fromEntries(raised.map(({ name }) => [name, order])) };
  }
}
