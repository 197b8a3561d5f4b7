import { SparseLdl } from '../linalg/ldl.js';
import { addRow } from './cone-map.js';
import type { AffineRows, ConicProgram } from './program.js';
import { extendRows, transposeRows } from './reformulate.js';

/** Keeps the matrix quasi-definite where columns are dependent. Refinement removes its effect elsewhere. */
const REGULARISATION = 1e-10;
const REFINEMENTS = 4;

/** The value of each affine row at u. */
export const valuesAt = ({ start, column, value, constant }: AffineRows, u: Float64Array): Float64Array =>
  constant.map((sum, row) => {
    for (let k = start[row]; k < start[row + 1]; k++) sum += value[k] * u[column[k]];
    return sum;
  });

/** The u at which the rows Mu + c have the least norm, from [[I, M], [M', -delta I]]. */
function leastSquares(rows: AffineRows, width: number): Float64Array {
  const height = rows.constant.length;
  const size = height + width;
  const u = new Float64Array(width);
  if (width === 0 || height === 0) return u;
  const diagonal = Int32Array.from({ length: size }, (_, index) => index);
  const owners = new Int32Array(rows.column.length);
  for (let row = 0; row < height; row++) owners.fill(row, rows.start[row], rows.start[row + 1]);
  const ldl = new SparseLdl(
    size,
    Int32Array.from([...diagonal, ...rows.column.map((column) => height + column)]),
    Int32Array.from([...diagonal, ...owners]),
    Int8Array.from(diagonal, (index) => (index < height ? 1 : -1)),
  );
  const pivots = Array.from(diagonal, (index) => (index < height ? 1 : -REGULARISATION));
  ldl.factor(Float64Array.from([...pivots, ...rows.value]), 'force');
  for (let pass = 0; pass < REFINEMENTS; pass++) {
    const step = new Float64Array(size);
    step.set(valuesAt(rows, u));
    ldl.solve(step);
    for (let k = 0; k < width; k++) u[k] -= step[height + k];
  }
  return u;
}

/** For a program with P = 0: the x that best fits the values s of its cones' rows, and the y that best fits their z. */
export function completeSolution(
  program: ConicProgram,
  s: Float64Array,
  z: Float64Array,
): { x: Float64Array; y: Float64Array } {
  const { linear, equalities, rows } = program;
  const primal = extendRows(equalities);
  s.forEach((value, row) => primal.endRow(addRow(primal, rows, row) - value));
  const fromCones = valuesAt(transposeRows(rows, linear.length), z);
  const dual = { ...transposeRows(equalities, linear.length), constant: fromCones.map((sum, k) => sum - linear[k]) };
  return { x: leastSquares(primal.build(), linear.length), y: leastSquares(dual, equalities.constant.length) };
}
