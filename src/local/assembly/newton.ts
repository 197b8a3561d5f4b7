// The Newton equations of a standard form. The auxiliary variables are eliminated, and the rest goes to `kkt.ts`.
import { Doubles } from '../../linalg/assembly/arrays';
import { clear, copy, setScaled } from '../../linalg/assembly/vector';
import { variableCount } from './atoms';
import { Form } from './form';
import { jacobianColumns, jacobianStarts, rowCount } from './functions';
import { solveKkt } from './refinement';

/**
 * A variable's pivot is raised by this share of the squares of its column in the equalities. That bounds the growth
 * of the factors, which static pivots do not; as a proximal term it shortens steps but moves no solution.
 */
const PROXIMAL = 1e-9;
/** Over the square of the variable. It gives a linear direction a long but finite step. */
const LEAST_CURVATURE = 1e-12;

/** `NewtonSystem` writes the fields in this order. */
@unmanaged
class Newton {
  form: Form;
  curvature: Doubles;
  dualResiduals: Doubles;
  rhs: Doubles;
  solution: Doubles;
}

/** What each entry of w has on its diagonal, the barrier's part aside. */
export function measureCurvature(newton: Newton, w: Doubles, jacobian: Doubles): void {
  const form = newton.form;
  const curvature = newton.curvature;
  for (let i = 0; i < variableCount; i++) curvature[i] = form.weights[i] + LEAST_CURVATURE / (1 + w[i] * w[i]);
  clear(curvature.from(variableCount), form.auxiliaryCount);
  for (let row = 0; row < rowCount; row++) {
    if (form.rowLower[row] !== form.rowUpper[row]) continue;
    for (let k = jacobianStarts[row]; k < jacobianStarts[row + 1]; k++)
      curvature[jacobianColumns[k]] += PROXIMAL * jacobian[k] * jacobian[k];
  }
}

export function writeNewtonDiagonal(newton: Newton, shift: f64, dualShift: f64, diagonal: Doubles): void {
  const form = newton.form;
  const ofRows = diagonal.from(variableCount);
  for (let i = 0; i < variableCount; i++) diagonal[i] = newton.curvature[i] + shift;
  for (let row = 0; row < rowCount; row++) ofRows[row] = -dualShift;
  for (let k = 0; k < form.auxiliaryCount; k++)
    ofRows[form.rows[k]] -= 1 / (newton.curvature[variableCount + k] + shift);
}

/** With the matrix last factored, which had this shift. Returns the relative error. */
export function solveNewton(newton: Newton, shift: f64, residuals: Doubles, dw: Doubles, dy: Doubles): f64 {
  const form = newton.form;
  const dual = newton.dualResiduals;
  const ofRows = newton.rhs.from(variableCount);
  setScaled(newton.rhs, -1, dual, variableCount);
  setScaled(ofRows, -1, residuals, rowCount);
  for (let k = 0, i = variableCount; k < form.auxiliaryCount; k++, i++)
    ofRows[form.rows[k]] += (form.signs[k] * dual[i]) / (newton.curvature[i] + shift);
  const error = solveKkt(newton.rhs, newton.solution);
  copy(dw, newton.solution, variableCount);
  copy(dy, newton.solution.from(variableCount), rowCount);
  for (let k = 0, i = variableCount; k < form.auxiliaryCount; k++, i++)
    dw[i] = -(dual[i] + form.signs[k] * dy[form.rows[k]]) / (newton.curvature[i] + shift);
  return error;
}
