import { Basis } from './basis.js';
import { Constraint } from './constraint.js';
import { Pricing } from './pricing.js';

/** `cut-off`: the value has reached the limit. `stopped`: the pivots allowed, or the time, are used up. */
export type SimplexStatus = 'optimal' | 'cut-off' | 'infeasible' | 'stopped';

/** An infinite bound is replaced by one this far out, beside the other one. So every basis can be made dual feasible. */
const FAR = 1e7;

/** The width that counts for an unbounded variable; and the least that counts for any, beside its size. */
const WIDTH = { unbounded: 1e3, least: 1e-5 };

const LEAST_PIVOT = 1e-9;

/** A residual beyond this share of a row's reach shows that the inverse has decayed. */
const DECAY = 1e-7;

/**
 * Minimises a linear cost within bounds and rows, by the dual simplex method with long steps (Fourer 1994) and Harris's
 * ratio test. It works on active constraints, so rows may come and go between solves, and its multipliers bound the
 * optimum at every pivot.
 */
export class DualSimplex<Source> {
  readonly x: Float64Array;
  /** The width of each variable's range, as it counts for tolerances. */
  readonly widths: Float64Array;
  /** By slot. */
  readonly multipliers: Float64Array;
  readonly basis: Basis<Source>;
  readonly pricing: Pricing<Source>;
  pivots = 0;
  /** Asked every few pivots. */
  mayContinue = (): boolean => true;
  /** After `infeasible`, by how much the sum of the ray's rows fails. */
  infeasibility = 0;
  /** What a multiplier of the wrong sign may cost, in the objective's units. */
  tolerance = 1e-9;
  private readonly bounds: Constraint<Source>[];
  private readonly cost: Float64Array;
  /** By slot: 1 at the lower bound, -1 at the upper. */
  private readonly sides: Int8Array;
  private readonly scratch: Float64Array;
  private readonly list: Int32Array;

  constructor(private readonly size: number) {
    this.bounds = Array.from({ length: size }, (_, j) => new Constraint<Source>([j], [1], 0, 0, undefined));
    this.basis = new Basis(this.bounds);
    [this.x, this.widths, this.multipliers, this.cost, this.scratch] = [0, 0, 0, 0, 0].map(
      () => new Float64Array(size),
    );
    this.pricing = new Pricing(this.bounds, this.x, this.widths);
    this.sides = new Int8Array(size).fill(1);
    this.list = new Int32Array(size);
  }

  get value(): number {
    let sum = 0;
    for (let j = 0; j < this.size; j++) sum += this.cost[j] * this.x[j];
    return sum;
  }

  setBounds(lowers: Float64Array, uppers: Float64Array): void {
    for (let j = 0; j < this.size; j++) {
      const bound = this.bounds[j];
      const [lower, upper] = [lowers[j], uppers[j]];
      const near = Math.max(lower, -upper, 0);
      bound.lower = lower > -Infinity ? lower : Math.min(upper, 0) - FAR * (1 + near);
      bound.upper = upper < Infinity ? upper : Math.max(lower, 0) + FAR * (1 + near);
      const width = upper - lower < Infinity ? upper - lower : WIDTH.unbounded * (1 + near);
      bound.reach = this.widths[j] = Math.max(width, WIDTH.least * (near + 1e-2));
      bound.weight = bound.reach ** 2;
    }
  }

  /** Starts again after `setBounds` or a change of basis, with these rows and those in the basis. */
  restart(cost: Float64Array, rows: readonly Constraint<Source>[]): void {
    this.cost.set(cost);
    this.pricing.clear();
    for (const row of this.basis.slots) if (row.source !== undefined) this.addRow(row);
    for (const row of rows) if (row.slot < 0) this.addRow(row);
    this.multipliers.fill(0);
    this.makeDualFeasible();
  }

  addRow(row: Constraint<Source>): void {
    row.reach = row.sizeAt(this.widths) || 1;
    row.weight = row.reach ** 2;
    this.pricing.add(row);
  }

  solve(limit: number, mostPivots: number): SimplexStatus {
    if (this.settle() > 0 && this.hasDecayed()) {
      this.basis.restore([...this.basis.slots], true);
      this.multipliers.fill(0);
      this.makeDualFeasible();
      this.settle();
    }
    for (this.pricing.choose(this.basis.edge, 0); ; this.pivots++) {
      if (this.value >= limit) return 'cut-off';
      if (this.pricing.violated === undefined) return 'optimal';
      if (mostPivots-- <= 0 || (this.pivots % 32 === 31 && !this.mayContinue())) return 'stopped';
      if (!this.pivot(this.pricing.violated)) return 'infeasible';
    }
  }

  /** Visits the rows that bound the cost, with their multipliers. */
  forEachMultiplier(visit: (row: Constraint<Source>, multiplier: number) => void): void {
    this.basis.slots.forEach((row, j) => {
      if (row.source !== undefined && this.multipliers[j] !== 0) visit(row, this.multipliers[j]);
    });
  }

  /** After `infeasible`, visits the rows whose sum no point within the bounds obeys. */
  forEachOfRay(visit: (row: Constraint<Source>, multiplier: number) => void): void {
    const { slots, alpha } = this.basis;
    const sign = Math.sign(this.pricing.shortfall);
    if (this.pricing.violated!.source !== undefined) visit(this.pricing.violated!, sign);
    slots.forEach((row, j) => {
      if (row.source !== undefined && alpha[j] !== 0) visit(row, -sign * alpha[j]);
    });
  }

  /** A bound goes to the side that its multiplier asks for. A row that has no such side gives way to a bound. */
  private makeDualFeasible(): void {
    const { basis, multipliers, sides } = this;
    const { slots } = basis;
    for (let j = 0; j < this.size; j++) if (this.cost[j] !== 0) basis.addRow(multipliers, j, this.cost[j]);
    for (let worst = 0; worst >= 0;) {
      let most = 10 * this.tolerance;
      worst = -1;
      for (let j = 0; j < this.size; j++) {
        const loss = slots[j].upper === Infinity ? -multipliers[j] * slots[j].reach : 0;
        if (loss > most) [worst, most] = [j, loss];
      }
      if (worst >= 0 && !this.release(worst)) break;
    }
    for (let j = 0; j < this.size; j++) {
      const { upper, lower, reach, columns } = slots[j];
      if (upper === Infinity) multipliers[j] = Math.max(0, multipliers[j]);
      if (upper === Infinity || upper === lower) sides[j] = 1;
      else if (Math.abs(multipliers[j]) * reach > this.tolerance) sides[j] = multipliers[j] > 0 ? 1 : -1;
      else sides[j] = upper - this.x[columns[0]] < this.x[columns[0]] - lower ? -1 : 1;
    }
  }

  private release(slot: number): boolean {
    let [best, steepest] = [-1, 0];
    for (let variable = 0; variable < this.size; variable++) {
      const slope = this.bounds[variable].slot < 0 ? this.basis.slope(variable, slot) / this.widths[variable] : 0;
      if (slope > steepest) [best, steepest] = [variable, slope];
    }
    if (best < 0) return false;
    this.basis.express(this.bounds[best]);
    this.exchange(this.bounds[best], slot, this.multipliers[slot] / this.basis.alpha[slot]);
    return true;
  }

  private exchange(entering: Constraint<Source>, slot: number, multiplier: number): void {
    const { alpha, support, supportSize } = this.basis;
    for (let k = 0; k < supportSize; k++) this.multipliers[support[k]] -= multiplier * alpha[support[k]];
    this.multipliers[slot] = multiplier;
    this.basis.exchange(entering, slot);
  }

  /** Moves x to where every constraint of the basis is active. Returns how many were not. */
  private settle(): number {
    const { scratch, list, x } = this;
    const { slots } = this.basis;
    let count = 0;
    for (let j = 0; j < this.size; j++) {
      const row = slots[j];
      const residual = (this.sides[j] > 0 ? row.lower : row.upper) - row.valueAt(x);
      scratch[j] = Math.abs(residual) > 1e-15 * Math.min(1, row.reach) ? residual : 0;
      if (scratch[j] !== 0) list[count++] = j;
    }
    if (count > 0) this.basis.move(x, list, count, scratch);
    return count;
  }

  private hasDecayed(): boolean {
    const isOff = (row: Constraint<Source>): boolean =>
      row.source !== undefined && !(Math.abs(row.valueAt(this.x) - row.lower) <= DECAY * row.reach);
    if (!this.basis.slots.some(isOff)) return false;
    if (!this.x.every(Number.isFinite)) this.x.fill(0);
    return true;
  }

  /** False if no exchange can make the constraint hold. */
  private pivot(entering: Constraint<Source>): boolean {
    const { basis, multipliers, sides, x } = this;
    const { slots, alpha, support, edge } = basis;
    const sign = Math.sign(this.pricing.shortfall);
    basis.express(entering);
    const slot = this.ratioTest(entering, sign);
    if (slot < 0) return false;

    let length = 0;
    for (let k = 0; k < basis.supportSize; k++) length += (alpha[support[k]] * slots[support[k]].reach) ** 2;
    const leaving = slots[slot];
    const step = Math.max(0, sides[slot] * multipliers[slot]) / Math.abs(alpha[slot]);
    this.exchange(entering, slot, sign * step);
    sides[slot] = sign;
    const distance = (sign > 0 ? entering.lower : entering.upper) - entering.valueAt(x);
    for (let j = 0; j < this.size; j++) x[j] += distance * edge[j];
    leaving.weight = leaving.reach ** 2;
    this.pricing.choose(edge, length);
    return true;
  }

  /** The slot whose multiplier reaches 0 first, passing those of bounds that can go to their other side instead. */
  private ratioTest(entering: Constraint<Source>, sign: number): number {
    const { basis, multipliers, sides, list, scratch: ratios } = this;
    const { slots, alpha, support } = basis;
    let count = 0;
    for (let k = 0; k < basis.supportSize; k++) {
      const j = support[k];
      const blocks =
        sign * sides[j] * alpha[j] * slots[j].reach >
        LEAST_PIVOT * Math.min(entering.reach, Math.abs(this.pricing.shortfall) * 1e6);
      if (!blocks || slots[j].lower === slots[j].upper) continue;
      ratios[j] = Math.max(0, sides[j] * multipliers[j]) / Math.abs(alpha[j]);
      list[count++] = j;
    }
    // The first `passed` of the list are flipped. Each group is the ratios within the tolerance of the least.
    let [passed, left] = [0, Math.abs(this.pricing.shortfall)];
    while (passed < count) {
      let limit = Infinity;
      for (let k = passed; k < count; k++) {
        const j = list[k];
        limit = Math.min(limit, ratios[j] + this.tolerance / (Math.abs(alpha[j]) * slots[j].reach));
      }
      let [end, best, largest] = [passed, -1, 0];
      for (let k = passed; k < count; k++) {
        const j = list[k];
        if (!(ratios[j] <= limit)) continue;
        list[k] = list[end];
        list[end++] = j;
        left -= Math.abs(alpha[j]) * (slots[j].upper - slots[j].lower);
        if (Math.abs(alpha[j]) * slots[j].reach > largest) [best, largest] = [j, Math.abs(alpha[j]) * slots[j].reach];
      }
      if (best < 0) break;
      if (left <= 0 || (end === count && !this.pricing.isViolated(entering, left))) {
        this.flip(passed);
        return best;
      }
      passed = end;
    }
    this.infeasibility = left;
    return -1;
  }

  private flip(count: number): void {
    if (count === 0) return;
    const { list, sides, scratch: steps } = this;
    steps.fill(0);
    for (let k = 0; k < count; k++) {
      const { lower, upper } = this.basis.slots[list[k]];
      steps[list[k]] = sides[list[k]] * (upper - lower);
      sides[list[k]] *= -1;
    }
    this.basis.move(this.x, list, count, steps);
  }
}
