import { SparseLdl } from '../../linalg/ldl.js';
import { transposed, type SparseVector } from '../../proof/point/singular-value.js';

/** Keeps the factorisation going when rows of length 1 are dependent. */
const REGULARISATION = 2e-15;
const INVERSE_ITERATIONS = 12;

/** A A' + D, for a sparse A whose pattern stays while its values change, and a diagonal D. */
export class NormalMatrix {
  private readonly ldl: SparseLdl;
  private readonly size: number;
  /** The diagonal comes first. */
  private entries: Float64Array;

  constructor(
    private rows: readonly SparseVector[],
    private readonly columnCount: number,
  ) {
    this.size = rows.length;
    const { first, second, values } = lowerTriangle(rows);
    this.entries = new Float64Array(values);
    this.ldl = new SparseLdl(
      this.size,
      new Int32Array(first),
      new Int32Array(second),
      new Int8Array(this.size).fill(1),
    );
  }

  /** An order of the rows that keeps the factor sparse. */
  get order(): Int32Array {
    return this.ldl.order;
  }

  update(rows: readonly SparseVector[]): void {
    this.rows = rows;
    this.entries = new Float64Array(lowerTriangle(rows).values);
  }

  factor(diagonal?: Float64Array): void {
    const entries = this.entries.slice();
    for (let i = 0; i < this.size; i++) entries[i] += REGULARISATION + (diagonal?.[i] ?? 0);
    this.ldl.factor(entries, 'force');
  }

  solve(rhs: Float64Array): Float64Array {
    const solution = rhs.slice();
    this.ldl.solve(solution);
    return solution;
  }

  /** A' y. */
  combine(y: Float64Array): Float64Array {
    const sum = new Float64Array(this.columnCount);
    this.rows.forEach(({ indices, values }, row) => {
      for (let k = 0; k < indices.length; k++) sum[indices[k]] += y[row] * values[k];
    });
    return sum;
  }

  /** After `factor`: an estimate from above of the least singular value of diag(weights) A, and its left vector. */
  weakest(weights: Float64Array): { value: number; vector: Float64Array } {
    const vector = weights.map((_, i) => 0.5 + Math.sin(i * i + 1));
    for (let iteration = 0; iteration < INVERSE_ITERATIONS; iteration++) {
      divide(vector, weights, normOf(vector));
      this.ldl.solve(vector);
      divide(vector, weights, 1);
    }
    const length = normOf(vector);
    for (let i = 0; i < vector.length; i++) vector[i] /= length;
    return { value: normOf(this.combine(vector.map((value, i) => value * weights[i]))), vector };
  }
}

function divide(vector: Float64Array, divisors: Float64Array, common: number): void {
  for (let i = 0; i < vector.length; i++) vector[i] /= common * divisors[i];
}

export function normOf(vector: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < vector.length; i++) sum += vector[i] * vector[i];
  return Math.sqrt(sum);
}

export function dot({ indices, values }: SparseVector, x: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < indices.length; k++) sum += values[k] * x[indices[k]];
  return sum;
}

function lowerTriangle(rows: readonly SparseVector[]): Record<'first' | 'second' | 'values', number[]> {
  const columns = transposed(rows);
  const [first, second, values] = [[...rows.keys()], [...rows.keys()], rows.map((row) => normOf(row.values) ** 2)];
  const places = new Int32Array(rows.length);
  rows.forEach((row, i) => {
    const start = values.length;
    for (let k = 0; k < row.indices.length; k++) {
      const column = columns.get(row.indices[k])!;
      for (let at = 0; column.indices[at] < i; at++) {
        const j = column.indices[at];
        if (places[j] < start) {
          places[j] = values.push(0) - 1;
          first.push(i);
          second.push(j);
        }
        values[places[j]] += row.values[k] * column.values[at];
      }
    }
  });
  return { first, second, values };
}
