import { type Address, Arena } from './arena.js';

/** Only pivots that are zero to rounding are replaced, so the others tell the inertia. */
export const KEEP_SIGNS = { forceSigns: false, relativeShift: 0, relativeReplacement: 1e-10, leastReplacement: 1e-10 };

/** A sparse symmetric indefinite LDL' with static pivots. It orders and analyses the pattern once. */
export class SparseLdl {
  /** Of one factorisation. */
  readonly flops: number;
  private readonly arena = new Arena();
  private readonly entryCount: number;
  private readonly values: Address;
  private readonly vector: Address;

  /** One triangle as coordinates; repeats add up; a missing diagonal is zero. `signs` are the expected pivots'. */
  constructor(
    private readonly size: number,
    rows: Int32Array,
    columns: Int32Array,
    signs: Int8Array,
  ) {
    const { arena } = this;
    const [storedRows, storedColumns] = [rows, columns].map((indices) => arena.storeIntegers(indices));
    this.flops = arena.kernels.analyseEntries(size, arena.storeDoubles(signs), rows.length, storedRows, storedColumns);
    this.entryCount = rows.length;
    this.values = this.arena.allocate(rows.length);
    this.vector = this.arena.allocate(size);
  }

  /**
   * `values[k]` belongs at `(rows[k], columns[k])`. Pivots that are zero to rounding are replaced by small ones of the
   * expected sign. With `count` the others stay, so `negative` tells the inertia; `force` also turns wrong signs.
   */
  factor(values: Float64Array, mode: 'count' | 'force'): { negative: number; replaced: number } {
    this.arena.doubles(this.values, this.entryCount).set(values);
    this.arena.setPivotRule({ ...KEEP_SIGNS, forceSigns: mode === 'force' });
    this.arena.kernels.factorEntries(this.values);
    return { negative: this.arena.read('negativePivots'), replaced: this.arena.read('replacedPivots') };
  }

  /** The rows in the order of their elimination. */
  get order(): Int32Array {
    return this.arena.integers(this.arena.kernels.pivotOrder(), this.size);
  }

  /** In place, without refinement. */
  solve(rhs: Float64Array): void {
    const vector = this.arena.doubles(this.vector, this.size);
    vector.set(rhs);
    this.arena.kernels.solveFactored(this.vector);
    rhs.set(vector);
  }
}
