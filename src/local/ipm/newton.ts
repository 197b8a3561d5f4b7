import type { Address } from '../../linalg/arena.js';
import type { Iterate } from './iterate.js';

/** The shifts of the Hessian that inertia correction tries: algorithm IC of Waechter and Biegler (2006). */
const SHIFT = { first: 1e-4, least: 1e-20, most: 1e30, decay: 1 / 3, firstGrowth: 100, growth: 8 };
/** Makes the matrix regular where constraints are dependent. */
const dualShiftAt = (mu: number): number => 1e-8 * mu ** 0.25;
/** A solve that leaves more than this share of its right side had a pivot near zero. */
const INACCURATE = 1e-2;
const MAX_INACCURATE_SOLVES = 3;
const LARGEST_ESTIMATE = 1e3;
/** Curvature less negative than this does not count against a minimum. */
const FLAT = 1e-5;

export interface Direction {
  readonly w: Float64Array;
  readonly y: Float64Array;
}

export const newDirection = ({ memory, w, y }: Iterate): Direction => ({
  w: memory.zeros(w.length),
  y: memory.zeros(y.length),
});

/** The Newton equations at an iterate. The multipliers of the bounds and the auxiliary variables are eliminated. */
export class NewtonSystem {
  /** The gradient of the barrier function, as of the last `findDirection`. */
  readonly barrierGradient: Float64Array;
  /** The shift that is tried first. */
  leastShift = 0;
  /** What the factored matrix has added to its two diagonal blocks. */
  private shift = 0;
  private dualShift = 0;
  private lastShift = 0;
  private readonly curvature: Float64Array;
  private readonly dualResiduals: Float64Array;
  private readonly diagonal: Float64Array;
  /** The `Newton` of assembly/newton.ts. */
  private readonly record: Address;

  constructor(private readonly iterate: Iterate) {
    const { memory, form } = iterate;
    const { size, variableCount, rowCount } = form;
    this.barrierGradient = memory.zeros(size);
    this.curvature = memory.zeros(size);
    this.dualResiduals = memory.zeros(size);
    this.diagonal = memory.zeros(variableCount + rowCount);
    const [rhs, solution] = [memory.zeros(variableCount + rowCount), memory.zeros(variableCount + rowCount)];
    this.record = memory.record(form.record, this.curvature, this.dualResiduals, rhs, solution);
  }

  /** Shifts the Hessian until the direction is one of descent on the constraints. False if no shift does it. */
  findDirection(mu: number, direction: Direction): boolean {
    const { kernels, form, bounds, w, y, gradient, jacobian, residuals } = this.iterate;
    this.barrierGradient.set(gradient);
    kernels.addBarrierGradient(bounds, w, mu, this.barrierGradient);
    this.dualResiduals.set(this.barrierGradient);
    kernels.addConstraintGradient(form.record, jacobian, y, this.dualResiduals);
    this.measureCurvature();

    let inaccurateSolves = 0;
    this.dualShift = 0;
    for (let shift = this.leastShift; shift < SHIFT.most;) {
      const excess = this.factor(shift);
      const error = excess === 0 ? this.solve(residuals, direction) : NaN;
      if (error <= INACCURATE || (error < Infinity && ++inaccurateSolves === MAX_INACCURATE_SOLVES)) {
        if (shift > this.leastShift) this.lastShift = shift;
        return true;
      }
      // Too few negative pivots, or a poor solve, point to dependent constraints; too many, to negative curvature.
      if (excess <= 0 && this.dualShift === 0) this.dualShift = dualShiftAt(mu);
      else shift = Math.max(this.nextShift(shift === this.leastShift ? 0 : shift), SHIFT.growth * shift);
    }
    return false;
  }

  /** Solves again with the same matrix, for other residuals of the constraints. Returns the relative error. */
  solve(residuals: Float64Array, direction: Direction): number {
    return this.iterate.kernels.solveNewton(this.record, this.shift, residuals, direction.w, direction.y);
  }

  /** Sets y to the least-squares solution of the stationarity equations, or to 0 if that is wild. */
  estimateMultipliers(mu: number): void {
    const { iterate } = this;
    const { memory, kernels, bounds, y, z } = iterate;
    this.dualResiduals.set(iterate.gradient);
    kernels.addMultiplierGradient(bounds, z, 0, this.dualResiduals);
    this.curvature.fill(1);
    this.dualShift = dualShiftAt(mu);
    memory.briefly(() => {
      const estimate = newDirection(iterate);
      this.factor(0, memory.zeros(iterate.hessian.length));
      this.solve(memory.zeros(y.length), estimate);
      if (memory.maxNorm(estimate.y) <= LARGEST_ESTIMATE) y.set(estimate.y);
      else y.fill(0);
    });
  }

  /** Whether the Lagrangian curves downward along the active constraints, as at a saddle or a maximum. */
  hasNegativeCurvature(mu: number): boolean {
    this.measureCurvature();
    this.dualShift = dualShiftAt(mu);
    return this.factor(FLAT) > 0;
  }

  private measureCurvature(): void {
    const { kernels, bounds, w, z, jacobian } = this.iterate;
    kernels.measureCurvature(this.record, w, jacobian);
    kernels.addBarrierCurvature(bounds, w, z, this.curvature);
  }

  private factor(shift: number, hessian = this.iterate.hessian): number {
    const { kernels, form, jacobian } = this.iterate;
    this.shift = shift;
    kernels.writeNewtonDiagonal(this.record, shift, this.dualShift, this.diagonal);
    return form.program.kkt.factor(hessian, jacobian, this.diagonal);
  }

  private nextShift(shift: number): number {
    if (this.lastShift === 0) return shift === 0 ? SHIFT.first : SHIFT.firstGrowth * shift;
    return shift === 0 ? Math.max(SHIFT.least, SHIFT.decay * this.lastShift) : SHIFT.growth * shift;
  }
}
