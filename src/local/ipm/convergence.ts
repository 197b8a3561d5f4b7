import { worstError, type Errors, type Iterate } from './iterate.js';

/** The error of the scaled optimality conditions, the unscaled violation, and the barrier's share of the objective. */
const ACCURACIES = {
  full: { error: 1e-8, violation: 1e-8, gap: 5e-8 },
  rough: { error: 1e-4, violation: 5e-7, gap: 2e-5 },
};
export type Accuracy = keyof typeof ACCURACIES;

/** Half of what a point may violate, which leaves room for rounding when it is evaluated again. */
export const FEASIBLE = 5e-7;
/** Where rounding bars the full accuracy, some iterates in a row within these factors of it end the run. */
const ACCEPTABLE = { error: 1e3, violation: 30, iteratesAtLastMu: 4, iteratesBefore: 14 };
const LEAST_MU = 1e-13;
/** The last mu follows the objective, which still moves; this is how far above it counts as reached. */
const MU_SLACK = 2;
const CENTRED = 10;
const FINAL_SHIFT = { after: 4, first: 1e-7, growth: 10, most: 1e-2 };

/** Judges, iterate by iterate, whether a run has reached its accuracy. */
export class Convergence {
  private readonly goal: (typeof ACCURACIES)[Accuracy];
  private acceptableIterates = 0;
  private finalIterates = 0;

  constructor(
    private readonly iterate: Iterate,
    accuracy: Accuracy,
  ) {
    this.goal = ACCURACIES[accuracy];
  }

  /** Each bound costs the objective about mu. */
  get lastMu(): number {
    const { cost, form, z } = this.iterate;
    const affordable = (this.goal.gap * Math.max(1, Math.abs(cost)) * form.objectiveScale) / Math.max(1, z.length);
    return Math.max(LEAST_MU, Math.min(this.goal.error / 3, affordable));
  }

  /**
   * Where the minimum is not unique, the last steps wander along it, and each leaves a second-order violation. This
   * growing shift of the Hessian turns them into projections onto the constraints.
   */
  get finalShift(): number {
    const { after, first, growth, most } = FINAL_SHIFT;
    return this.finalIterates < after ? 0 : Math.min(most, first * growth ** (this.finalIterates - after));
  }

  /** Call once an iterate. */
  isReached(errors: Errors, mu: number): boolean {
    const { goal, iterate, lastMu } = this;
    const isWithin = (errorFactor: number, violationFactor: number): boolean =>
      mu <= errorFactor * MU_SLACK * lastMu &&
      errors.complementarity <= errorFactor * CENTRED * mu &&
      worstError(errors) <= errorFactor * goal.error &&
      iterate.violation <= Math.min(FEASIBLE, violationFactor * goal.violation);

    const isLastMu = mu <= MU_SLACK * lastMu;
    const isStationary = Math.max(errors.dual, errors.complementarity) <= ACCEPTABLE.error * goal.error;
    this.finalIterates = isLastMu && isStationary ? this.finalIterates + 1 : 0;
    this.acceptableIterates = isWithin(ACCEPTABLE.error, ACCEPTABLE.violation) ? this.acceptableIterates + 1 : 0;
    const patience = isLastMu ? ACCEPTABLE.iteratesAtLastMu : ACCEPTABLE.iteratesBefore;
    return isWithin(1, 1) || this.acceptableIterates > patience;
  }
}
