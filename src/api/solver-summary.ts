import type { ConicSolution, ConicSolver } from '../conic/solver.js';
import type { SolverSummary } from './result.js';

export const summarizeSolver = ({ name }: ConicSolver, { status, iterations }: ConicSolution): SolverSummary => ({
  name,
  status,
  iterations,
});

/** Says why a solve fell short, if it did. */
export function convergenceWarnings({ name }: ConicSolver, { status, iterations }: ConicSolution): string[] {
  const causes: Partial<Record<ConicSolution['status'], string>> = {
    stopped: 'it was stopped',
    'iteration-limit': 'it reached its iteration limit',
    'numerical-failure': 'it met numerical trouble',
  };
  const cause = causes[status];
  return cause === undefined
    ? []
    : [`The conic solver (${name}) did not converge: ${cause} after ${iterations} iterations.`];
}
