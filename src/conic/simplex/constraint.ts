/** lower <= sum of values[k] * x[columns[k]] <= upper. `source` is the caller's; a variable's bounds have none. */
export class Constraint<Source = unknown> {
  /** Its place in the basis, or -1. */
  slot = -1;
  /** About how far its value can move within the variables' bounds. */
  reach = 1;
  /** An estimate of its edge's squared length. */
  weight = 1;
  /** For marking the members of a set. */
  stamp = 0;

  constructor(
    readonly columns: readonly number[],
    readonly values: readonly number[],
    public lower: number,
    public upper: number,
    readonly source: Source | undefined,
  ) {}

  valueAt(x: Float64Array): number {
    const { columns, values } = this;
    let sum = 0;
    for (let k = 0; k < columns.length; k++) sum += values[k] * x[columns[k]];
    return sum;
  }

  /** The sum of |values[k]| * sizes[columns[k]]. */
  sizeAt(sizes: Float64Array): number {
    const { columns, values } = this;
    let sum = 0;
    for (let k = 0; k < columns.length; k++) sum += Math.abs(values[k]) * sizes[columns[k]];
    return sum;
  }
}
