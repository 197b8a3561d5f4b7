import type { Point } from '../algebra/terms.js';
import type { LocalSolution } from '../local/index.js';

/** A numerical point displaces a proved one only if it is better by this share. */
const PREFERENCE_FOR_PROOF = 5e-5;

/** A point and its worth. One that no solver of this run found has no multipliers and no steps. */
export type EvaluatedPoint = Pick<LocalSolution, 'point' | 'objective' | 'maxViolation'> &
  Partial<Pick<LocalSolution, 'multipliers' | 'steps'>>;

/** `doubt` is a clause that says why its feasibility is not proved. */
export type DoubtfulPoint = EvaluatedPoint & { readonly doubt: string };

/** The one owner of a run's best point. */
export class Incumbent {
  private proved: EvaluatedPoint | undefined;
  private numerical: DoubtfulPoint | undefined;
  private refused: EvaluatedPoint | DoubtfulPoint | undefined;

  /** The best feasible point. Its `objective` bounds the optimum. */
  get solution(): EvaluatedPoint | DoubtfulPoint | undefined {
    const { proved, numerical } = this;
    if (proved === undefined || numerical === undefined) return proved ?? numerical;
    const isClearlyBetter = numerical.objective < proved.objective - PREFERENCE_FOR_PROOF * Math.abs(proved.objective);
    return isClearlyBetter ? numerical : proved;
  }

  get isProved(): boolean {
    return this.proved !== undefined && this.solution === this.proved;
  }

  /** The best feasible point, or else the least infeasible. */
  get nearest(): EvaluatedPoint | DoubtfulPoint | undefined {
    return this.solution ?? this.refused;
  }

  get point(): Point | undefined {
    return this.solution?.point;
  }

  /** Its cost; Infinity without one. */
  get value(): number {
    return this.solution?.objective ?? Infinity;
  }

  /** The checker has proved that a feasible point beside this one costs no more than its `objective`. */
  offerProved(candidate: EvaluatedPoint): void {
    if (candidate.objective < (this.proved?.objective ?? Infinity)) this.proved = candidate;
  }

  offerNumerical(candidate: DoubtfulPoint): void {
    if (candidate.objective < (this.numerical?.objective ?? Infinity)) this.numerical = candidate;
  }

  /** A point that does not count as feasible. */
  offerRefused(candidate: EvaluatedPoint | DoubtfulPoint): void {
    if (candidate.maxViolation < (this.refused?.maxViolation ?? Infinity)) this.refused = candidate;
  }

  /** A numerical point that costs less than a proved bound is not feasible after all. */
  refuteBelow(bound: number): void {
    const { numerical } = this;
    if (numerical === undefined || numerical.objective >= bound) return;
    this.numerical = undefined;
    this.refused = { ...numerical, doubt: 'the proved bound rules it out' };
  }
}
