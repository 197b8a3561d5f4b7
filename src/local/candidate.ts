import type { Point } from '../algebra/terms.js';
import type { RunStatus } from './ipm/solver.js';
import type { Program } from './program/program.js';

/** Where one run of the solver ended. */
export interface Candidate {
  readonly status: RunStatus;
  readonly point: Point;
  readonly objective: number;
  /** Of the model's rows; whether integers are whole is another matter. */
  readonly violation: number;
  readonly meetsRows: boolean;
  readonly program: Program;
  /** The point in the program's coordinates, and the prices of the program's constraints. */
  readonly values: Float64Array;
  readonly prices: Float64Array;
}

/** Objectives closer than this, relatively, belong to the same optimum. */
const SAME_OPTIMUM = 1e-7;
/** A point that is no optimum must gain more than the feasibility tolerance could explain. */
const UNCONVERGED_HANDICAP = 1e-5;

export const isFeasible = ({ meetsRows, objective }: Candidate): boolean => meetsRows && Number.isFinite(objective);

export const isSolved = (candidate: Candidate): boolean => candidate.status === 'converged' && isFeasible(candidate);

export const isClearlyBelow = (a: number, b: number, tolerance = SAME_OPTIMUM): boolean =>
  a < b - tolerance * Math.max(1, Math.min(Math.abs(a), Math.abs(b)));

/** Feasible points by their objective, then the others by their violation. The holder keeps a tie. */
export function betterOf(holder: Candidate | undefined, challenger: Candidate): Candidate {
  if (holder === undefined) return challenger;
  if (isFeasible(holder) !== isFeasible(challenger)) return isFeasible(holder) ? holder : challenger;
  if (!isFeasible(holder)) return challenger.violation < holder.violation ? challenger : holder;
  if (isSolved(holder) === isSolved(challenger)) {
    return isClearlyBelow(challenger.objective, holder.objective) ? challenger : holder;
  }
  const [solved, other] = isSolved(holder) ? [holder, challenger] : [challenger, holder];
  return isClearlyBelow(other.objective, solved.objective, UNCONVERGED_HANDICAP) ? other : solved;
}
