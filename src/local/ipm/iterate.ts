import type { Address } from '../../linalg/arena.js';
import type { LocalKernels } from './kernels.js';
import type { Memory } from './memory.js';
import type { StandardForm } from './standard-form.js';

/** Multipliers larger than this on average make the dual errors relative. */
const LARGE_MULTIPLIER = 100;

export interface Errors {
  readonly primal: number;
  readonly dual: number;
  readonly complementarity: number;
}

/** A primal-dual point of a standard form, with the functions and their derivatives there. */
export class Iterate {
  readonly memory: Memory;
  readonly kernels: LocalKernels;
  /** The `Bounds` of assembly/bounds.ts. */
  readonly bounds: Address;
  readonly w: Float64Array;
  /** The multipliers of the constraints, and of the bounds. */
  readonly y: Float64Array;
  readonly z: Float64Array;

  objective = NaN;
  /** The program's own objective, and its violation, in the user's units. */
  cost = NaN;
  violation = NaN;
  readonly residuals: Float64Array;
  readonly gradient: Float64Array;
  readonly jacobian: Float64Array;
  readonly hessian: Float64Array;
  private readonly stationarity: Float64Array;

  constructor(readonly form: StandardForm) {
    const { memory, functions } = form.program;
    this.memory = memory;
    this.kernels = memory.kernels;
    this.bounds = this.kernels.newBounds(form.size, form.lower, form.upper);
    this.w = memory.zeros(form.size);
    this.y = memory.zeros(form.rowCount);
    this.z = memory.zeros(this.kernels.countBounds(this.bounds));
    this.residuals = memory.zeros(form.rowCount);
    this.gradient = memory.zeros(form.size);
    this.jacobian = memory.zeros(functions.jacobianCount);
    this.hessian = memory.zeros(functions.hessianCount);
    this.stationarity = memory.zeros(form.size);
  }

  get x(): Float64Array {
    return this.w.subarray(0, this.form.variableCount);
  }

  /** Brings all that depends on w and y up to date. */
  linearize(): void {
    this.differentiate(this.kernels.evaluateForm(this.form.record, this.w, this.residuals));
  }

  /** The same, where w was the last point to be evaluated and the residuals are set. */
  differentiate(objective: number): void {
    const { kernels, form, w } = this;
    this.objective = objective;
    this.cost = form.values[form.rowCount];
    this.violation = kernels.largestViolation(form.record);
    kernels.differentiateForm(form.record, w, this.gradient, this.jacobian);
    kernels.lagrangianHessian(form.record, this.y, this.hessian);
  }

  /** The multipliers of the bounds that are central for mu, but no larger than `largest`. */
  centreMultipliers(mu: number, largest: number): void {
    this.kernels.centreMultipliers(this.bounds, this.w, this.z, mu, largest);
  }

  /** Sets y from unscaled prices, and raises z to take up what they leave of the gradient. */
  adoptPrices(prices: Float64Array): void {
    const { kernels, form, stationarity, y } = this;
    y.set(prices.map((price, row) => (-price * form.objectiveScale) / form.scales[row]));
    stationarity.set(this.gradient);
    kernels.addConstraintGradient(form.record, this.jacobian, y, stationarity);
    kernels.absorbGradient(this.bounds, stationarity, this.z);
  }

  /** How far this is from solving the barrier problem of mu: equation 5 of Waechter and Biegler (2006). */
  errors(mu: number): Errors {
    const { memory, kernels, form, bounds, stationarity, y, z } = this;
    stationarity.set(this.gradient);
    kernels.addConstraintGradient(form.record, this.jacobian, y, stationarity);
    kernels.addMultiplierGradient(bounds, z, mu, stationarity);
    const relative = (sum: number, count: number): number => Math.max(1, sum / Math.max(1, count) / LARGE_MULTIPLIER);
    const boundSum = memory.sumNorm(z);
    return {
      primal: memory.maxNorm(this.residuals),
      dual: memory.maxNorm(stationarity) / relative(memory.sumNorm(y) + boundSum, y.length + z.length),
      complementarity: kernels.complementarityError(bounds, this.w, z, mu) / relative(boundSum, z.length),
    };
  }
}

export const worstError = ({ primal, dual, complementarity }: Errors): number =>
  Math.max(primal, dual, complementarity);
