import type { Address } from '../../linalg/arena.js';

/** An array of a `Memory`, and the address of a record in it. */
type Doubles = Float64Array;
type Integers = Address;
type Form = Address;
type Bounds = Address;
type Newton = Address;

/** The functions of assembly/index.ts, where they are described, and the vector operations of the linear algebra. */
export interface LocalKernels {
  defineAtoms(n: number, isAngle: Integers, count: number, starts: Integers, columns: Integers, powers: Integers): void;
  defineFunctions(n: number, shapes: Integers, floors: Address, starts: Integers, atoms: Integers, c: Address): void;
  evaluateFunctions(x: Doubles, values: Doubles): void;
  differentiateFunctions(scales: Doubles, jacobian: Doubles): void;
  weightedHessian(weights: Doubles, hessian: Doubles): void;
  largestSlopes(jacobian: Doubles, largest: Doubles): void;

  analyseKkt(isInequality: Integers): void;
  prepareRefinement(): void;
  factorKkt(hessian: Doubles, jacobian: Doubles, diagonal: Doubles): number;
  solveKkt(rhs: Doubles, solution: Doubles): number;

  evaluateForm(form: Form, w: Doubles, residuals: Doubles): number;
  resetSlacks(form: Form, w: Doubles, residuals: Doubles): void;
  differentiateForm(form: Form, w: Doubles, gradient: Doubles, jacobian: Doubles): void;
  lagrangianHessian(form: Form, y: Doubles, hessian: Doubles): void;
  addConstraintGradient(form: Form, jacobian: Doubles, y: Doubles, sum: Doubles): void;
  largestViolation(form: Form): number;

  newBounds(size: number, lower: Doubles, upper: Doubles): Bounds;
  countBounds(bounds: Bounds): number;
  pushInside(values: Doubles, lower: Doubles, upper: Doubles, count: number, share: number): void;
  keepInterior(bounds: Bounds, w: Doubles): void;
  barrierAt(bounds: Bounds, w: Doubles): number;
  addBarrierGradient(bounds: Bounds, w: Doubles, mu: number, sum: Doubles): void;
  addMultiplierGradient(bounds: Bounds, z: Doubles, mu: number, sum: Doubles): void;
  addBarrierCurvature(bounds: Bounds, w: Doubles, z: Doubles, diagonal: Doubles): void;
  complementarityError(bounds: Bounds, w: Doubles, z: Doubles, mu: number): number;
  stepWithinBounds(bounds: Bounds, w: Doubles, dw: Doubles, share: number): number;
  centreMultipliers(bounds: Bounds, w: Doubles, z: Doubles, mu: number, largest: number): void;
  absorbGradient(bounds: Bounds, gradient: Doubles, z: Doubles): void;
  advanceMultipliers(bounds: Bounds, w: Doubles, dw: Doubles, z: Doubles, mu: number, share: number): void;
  limitMultipliers(bounds: Bounds, w: Doubles, z: Doubles, mu: number): void;

  measureCurvature(newton: Newton, w: Doubles, jacobian: Doubles): void;
  writeNewtonDiagonal(newton: Newton, shift: number, dualShift: number, diagonal: Doubles): void;
  solveNewton(newton: Newton, shift: number, residuals: Doubles, dw: Doubles, dy: Doubles): number;

  largestSize(x: Doubles, n: number): number;
  totalSize(x: Doubles, n: number): number;
  dot(x: Doubles, y: Doubles, n: number): number;
  combine(out: Doubles, a: number, x: Doubles, b: number, y: Doubles, n: number): void;
}
