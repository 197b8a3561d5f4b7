/**
 * A conic program:
 *
 *     minimise  x'Px/2 + c'x + constant   subject to   Ax + b = 0,   Gx + h in the product of the cones
 *
 * It is plain data, so it can be sent to another thread.
 */
export interface ConicProgram {
  /** The diagonal of P, not negative. */
  readonly quadratic: Float64Array;
  /** c. Its length is the number of variables. */
  readonly linear: Float64Array;
  readonly constant: number;
  /** Ax + b. */
  readonly equalities: AffineRows;
  /** Gx + h: the rows of each cone in turn. */
  readonly rows: AffineRows;
  /** Of any kinds, in any order. */
  readonly cones: readonly Cone[];
  /**
   * Bounds, perhaps infinite, that every point of interest is known to obey. They are not constraints: they turn an
   * inexact dual point into a true bound, and they tell the size of each variable.
   */
  readonly box?: { readonly lower: Float64Array; readonly upper: Float64Array };
}

/** Affine functions in compressed sparse rows. Within a row the columns are distinct, in any order. */
export interface AffineRows {
  readonly start: Int32Array;
  readonly column: Int32Array;
  readonly value: Float64Array;
  readonly constant: Float64Array;
}

/**
 * - `nonnegative`: `size` rows.
 * - `second-order`: `size` rows (t, u) with |u| <= t.
 * - `symmetric`: a real PSD matrix of order `size`; the lower triangle by columns, off-diagonals times sqrt 2.
 * - `hermitian`: a complex one; likewise, with two rows (real part, imaginary part) for an entry below the diagonal.
 *
 * With this packing the dot product of two packed matrices is the trace of their product.
 */
export interface Cone {
  readonly kind: 'nonnegative' | 'second-order' | 'symmetric' | 'hermitian';
  readonly size: number;
}

export function rowCount({ kind, size }: Cone): number {
  if (kind === 'symmetric') return (size * (size + 1)) / 2;
  return kind === 'hermitian' ? size * size : size;
}

/** Collects affine functions one term at a time. */
export class RowBuilder {
  private readonly start = [0];
  private readonly column: number[] = [];
  private readonly value: number[] = [];
  private readonly constant: number[] = [];
  private readonly positionOfColumn: number[] = [];

  get length(): number {
    return this.constant.length;
  }

  /** Adds a term to the open row. Terms in the same column are summed. */
  add(column: number, value: number): void {
    if (value === 0) return;
    while (this.positionOfColumn.length <= column) this.positionOfColumn.push(-1);
    const position = this.positionOfColumn[column];
    if (position >= this.start[this.length]) {
      this.value[position] += value;
      return;
    }
    this.positionOfColumn[column] = this.column.length;
    this.column.push(column);
    this.value.push(value);
  }

  endRow(constant = 0): void {
    this.constant.push(constant);
    this.start.push(this.column.length);
  }

  build(): AffineRows {
    return {
      start: new Int32Array(this.start),
      column: new Int32Array(this.column),
      value: new Float64Array(this.value),
      constant: new Float64Array(this.constant),
    };
  }
}

export function isConicProgram(value: unknown): value is ConicProgram {
  return (
    typeof value === 'object' &&
    value !== null &&
    ['linear', 'cones', 'rows', 'equalities'].every((key) => key in value)
  );
}
