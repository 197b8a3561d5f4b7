import { addDown, addUp, multiplyUp, only, squareRoot } from '../arithmetic/interval.js';
import { occupy, spend } from '../budget.js';
import { demand } from '../rejection.js';
import { UNIT_ROUNDOFF } from './disc.js';

/** A row or a column of a sparse matrix. No index is repeated. */
export interface SparseVector {
  readonly indices: number[];
  readonly values: number[];
}

interface Column {
  readonly indices: Int32Array;
  readonly values: Float64Array;
}

/** Whatever the budget: no ordering makes the factorisation take more multiplications, or hold more entries. */
const MOST = { products: 2e10, entries: 5e7 };
const PRODUCTS_PER_OPERATION = 16;
const BYTES_PER_ENTRY = 24;
/** Exceeds what underflow can add to the error of any finite factor of that size. */
const UNDERFLOW = 1e-140;

/**
 * A number s with |J' y| >= s |y| for all y, where J has these rows.
 *
 * If the Cholesky factorisation of J J' - shift I runs to its end in doubles, then J J' - shift I = L L' + E with
 * |E| <= g(j) (|J| |J'| + shift I) + g(l) |L| |L'|, where g(n) = (n + 2) u / (1 - (n + 2) u), and j and l are the most
 * entries in a row of J and of L (Higham, 2002, Theorem 10.3; the test is Rump's, 2006). So s^2 = shift - |E|.
 */
export function leastSingularValue(rows: readonly SparseVector[], shift: number): number {
  const columns = transposed(rows);
  const { factor, longestRow } = cholesky(rows, columns, shift);
  const longest = rows.reduce((most, row) => Math.max(most, row.indices.length), 0);
  const error = addUp(
    multiplyUp(growthOf(longest), addUp(gramNorm(columns.values(), rows.length), shift)),
    multiplyUp(growthOf(longestRow), gramNorm(factor, rows.length)),
  );
  const square = addDown(shift, -addUp(error, UNDERFLOW));
  demand(square > 0, 'its equations are too near to dependent for the rounding of the test');
  return squareRoot(only(square)).lower;
}

/** Above g(n) by enough to cover the rounding of `gramNorm`. */
const growthOf = (length: number): number => 1.01 * (length + 2) * UNIT_ROUNDOFF;

export function transposed(rows: readonly SparseVector[]): Map<number, SparseVector> {
  const columns = new Map<number, SparseVector>();
  rows.forEach(({ indices, values }, row) => {
    for (let k = 0; k < indices.length; k++) {
      let column = columns.get(indices[k]);
      if (column === undefined) columns.set(indices[k], (column = { indices: [], values: [] }));
      column.indices.push(row);
      column.values.push(values[k]);
    }
  });
  return columns;
}

/** The largest row sum of |A| |A'|, for A with these columns. It bounds the 2-norm of that symmetric matrix. */
function gramNorm(columns: Iterable<SparseVector | Column>, size: number): number {
  const sums = new Float64Array(size);
  for (const { indices, values } of columns) {
    let total = 0;
    for (let k = 0; k < values.length; k++) total += Math.abs(values[k]);
    for (let k = 0; k < values.length; k++) sums[indices[k]] += Math.abs(values[k]) * total;
  }
  return sums.reduce((most, sum) => Math.max(most, sum), 0);
}

/** The columns of L, each with its diagonal first. Column j takes an update from each earlier one that has row j. */
function cholesky(
  rows: readonly SparseVector[],
  columns: ReadonlyMap<number, SparseVector>,
  shift: number,
): { factor: Column[]; longestRow: number } {
  const factor: Column[] = [];
  // By row of L, in pairs: an earlier column, and the place of the row in it.
  const rowsOfFactor = rows.map((): number[] => []);
  const work = new Float64Array(rows.length);
  const lastSeen = new Int32Array(rows.length).fill(-1);
  let products = 0;
  let entries = 0;
  let longestRow = 0;
  const charge = (count: number): void => {
    spend(count / PRODUCTS_PER_OPERATION);
    demand((products += count) <= MOST.products && entries <= MOST.entries, 'its equations take too much work');
  };

  for (let j = 0; j < rows.length; j++) {
    const pattern: number[] = [];
    const include = (i: number): void => {
      if (lastSeen[i] !== j) pattern.push(i);
      lastSeen[i] = j;
    };
    include(j);
    work[j] = -shift;
    rows[j].indices.forEach((column, at) => {
      const { indices, values } = columns.get(column)!;
      charge(indices.length);
      for (let k = indices.length - 1; k >= 0 && indices[k] >= j; k--) {
        include(indices[k]);
        work[indices[k]] += rows[j].values[at] * values[k];
      }
    });
    const earlier = rowsOfFactor[j];
    for (let k = 0; k < earlier.length; k += 2) {
      const column = factor[earlier[k]];
      charge(column.indices.length - earlier[k + 1]);
      // A column hands its rows to the first one below its diagonal, and through that one to the others.
      if (earlier[k + 1] === 1) for (let at = 1; at < column.indices.length; at++) include(column.indices[at]);
      subtractTail(work, column, earlier[k + 1]);
    }
    longestRow = Math.max(longestRow, earlier.length / 2 + 1);
    rowsOfFactor[j] = [];

    entries += pattern.length;
    occupy(BYTES_PER_ENTRY * pattern.length);
    demand(work[j] > 0 && work[j] < Infinity, 'its equations are not shown to be independent');
    const diagonal = Math.sqrt(work[j]);
    const indices = new Int32Array(pattern).sort();
    const values = new Float64Array(pattern.length);
    values[0] = diagonal;
    for (let k = 1; k < indices.length; k++) {
      values[k] = work[indices[k]] / diagonal;
      work[indices[k]] = 0;
      rowsOfFactor[indices[k]].push(j, k);
    }
    factor.push({ indices, values });
  }
  return { factor, longestRow };
}

/** Subtracts the column from one place on, times its entry there. */
function subtractTail(work: Float64Array, { indices, values }: Column, place: number): void {
  const multiple = values[place];
  for (let k = place; k < indices.length; k++) work[indices[k]] -= multiple * values[k];
}
