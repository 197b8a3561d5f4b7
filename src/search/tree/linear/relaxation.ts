import { DualSimplex, type SimplexStatus } from '../../../conic/simplex/dual-simplex.js';
import { OBJECTIVE } from '../../../proof/tree/columns.js';
import { Envelopes, type Cut, type Origin } from './envelopes.js';
import type { Lifting } from './lifting.js';
import type { Scribe, Share } from './scribe.js';

/** Rounds that add tangents alone end once `patience` of them in a row have gained less than this share of the gap. */
const TAILING = { share: 0.01, patience: 2, mostRounds: 60 };

/** A reduced cost is pushed this far to the side on which an unbounded column needs it, beside the largest cost. */
const TILT = 1e-9;

/** Shares of the objective's size: what a multiplier of the wrong sign may cost, and the noise that breaks ties. */
const TOLERANCE = 1e-11;
const PERTURBATION = 1e-8;

/** The linear relaxation of the scribe's cell. Rows made for a larger cell stay while they are in the basis. */
export class LinearRelaxation {
  readonly simplex: DualSimplex<Origin>;
  readonly envelopes: Envelopes;
  /** The objective is `objective` times the columns, plus `offset`. */
  readonly objective: Float64Array;
  private readonly offset: number;
  /** The objective's size, for tolerances. */
  scale = 1;
  private readonly cost: Float64Array;
  private readonly rows: Cut[];
  /** The cost as it was asked for, before the tilt and the noise. */
  private target: Float64Array;

  constructor(
    private readonly scribe: Scribe,
    lifting: Lifting,
  ) {
    const { count } = scribe.columns;
    this.simplex = new DualSimplex(count);
    this.simplex.setBounds(scribe.cell.lower, scribe.cell.upper);
    this.envelopes = new Envelopes(scribe, lifting, this.simplex);
    const [definition, ...rows] = this.envelopes.facts;
    this.rows = rows.filter(({ lower }) => Number.isFinite(lower));
    [this.objective, this.cost] = [new Float64Array(count), new Float64Array(count)];
    definition.columns.forEach((column, k) => (this.objective[column] = -definition.values[k]));
    this.objective[OBJECTIVE] = 0;
    this.offset = definition.lower;
    this.target = this.objective;
  }

  get x(): Float64Array {
    return this.simplex.x;
  }

  /** The objective at the relaxation's point. */
  get value(): number {
    return this.objective.reduce((sum, cost, column) => sum + cost * this.simplex.x[column], this.offset);
  }

  get basis(): readonly Cut[] {
    return this.simplex.basis.slots.slice();
  }

  /** Minimises the objective, and stops above the cell's cap. */
  solve(from: readonly Cut[] | undefined, mostPivots: number): SimplexStatus {
    const { scale } = this;
    this.begin(this.objective, scale, this.rows, from);
    const cap = this.scribe.cell.upper[OBJECTIVE];
    return this.iterate(cap - this.offset + 1e-7 * scale, mostPivots);
  }

  /** Minimises another cost, over the points whose objective is within the cell's range. */
  probe(cost: Float64Array, mostPivots: number): SimplexStatus {
    const scale = cost.reduce((sum, value, j) => sum + Math.abs(value) * Math.min(1, this.simplex.widths[j]), 0);
    this.begin(cost, scale, [this.envelopes.facts[0], ...this.rows], undefined);
    return this.iterate(Infinity, mostPivots);
  }

  /** The rows that bound the last cost; or after `infeasible`, that contradict the cell. */
  shares(status: SimplexStatus): Share[] {
    const { scribe, simplex } = this;
    const shares: Share[] = [];
    const visit = (cut: Cut, weight: number): void => {
      if (!Number.isFinite(weight) || (weight < 0 && cut.upper === Infinity)) return;
      const origin = cut.source!;
      if (origin.place < 0) origin.place = scribe.place(origin.row);
      shares.push({ place: origin.place, weight, reach: cut.reach });
      if (origin.row[0] !== 'scaled') return;
      // The checker uses today's end. The fact itself makes up the difference.
      const [, place, column, side] = origin.row;
      const moved = side > 0 ? scribe.cell.lower[column] - origin.end : origin.end - scribe.cell.upper[column];
      if (moved > 0) shares.push({ place, weight: weight * moved, reach: this.envelopes.facts[place].reach });
    };
    if (status === 'infeasible') simplex.forEachOfRay(visit);
    else simplex.forEachMultiplier(visit);
    if (status !== 'infeasible' && this.target === this.objective)
      shares.push({ place: 0, weight: 1, reach: Infinity });
    return shares;
  }

  private begin(target: Float64Array, scale: number, rows: readonly Cut[], from: readonly Cut[] | undefined): void {
    const { simplex, cost } = this;
    const { lower, upper } = this.scribe.cell;
    this.target = target;
    simplex.setBounds(lower, upper);
    simplex.tolerance = TOLERANCE * scale;
    for (let j = 0; j < cost.length; j++) {
      const noise = (PERTURBATION * scale * (1 + ((j * 0.618034) % 1))) / Math.max(1, simplex.widths[j]);
      const tilt = Number(lower[j] === -Infinity) - Number(upper[j] === Infinity);
      cost[j] =
        target[j] + (upper[j] - lower[j] < Infinity ? noise / Math.max(1, lower[j], -upper[j]) : tilt * TILT * scale);
    }
    simplex.basis.restore(from ?? simplex.basis.slots.slice());
    simplex.restart(cost, rows);
  }

  private iterate(limit: number, mostPivots: number): SimplexStatus {
    const { simplex } = this;
    const lastPivot = simplex.pivots + mostPivots;
    let [previous, idle, first] = [-Infinity, 0, NaN];
    for (let round = 0; ; round++) {
      const status = simplex.solve(limit, lastPivot - simplex.pivots);
      if (status !== 'optimal' || round === TAILING.mostRounds) return status;
      const { value } = simplex;
      const { added, tangents } = this.envelopes.separate();
      if (round === 0) first = value;
      const gap = limit < Infinity ? limit - value : 0.1 * Math.abs(value - first);
      idle = added > tangents || value - previous > TAILING.share * gap ? 0 : idle + 1;
      if (added === 0 || idle > TAILING.patience) return status;
      previous = value;
    }
  }
}
