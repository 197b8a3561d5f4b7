import type { Point } from '../algebra/terms.js';
import type { LocalSolution } from '../local/index.js';
import { FEASIBILITY_TOLERANCE } from '../problem/model.js';

/** A point and its worth. One that no solver of this run found has no multipliers and no steps. */
export type EvaluatedPoint = Pick<LocalSolution, 'point' | 'objective' | 'maxViolation'> &
  Partial<Pick<LocalSolution, 'multipliers' | 'steps'>>;

const isFeasible = ({ maxViolation }: EvaluatedPoint): boolean => maxViolation <= FEASIBILITY_TOLERANCE;

/** The one owner of a run's best point. */
export class Incumbent {
  private best: EvaluatedPoint | undefined;

  /** The best feasible point, or else the least infeasible. */
  get nearest(): EvaluatedPoint | undefined {
    return this.best;
  }

  /** The best feasible point. */
  get solution(): EvaluatedPoint | undefined {
    return this.best && isFeasible(this.best) ? this.best : undefined;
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
    const isBetter = isFeasible(candidate)
      ? candidate.objective < this.value
      : candidate.maxViolation < (this.best?.maxViolation ?? Infinity);
    if (isBetter) this.best = candidate;
  }
}
