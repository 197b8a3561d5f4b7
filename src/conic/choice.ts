import type { Helpers } from '../linalg/team.js';
import { InteriorPointSolver } from './ipm/index.js';
import type { ConicSolution, ConicSolver } from './solver.js';

export type SolverChoice = 'ipm' | 'scs';

export async function createSolver(choice: SolverChoice = 'ipm', helpers?: Helpers): Promise<ConicSolver> {
  if (choice === 'ipm') return new InteriorPointSolver(helpers);
  const { ScsSolver } = await import('./scs/index.js');
  return new ScsSolver();
}

export const hasConverged = ({ status }: ConicSolution): boolean => status === 'optimal' || status === 'near-optimal';
