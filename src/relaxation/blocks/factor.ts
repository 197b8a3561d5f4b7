import type { DenseMatrix } from './block-matrix.js';

/** A pivot this small beside the first is rounding. */
const ROUNDING = 1e-15;

/**
 * Columns c, as real and imaginary parts in turn, whose products c c^H sum to the matrix: Cholesky's method with
 * diagonal pivoting, which ends at the first pivot that is negligible or not positive. Overwrites the matrix.
 */
export function squareRootColumns({ size, re, im }: DenseMatrix, negligible: number): number[][] {
  const columns: number[][] = [];
  const remaining = new Array<number>(size).fill(0).map((_, index) => index);
  const diagonal = (index: number): number => re[index * size + index];
  while (remaining.length > 0) {
    const pivot = remaining.reduce((best, index) => (diagonal(index) > diagonal(best) ? index : best));
    if (!(diagonal(pivot) > negligible)) break;
    negligible = Math.max(negligible, ROUNDING * diagonal(pivot));

    const root = Math.sqrt(diagonal(pivot));
    const column = new Array<number>(2 * size).fill(0);
    for (const i of remaining) {
      column[2 * i] = re[i * size + pivot] / root;
      column[2 * i + 1] = i === pivot ? 0 : im[i * size + pivot] / root;
    }
    columns.push(column);
    remaining.splice(remaining.indexOf(pivot), 1);
    for (const i of remaining) {
      for (let k = 0; k < remaining.length; k++) {
        const j = remaining[k];
        re[i * size + j] -= column[2 * i] * column[2 * j] + column[2 * i + 1] * column[2 * j + 1];
        im[i * size + j] -= column[2 * i + 1] * column[2 * j] - column[2 * i] * column[2 * j + 1];
      }
    }
  }
  return columns;
}
