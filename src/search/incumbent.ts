import type { Point } from '../algebra/terms.js';
import type { LocalSolution } from '../local/index.js';
import { isFeasible } from '../problem/feasibility.js';
import type { Model } from '../problem/model.js';

/** A point and its worth. One that no solver of this run found has no multipliers and no steps. */
export type EvaluatedPoint = Pick<LocalSolution, 'point' | 'objective' | 'maxViolation'> &
  Partial<Pick<LocalSolution, 'multipliers' | 'steps'>>;

/** The one owner of a run's best point. */
export class Incumbent {
  private best: EvaluatedPoint | undefined;
  private isBestFeasible = false;

  constructor(private readonly model: Model) {}

  /** The best feasible point, or else the least infeasible. */
  get nearest(): EvaluatedPoint | undefined {
    return this.best;
  }

  /** The best feasible point. */
  get solution(): EvaluatedPoint | undefined {
    return this.isBestFeasible ? this.best : undefined;
  }

  get point(): Point | undefined {
    return this.solution?.point;
  }

  /** Its cost; Infinity without one. */
  get value(): number {
    return this.solution?.objective ?? Infinity;
  }

  /** Keeps the point if it is the best so far. */
  offer(candidate: EvaluatedPoint): void {
    const feasible = isFeasible(this.model, candidate.point, candidate.maxViolation);
    const isBetter = feasible
      ? candidate.objective < this.value
      : !this.isBestFeasible && candidate.maxViolation < (this.best?.maxViolation ?? Infinity);
    if (isBetter) [this.best, this.isBestFeasible] = [candidate, feasible];
  }
}
