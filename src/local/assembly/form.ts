// The functions of a `StandardForm`, and their derivatives. w is x, followed by the auxiliary variables.
import { Doubles, Integers } from '../../linalg/assembly/arrays';
import { copy } from '../../linalg/assembly/vector';
import { variableCount } from './atoms';
import {
  differentiateFunctions,
  evaluateFunctions,
  jacobianColumns,
  jacobianCount,
  jacobianStarts,
  rowCount,
  weightedHessian,
} from './functions';

/** `StandardForm` writes the fields in this order. */
@unmanaged
export class Form {
  rowLower: Doubles;
  rowUpper: Doubles;
  rowUnits: Doubles;
  scales: Doubles;
  /** The objective has weight / 2 * (x - centre)^2 added for each entry of x. */
  weights: Doubles;
  centres: Doubles;
  auxiliaryCount: i32;
  rows: Integers;
  signs: Doubles;
  costs: Doubles;
  /** The functions, unscaled, at the point last evaluated. */
  values: Doubles;
  scratch: Doubles;
}

/** Fills in h(w) and returns f(w). */
export function evaluateForm(form: Form, w: Doubles, residuals: Doubles): f64 {
  const scales = form.scales;
  evaluateFunctions(w, form.values);
  for (let row = 0; row < rowCount; row++) {
    const target = form.rowLower[row] === form.rowUpper[row] ? form.rowLower[row] * scales[row] : 0;
    residuals[row] = scales[row] * form.values[row] - target;
  }
  let objective = scales[rowCount] * form.values[rowCount];
  for (let i = 0; i < variableCount; i++) {
    const distance = w[i] - form.centres[i];
    objective += 0.5 * form.weights[i] * distance * distance;
  }
  for (let k = 0; k < form.auxiliaryCount; k++) {
    residuals[form.rows[k]] += form.signs[k] * w[variableCount + k];
    objective += form.costs[k] * w[variableCount + k];
  }
  return objective;
}

/**
 * Sets each slack to the value of its constraint, unless that halves its distance from a bound. The curvature of a
 * constraint that is far from binding then hinders no step (Byrd, Hribar and Nocedal, 1999).
 */
export function resetSlacks(form: Form, w: Doubles, residuals: Doubles): void {
  for (let k = 0; k < form.auxiliaryCount && form.costs[k] === 0; k++) {
    const row = form.rows[k];
    const reach = w[variableCount + k] + 2 * residuals[row];
    if (!(reach > form.scales[row] * form.rowLower[row] && reach < form.scales[row] * form.rowUpper[row])) continue;
    w[variableCount + k] += residuals[row];
    residuals[row] = 0;
  }
}

/** The gradient of f and the Jacobian by x at w, which must be the point last evaluated. */
export function differentiateForm(form: Form, w: Doubles, gradient: Doubles, jacobian: Doubles): void {
  differentiateFunctions(form.scales, jacobian);
  for (let i = 0; i < variableCount; i++) gradient[i] = form.weights[i] * (w[i] - form.centres[i]);
  for (let k = jacobianStarts[rowCount]; k < jacobianCount; k++) gradient[jacobianColumns[k]] += jacobian[k];
  copy(gradient.from(variableCount), form.costs, form.auxiliaryCount);
}

/** The Hessian of f + y'h, without the quadratic's diagonal. */
export function lagrangianHessian(form: Form, y: Doubles, hessian: Doubles): void {
  const weights = form.scratch;
  for (let row = 0; row < rowCount; row++) weights[row] = y[row] * form.scales[row];
  weights[rowCount] = form.scales[rowCount];
  weightedHessian(weights, hessian);
}

/** Adds the gradient of y'h. */
export function addConstraintGradient(form: Form, jacobian: Doubles, y: Doubles, sum: Doubles): void {
  for (let row = 0; row < rowCount; row++) {
    for (let k = jacobianStarts[row], end = jacobianStarts[row + 1]; k < end; k++)
      sum[jacobianColumns[k]] += jacobian[k] * y[row];
  }
  for (let k = 0; k < form.auxiliaryCount; k++) sum[variableCount + k] += form.signs[k] * y[form.rows[k]];
}

/** Of the constraints at the point last evaluated, in the user's units. */
export function largestViolation(form: Form): f64 {
  let worst: f64 = 0;
  for (let row = 0; row < rowCount; row++) {
    const excess = max(form.rowLower[row] - form.values[row], form.values[row] - form.rowUpper[row]);
    worst = max(worst, excess * form.rowUnits[row]);
  }
  return worst;
}
