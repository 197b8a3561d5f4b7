import { InteriorPointSolver } from './ipm/index.js';
import type { ConicSolution, ConicSolver } from './solver.js';
import type { SolverSummary } from '../api/result.js';

export type SolverChoice = 'ipm' | 'scs';

export async function createSolver(choice: SolverChoice = 'ipm'): Promise<ConicSolver> {
  if (choice === 'ipm') return new InteriorPointSolver();
  const { ScsSolver } = await import('./scs/index.js');
  return new ScsSolver();
}

export const hasConverged = ({ status }: ConicSolution): boolean => status === 'optimal' || status === 'near-optimal';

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
