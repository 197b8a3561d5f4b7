import { addDown, addUp, multiplyUp, only, squareRoot } from '../arithmetic/interval.js';
import { occupy, spend } from '../budget.js';
import { demand } from '../rejection.js';
import { UNIT_ROUNDOFF } from './disc.js';

/** A row or a column of a sparse matrix. No index is repeated. */
export interface SparseVector {
  readonly indices: number[];
  readonly values: number[];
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
function gramNorm(columns: Iterable<SparseVector>, size: number): number {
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
): { factor: SparseVector[]; longestRow: number } {
  const factor: SparseVector[] = [];
  const rowsOfFactor = rows.map((): number[] => []);
  const work = new Float64Array(rows.length);
  const lastSeen = new Int32Array(rows.length).fill(-1);
  let [products, entries, longestRow] = [0, 0, 0];

  for (let j = 0; j < rows.length; j++) {
    const pattern = [j];
    [lastSeen[j], work[j]] = [j, -shift];
    /** Adds a multiple of a column, whose indices rise, from row j on. */
    const add = ({ indices, values }: SparseVector, multiple: number): void => {
      let k = indices.length - 1;
      for (; k >= 0 && indices[k] >= j; k--) {
        const i = indices[k];
        if (lastSeen[i] !== j) {
          lastSeen[i] = j;
          work[i] = 0;
          pattern.push(i);
        }
        work[i] += multiple * values[k];
      }
      products += indices.length - k;
      spend((indices.length - k) / PRODUCTS_PER_OPERATION);
    };
    rows[j].indices.forEach((column, k) => add(columns.get(column)!, rows[j].values[k]));
    // Pairs: an earlier column, and the place of this row in it.
    const earlier = rowsOfFactor[j];
    for (let k = 0; k < earlier.length; k += 2) add(factor[earlier[k]], -factor[earlier[k]].values[earlier[k + 1]]);
    longestRow = Math.max(longestRow, earlier.length / 2 + 1);
    rowsOfFactor[j] = [];

    entries += pattern.length;
    occupy(BYTES_PER_ENTRY * pattern.length);
    demand(products <= MOST.products && entries <= MOST.entries, 'its equations take too much work in their order');
    demand(work[j] > 0 && work[j] < Infinity, 'its equations are not shown to be independent');
    const diagonal = Math.sqrt(work[j]);
    pattern.sort((a, b) => a - b);
    factor.push({ indices: pattern, values: pattern.map((i) => (i === j ? diagonal : work[i] / diagonal)) });
    for (let k = 1; k < pattern.length; k++) rowsOfFactor[pattern[k]].push(j, k);
  }
  return { factor, longestRow };
}
