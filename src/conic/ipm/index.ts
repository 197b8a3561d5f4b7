import { orAlone, type Helpers } from '../../linalg/team.js';
import type { ConicProgram } from '../program.js';
import type { ConicOptions, ConicSolution, ConicSolver } from '../solver.js';
import { isLinear, Session } from './session.js';
import { Workspace } from './workspace.js';

export { estimateCost } from './workspace.js';

/** A primal-dual interior-point method with Nesterov-Todd scaling. docs/conic-solver.md describes it. */
export class InteriorPointSolver implements ConicSolver {
  readonly name = 'ipm';
  /** Absent while a solve uses it, so that solves which overlap in time do not share memory. */
  private kept?: { workspace: Workspace; session: Session };

  constructor(private readonly helpers?: Helpers) {}

  solve(program: ConicProgram, options: ConicOptions = {}): Promise<ConicSolution> {
    return orAlone(this.helpers, (helpers) => this.solveWith(helpers, program, options));
  }

  private async solveWith(
    helpers: Helpers | undefined,
    program: ConicProgram,
    options: ConicOptions,
  ): Promise<ConicSolution> {
    const { kept } = this;
    this.kept = undefined;
    const fromCentre = options.fromCentre === true && isLinear(program);
    const workspace = kept?.workspace ?? new Workspace(helpers);
    const session =
      fromCentre && kept?.session.sharesConstraints(program) ? kept.session : new Session(program, workspace);
    const solution = await (fromCentre ? session.solveFromCentre(program, options) : session.solve(options));
    this.kept = { workspace, session };
    return solution;
  }
}
