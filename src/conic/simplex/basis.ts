import type { Constraint } from './constraint.js';

/** A difference this small beside its terms is taken for 0, which keeps the inverse sparse. */
const CANCELLED = 1e-12;

/** The inverse is formed anew after so many exchanges, and so many more for each row in the basis. */
const LIFETIME = { fixed: 200, perRow: 4 };

/**
 * As many active constraints as there are variables, and the inverse of their matrix. Column j of the inverse is the
 * edge along which the constraint in slot j grows by 1 while the others stay. It is stored whole, and zeros are skipped.
 */
export class Basis<Source> {
  readonly slots: Constraint<Source>[];
  /** The constraint last expressed is the sum of alpha[j] times the one in slot j. `support` lists the j that count. */
  readonly alpha: Float64Array;
  readonly support: Int32Array;
  supportSize = 0;
  /** The edge of the constraint that entered last. */
  readonly edge: Float64Array;
  private readonly size: number;
  private readonly inverse: Float64Array;
  private exchanges = 0;
  private stamp = 0;

  constructor(private readonly bounds: readonly Constraint<Source>[]) {
    const size = (this.size = bounds.length);
    this.slots = [...bounds];
    this.inverse = new Float64Array(size * size);
    [this.alpha, this.edge, this.support] = [new Float64Array(size), new Float64Array(size), new Int32Array(size)];
    this.reset();
  }

  /** Makes the bounds the basis. */
  reset(): void {
    for (const constraint of this.slots) constraint.slot = -1;
    this.inverse.fill(0);
    this.bounds.forEach((bound, j) => {
      [this.slots[j], bound.slot] = [bound, j];
      this.inverse[j * this.size + j] = 1;
    });
    this.exchanges = 0;
  }

  express({ columns, values }: Constraint<Source>): void {
    const { alpha, support, size } = this;
    alpha.fill(0);
    for (let k = 0; k < columns.length; k++) this.addRow(alpha, columns[k], values[k]);
    let count = 0;
    for (let j = 0; j < size; j++) if (alpha[j] !== 0) support[count++] = j;
    this.supportSize = count;
  }

  /** Adds a multiple of the inverse's row for one variable. */
  addRow(sum: Float64Array, variable: number, factor: number): void {
    const { inverse, size } = this;
    const { slot } = this.bounds[variable];
    if (slot >= 0) sum[slot] += factor;
    else for (let j = 0, at = variable * size; j < size; j++, at++) sum[j] += factor * inverse[at];
  }

  /** Moves x by steps[j] along the edges of the first `count` slots j of a list. */
  move(x: Float64Array, list: Int32Array, count: number, steps: Float64Array): void {
    const { inverse, size, bounds } = this;
    for (let variable = 0; variable < size; variable++) {
      const { slot } = bounds[variable];
      let sum = slot >= 0 ? steps[slot] : 0;
      if (slot < 0) for (let k = 0; k < count; k++) sum += inverse[variable * size + list[k]] * steps[list[k]];
      x[variable] += sum;
    }
  }

  /** The size of a variable's change along the edge of a slot. */
  slope(variable: number, slot: number): number {
    return Math.abs(this.inverse[variable * this.size + slot]);
  }

  /** Puts the constraint last expressed in a slot. */
  exchange(entering: Constraint<Source>, slot: number): void {
    const { inverse, alpha, support, supportSize, size, edge } = this;
    const scale = 1 / alpha[slot];
    for (let variable = 0, row = 0; variable < size; variable++, row += size) {
      const along = (edge[variable] = inverse[row + slot] * scale);
      if (along === 0) continue;
      for (let k = 0; k < supportSize; k++) {
        const j = support[k];
        const change = along * alpha[j];
        const entry = inverse[row + j] - change;
        inverse[row + j] = Math.abs(entry) > CANCELLED * Math.abs(change) ? entry : 0;
      }
      inverse[row + slot] = along;
    }
    this.slots[slot].slot = -1;
    this.slots[slot] = entering;
    entering.slot = slot;
    this.exchanges++;
  }

  /** Goes to another basis by exchanges, from this one or from the bounds, whichever is nearer. */
  restore(target: readonly Constraint<Source>[], afresh = false): void {
    const stamp = ++this.stamp;
    let [rows, missing] = [0, 0];
    for (const constraint of target) {
      constraint.stamp = stamp;
      if (constraint.source !== undefined) rows++;
      if (constraint.slot < 0) missing++;
    }
    if (afresh || missing > rows || this.exchanges > LIFETIME.fixed + LIFETIME.perRow * rows) {
      this.reset();
      this.exchanges = -rows;
      // Short rows first: they cause the least fill.
      target = target.filter(({ source }) => source !== undefined).sort((a, b) => a.columns.length - b.columns.length);
    }
    for (const constraint of target) if (constraint.slot < 0) this.bringIn(constraint, stamp);
  }

  private bringIn(constraint: Constraint<Source>, stamp: number): void {
    this.express(constraint);
    let [best, largest] = [-1, CANCELLED * constraint.reach];
    for (let k = 0; k < this.supportSize; k++) {
      const j = this.support[k];
      const pivot = Math.abs(this.alpha[j]) * this.slots[j].reach;
      if (pivot > largest && this.slots[j].stamp !== stamp) [best, largest] = [j, pivot];
    }
    if (best >= 0) this.exchange(constraint, best);
  }
}
