import type { Constraint } from './constraint.js';

const FEASIBILITY = 1e-9;

function grown<Numbers extends Int32Array | Float64Array>(numbers: Numbers, length: number): Numbers {
  if (length <= numbers.length) return numbers;
  const longer = new (numbers.constructor as new (length: number) => Numbers)(2 * length);
  longer.set(numbers);
  return longer;
}

/** Chooses the constraint that is violated most beside the length of its edge, as Devex estimates it (Harris 1973). */
export class Pricing<Source> {
  /** What the last `choose` found, and how far its value must rise. */
  violated: Constraint<Source> | undefined;
  shortfall = 0;
  /** The rows' entries, one after another. */
  private readonly rows: Constraint<Source>[] = [];
  private starts = new Int32Array(1);
  private columns = new Int32Array(0);
  private values = new Float64Array(0);
  private score = 0;

  constructor(
    private readonly bounds: readonly Constraint<Source>[],
    private readonly x: Float64Array,
    private readonly widths: Float64Array,
  ) {}

  /** Leaves the bounds alone. */
  clear(): void {
    this.rows.length = 0;
  }

  add(row: Constraint<Source>): void {
    const start = this.starts[this.rows.length];
    const end = start + row.columns.length;
    this.rows.push(row);
    this.starts = grown(this.starts, this.rows.length + 1);
    this.columns = grown(this.columns, end);
    this.values = grown(this.values, end);
    this.starts[this.rows.length] = end;
    for (let at = start; at < end; at++) {
      this.columns[at] = row.columns[at - start];
      this.values[at] = row.values[at - start];
    }
  }

  /** `edge` is that of the last pivot, and `growth` its squared length. */
  choose(edge: Float64Array, growth: number): void {
    const { bounds, rows, starts, columns, values, x } = this;
    this.violated = undefined;
    this.score = 0;
    for (let j = 0; j < bounds.length; j++) if (bounds[j].slot < 0) this.weigh(bounds[j], x[j], edge[j], growth);
    for (let i = 0; i < rows.length; i++) {
      if (rows[i].slot >= 0) continue;
      let value = 0;
      let along = 0;
      for (let at = starts[i], end = starts[i + 1]; at < end; at++) {
        value += values[at] * x[columns[at]];
        along += values[at] * edge[columns[at]];
      }
      this.weigh(rows[i], value, along, growth);
    }
  }

  /** Whether a violation is more than rounding. */
  isViolated({ columns, values }: Constraint<Source>, shortfall: number): boolean {
    let size = 0;
    for (let k = 0; k < columns.length; k++)
      size += Math.abs(values[k]) * (Math.min(1, this.widths[columns[k]]) + 1e-2 * Math.abs(this.x[columns[k]]));
    return shortfall > FEASIBILITY * size;
  }

  private weigh(row: Constraint<Source>, value: number, along: number, growth: number): void {
    if (along * along * growth > row.weight) row.weight = along * along * growth;
    if (value >= row.lower && value <= row.upper) return;
    const shortfall = (value < row.lower ? row.lower : row.upper) - value;
    if (shortfall * shortfall > this.score * row.weight && this.isViolated(row, Math.abs(shortfall))) {
      this.score = (shortfall * shortfall) / row.weight;
      this.violated = row;
      this.shortfall = shortfall;
    }
  }
}
