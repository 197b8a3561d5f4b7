import { evaluateTerms, type ComplexValue, type Point, type Terms } from '../algebra/terms.js';

/** A Hermitian matrix of polynomials, by rows, with both triangles. */
export type PolynomialMatrix = readonly (readonly Terms[])[];

export type MatrixValue = readonly (readonly ComplexValue[])[];

/** Enough to bring an eigenvalue to 1e-30 of the largest entry. */
const BISECTIONS = 100;

export const mapEntries = <From, To>(
  matrix: readonly (readonly From[])[],
  change: (entry: From, i: number, j: number) => To,
): To[][] => matrix.map((row, i) => row.map((entry, j) => change(entry, i, j)));

export const matrixAt = (matrix: PolynomialMatrix, point: Point): MatrixValue =>
  mapEntries(matrix, (entry) => evaluateTerms(entry, point));

/** The rows of the lower triangular L with L L' = matrix + shift I, if that is positive definite. */
export function cholesky(matrix: MatrixValue, shift: number): ComplexValue[][] | undefined {
  const factor: ComplexValue[][] = [];
  for (let i = 0; i < matrix.length; i++) {
    const row: ComplexValue[] = (factor[i] = []);
    for (let j = 0; j <= i; j++) {
      let { re, im } = matrix[i][j];
      for (let k = 0; k < j; k++) {
        re -= row[k].re * factor[j][k].re + row[k].im * factor[j][k].im;
        im -= row[k].im * factor[j][k].re - row[k].re * factor[j][k].im;
      }
      if (j < i) row.push({ re: re / factor[j][j].re, im: im / factor[j][j].re });
      else if (re + shift > 0) row.push({ re: Math.sqrt(re + shift), im: 0 });
      else return undefined;
    }
  }
  return factor;
}

/** By bisection on Cholesky's method, which keeps its accuracy where the rows differ in size. NaN after an overflow. */
export function leastEigenvalue(matrix: MatrixValue): number {
  let lower = -Math.max(...matrix.map((row) => row.reduce((sum, { re, im }) => sum + Math.hypot(re, im), 0)));
  if (!Number.isFinite(lower)) return NaN;
  let upper = Math.min(...matrix.map((row, i) => row[i].re));
  for (let step = 0; step < BISECTIONS; step++) {
    const middle = lower / 2 + upper / 2;
    if (middle <= lower || middle >= upper) break;
    if (cholesky(matrix, -middle) === undefined) upper = middle;
    else lower = middle;
  }
  return upper;
}
