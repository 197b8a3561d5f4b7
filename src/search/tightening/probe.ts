import { scaleTerms, type Terms } from '../../algebra/terms.js';
import type { ConicProgress, ConicSolver } from '../../conic/solver.js';
import type { Combination } from '../../problem/fact.js';
import { combinationOf } from '../../relaxation/multipliers.js';
import type { Relaxation } from '../../relaxation/relaxation.js';
import type { Budget } from '../../runtime/budget.js';

/** A rough lower bound on a polynomial over a relaxation. Any dual iterate gives a true one. */
export interface Probe {
  readonly target: Terms;
  /** The bound already known, and a value that the relaxation attains: the answer lies between the two. */
  readonly known: number;
  readonly attained: number;
}

export interface ProbeAnswer {
  /** Absent if the solve found nothing new. */
  readonly combination: Combination | undefined;
  /** Whether the combination shows that the relaxation has no point. */
  readonly isContradiction: boolean;
  readonly x: Float64Array;
}

/** The error allowed, as a share of the distance from the bound to the attained value. */
const ACCURACY = 0.03;

/** The error allowed for leaving small multipliers out of the proof, as a share of the same. */
const SHORTENING = 0.01;

/** A bound this many distances beyond the attained value has crossed the opposite limit: more is of no use. */
const FAR_BEYOND = 10;

/** The target is scaled up to a range of about 1, by at most the inverse of this. */
const LEAST_DISTANCE = 1e-6;

const SOLVER_SETTINGS = { tolerance: 1e-6, maxIterations: 40, fromCentre: true };

export async function runProbe(
  relaxation: Relaxation,
  solver: ConicSolver,
  probe: Probe,
  budget: Budget,
): Promise<ProbeAnswer> {
  const { target, known, attained } = probe;
  const scale = 1 / Math.min(1, Math.max(LEAST_DISTANCE, attained - known));
  const program = relaxation.programFor(scaleTerms(target, scale));
  const isEnough = ({ value, safeBound, isFeasible }: ConicProgress): boolean => {
    const error = ACCURACY * (scale * attained - Math.max(value, safeBound));
    if (safeBound > scale * (attained + FAR_BEYOND * (attained - known))) return true;
    return isFeasible === true && value - Math.max(safeBound, scale * known) <= Math.abs(error);
  };
  const solution = await solver.solve(program, { ...SOLVER_SETTINGS, budget, onIteration: isEnough });
  const { x } = solution;
  if (solution.status === 'infeasible')
    return { combination: combinationOf(relaxation, [], solution), isContradiction: true, x };

  const bound = solution.safeBound / scale;
  const isTighter = solution.status !== 'unbounded' && (bound > known || bound === -Infinity);
  const dual = { y: solution.y.map((value) => value / scale), z: solution.z.map((value) => value / scale) };
  const negligible = bound === -Infinity ? 0 : (SHORTENING * Math.abs(attained - bound)) / dual.z.length;
  return {
    combination: isTighter ? combinationOf(relaxation, target, dual, negligible) : undefined,
    isContradiction: false,
    x,
  };
}
