// What TypeScript sees of the local solver's loops: the functions of `LocalKernels`, and the derivatives' patterns.
import { Doubles } from '../../linalg/assembly/arrays';

export { defineAtoms } from './atoms';
export {
  absorbGradient,
  addBarrierCurvature,
  addBarrierGradient,
  addMultiplierGradient,
  advanceMultipliers,
  barrierAt,
  centreMultipliers,
  complementarityError,
  countBounds,
  keepInterior,
  limitMultipliers,
  newBounds,
  pushInside,
  stepWithinBounds,
} from './bounds';
export {
  addConstraintGradient,
  differentiateForm,
  evaluateForm,
  lagrangianHessian,
  largestViolation,
  resetSlacks,
} from './form';
export {
  defineFunctions,
  differentiateFunctions,
  evaluateFunctions,
  jacobianColumns,
  jacobianCount,
  largestSlopes,
  weightedHessian,
} from './functions';
export { analyseKkt, factorKkt } from './kkt';
export { measureCurvature, solveNewton, writeNewtonDiagonal } from './newton';
export { prepareRefinement, solveKkt } from './refinement';
export { hessianColumns, hessianCount, hessianRows } from './triangle';

export function largestSize(x: Doubles, n: i32): f64 {
  let norm: f64 = 0;
  for (let i = 0; i < n; i++) norm = max(norm, abs(x[i]));
  return norm;
}

export function totalSize(x: Doubles, n: i32): f64 {
  let norm: f64 = 0;
  for (let i = 0; i < n; i++) norm += abs(x[i]);
  return norm;
}
