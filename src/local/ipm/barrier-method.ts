import { Filter, type Merit } from './filter.js';
import { worstError, type Errors, type Iterate } from './iterate.js';
import { newDirection, NewtonSystem, type Direction } from './newton.js';

/** A barrier problem is solved to this multiple of mu; then mu falls to the less of factor * mu and mu^exponent. */
const BARRIER = { tolerance: 10, factor: 0.2, exponent: 1.5 };
const LEAST_BOUNDARY_SHARE = 0.99;
const SHORTEST_STEP = 1e-12;
const MAX_CORRECTIONS = 4;
const CORRECTION_GAIN = 0.99;
/** A step this small beside the point is lost in rounding, so the line search cannot judge it. */
const TINY_STEP = 1e-13;
/** After this many steps in a row that the filter alone cut short, it forgets its points; but only so often. */
const FILTER_RESET = { trigger: 5, limit: 5 };

/** The steps of a primal-dual barrier method with a filter line search (Waechter and Biegler, 2006). */
export class BarrierMethod {
  readonly newton: NewtonSystem;
  readonly filter: Filter;
  private readonly direction: Direction;
  private readonly correction: Direction;
  private readonly trialPoint: Float64Array;
  private readonly trialResiduals: Float64Array;
  private readonly correctedResiduals: Float64Array;
  private trialObjective = NaN;
  private wasBlocked = false;
  private blockedSteps = 0;
  private filterResets = 0;

  /** The iterate must be linearised. */
  constructor(
    readonly iterate: Iterate,
    public mu: number,
    typicalInfeasibility = iterate.memory.sumNorm(iterate.residuals),
  ) {
    const { memory } = iterate;
    this.newton = new NewtonSystem(iterate);
    this.filter = new Filter(typicalInfeasibility);
    this.direction = newDirection(iterate);
    this.correction = newDirection(iterate);
    this.trialPoint = memory.zeros(iterate.w.length);
    this.trialResiduals = memory.zeros(iterate.y.length);
    this.correctedResiduals = memory.zeros(iterate.y.length);
  }

  get merit(): Merit {
    const { memory, kernels, residuals, objective, bounds, w } = this.iterate;
    return { infeasibility: memory.sumNorm(residuals), value: objective + this.mu * kernels.barrierAt(bounds, w) };
  }

  /** Lowers mu, down to `least`, for as long as the iterate solves the barrier problem. Returns the errors then. */
  updateBarrier(least: number): Errors {
    for (;;) {
      const errors = this.iterate.errors(this.mu);
      if (this.mu <= least || !(worstError(errors) <= BARRIER.tolerance * this.mu)) return errors;
      this.lowerBarrier(least);
    }
  }

  lowerBarrier(least: number): void {
    this.mu = Math.max(least, Math.min(BARRIER.factor * this.mu, this.mu ** BARRIER.exponent));
    this.filter.clear();
  }

  /** `tiny`: a step was taken, but it changed w by rounding only. `stuck`: none is acceptable. */
  step(): 'taken' | 'tiny' | 'stuck' {
    const { iterate, direction } = this;
    if (!this.newton.findDirection(this.mu, direction)) return 'stuck';
    if (direction.w.every((change, i) => Math.abs(change) <= TINY_STEP * (1 + Math.abs(iterate.w[i])))) {
      this.takeWholeStep();
      return 'tiny';
    }
    return this.searchLine() ? 'taken' : 'stuck';
  }

  /** Takes the whole of the last direction, unjudged. Near a solution, rounding can hide that it is a good one. */
  forceStep(): void {
    this.filter.clear();
    this.takeWholeStep();
  }

  /** The merit of another w, whose slacks it resets. */
  meritAt(w: Float64Array): Merit {
    const { memory, kernels, form, bounds } = this.iterate;
    const objective = (this.trialObjective = kernels.evaluateForm(form.record, w, this.trialResiduals));
    kernels.resetSlacks(form.record, w, this.trialResiduals);
    return {
      infeasibility: memory.sumNorm(this.trialResiduals),
      value: objective + this.mu * kernels.barrierAt(bounds, w),
    };
  }

  private get boundaryShare(): number {
    return Math.max(LEAST_BOUNDARY_SHARE, 1 - this.mu);
  }

  private longestStep(direction: Direction): number {
    const { kernels, bounds, w } = this.iterate;
    return kernels.stepWithinBounds(bounds, w, direction.w, this.boundaryShare);
  }

  private takeWholeStep(): void {
    const step = this.longestStep(this.direction);
    this.meritAlong(this.direction, step);
    this.advance(this.direction, step);
  }

  private searchLine(): boolean {
    const { direction, filter, merit } = this;
    const slope = this.iterate.memory.dot(this.newton.barrierGradient, direction.w);
    const longest = this.longestStep(direction);
    const least = Math.min(longest, Math.max(SHORTEST_STEP * longest, filter.leastStep(merit, slope)));
    this.wasBlocked = false;
    for (let step = longest; step >= least && step > 0; step /= 2) {
      const trial = this.meritAlong(direction, step);
      if (this.accepts(merit, trial, slope, step)) return this.advance(direction, step);
      if (step < longest || !(trial.infeasibility >= merit.infeasibility)) continue;
      if (this.correctStep(merit, trial, slope, step)) return true;
    }
    return false;
  }

  /** Second-order corrections: they bend a full step that the curvature of the constraints has spoilt. */
  private correctStep(current: Merit, spoilt: Merit, slope: number, fullStep: number): boolean {
    const { correction, correctedResiduals } = this;
    correctedResiduals.set(this.iterate.residuals);
    for (let count = 0, step = fullStep, previous = spoilt; count < MAX_CORRECTIONS; count++) {
      this.iterate.memory.addScaled(correctedResiduals, this.trialResiduals, step, correctedResiduals);
      this.newton.solve(correctedResiduals, correction);
      step = this.longestStep(correction);
      const trial = this.meritAlong(correction, step);
      if (this.accepts(current, trial, slope, fullStep)) return this.advance(correction, step);
      if (!(trial.infeasibility < CORRECTION_GAIN * previous.infeasibility)) break;
      previous = trial;
    }
    return false;
  }

  private meritAlong(direction: Direction, step: number): Merit {
    this.iterate.memory.addScaled(this.trialPoint, this.iterate.w, step, direction.w);
    return this.meritAt(this.trialPoint);
  }

  private accepts(current: Merit, trial: Merit, slope: number, step: number): boolean {
    const { filter } = this;
    const isProgress = filter.isProgress(current, trial, slope, step);
    if (!isProgress || !filter.allows(trial)) {
      this.wasBlocked = isProgress;
      return false;
    }
    filter.record(current, trial, slope, step);
    this.blockedSteps = this.wasBlocked ? this.blockedSteps + 1 : 0;
    if (this.blockedSteps >= FILTER_RESET.trigger && this.filterResets < FILTER_RESET.limit) {
      filter.clear();
      this.filterResets++;
      this.blockedSteps = 0;
    }
    return true;
  }

  /** To the trial point, which lies `step` along the direction and was the last to be evaluated. */
  private advance(direction: Direction, step: number): true {
    const { memory, kernels, bounds, w, y, z } = this.iterate;
    kernels.advanceMultipliers(bounds, w, direction.w, z, this.mu, this.boundaryShare);
    w.set(this.trialPoint);
    memory.addScaled(y, y, step, direction.y);
    kernels.keepInterior(bounds, w);
    kernels.limitMultipliers(bounds, w, z, this.mu);
    this.iterate.residuals.set(this.trialResiduals);
    this.iterate.differentiate(this.trialObjective);
    return true;
  }
}
