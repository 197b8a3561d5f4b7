import type { Point } from '../algebra/terms.js';
import { isFeasible, type Candidate } from './candidate.js';

/** `diverged`: feasible points ran off to infinity, so the problem is likely unbounded. */
export type LocalStatus = 'local-optimum' | 'feasible' | 'infeasible-point' | 'diverged';

/** One step of the mixed-integer method. */
export interface LocalStep {
  readonly step: string;
  readonly status: LocalStatus;
  /** The model's. */
  readonly objective: number;
  /** Of the rows alone, in the user's units. */
  readonly maxViolation: number;
  /** The largest distance of a binary or integer variable from a whole number. */
  readonly fractionality: number;
  readonly iterations: number;
  readonly seconds: number;
}

/** Plain data, so it can be sent to another thread. */
export interface LocalSolution {
  readonly status: LocalStatus;
  readonly point: Point;
  /** The model's: the user's times `sense`. */
  readonly objective: number;
  readonly maxViolation: number;
  /** For each row, how fast the objective rises with its bounds. */
  readonly multipliers: Float64Array;
  readonly iterations: number;
  /** Empty unless the model has binaries or integers. */
  readonly steps: LocalStep[];
}

export function statusOf(candidate: Candidate): LocalStatus {
  if (!isFeasible(candidate)) return 'infeasible-point';
  if (candidate.status === 'diverged') return 'diverged';
  return candidate.status === 'converged' ? 'local-optimum' : 'feasible';
}
