import { symbolOf } from '../../algebra/monomial.js';
import type { Point } from '../../algebra/terms.js';
import { isFeasible, type Candidate } from '../candidate.js';
import type { ContinuousSolver } from '../continuous.js';
import type { Sides } from '../program/constraint.js';
import { NO_RANGES, type VariableRanges } from '../workspace.js';
import type { Incumbent } from './incumbent.js';
import { distanceFromWhole, type Lattice } from './lattice.js';

const INTEGRAL = 1e-6;
const MAX_NODE_ITERATIONS = 150;

interface Node {
  readonly limits: VariableRanges;
  /** The relaxed solution of its parent. */
  readonly from: Point;
  readonly estimate: number;
}

/**
 * Depth-first branching on local solutions of the relaxation. Those are no bounds unless the problem is convex, so a
 * node that they argue against is not dropped but put off until nothing else is left.
 */
export class Branching {
  nodes = 0;
  private readonly open: Node[] = [];
  private readonly putOff: Node[] = [];

  constructor(
    private readonly solver: ContinuousSolver,
    private readonly lattice: Lattice,
    private readonly incumbent: Incumbent,
  ) {}

  /** Solves `effort` nodes, or up to `limit` while there is no feasible point. */
  async explore(root: Candidate, effort: number, limit: number): Promise<void> {
    const { open, putOff, incumbent, solver } = this;
    open.push(...this.childrenOf(NO_RANGES, root));
    while (this.nodes < (incumbent.isFeasible ? effort : limit) && (await solver.budget.mayContinue())) {
      const isPromising = open.length > 0;
      const node = open.pop() ?? putOff.shift();
      if (node === undefined) return;
      if (isPromising && !incumbent.mayLoseTo(node.estimate)) putOff.push(node);
      else await this.visit(node);
    }
  }

  private async visit({ limits, from }: Node): Promise<void> {
    const { solver, lattice, incumbent } = this;
    this.nodes++;
    const program = solver.workspace.program(solver.form, limits);
    if (program.reduction.isContradictory) return;
    const relaxed = await solver.solve(program, from, { accuracy: 'rough', maxIterations: MAX_NODE_ITERATIONS });
    const children = this.childrenOf(limits, relaxed);
    (isFeasible(relaxed) ? this.open : this.putOff).push(...children);

    const assignment = lattice.nearest(relaxed.point);
    const isIntegral = children.length === 0 || lattice.fractionality(relaxed.point) <= Math.sqrt(INTEGRAL);
    if (isIntegral && isFeasible(relaxed) && incumbent.mayLoseTo(relaxed.objective)) {
      await incumbent.tryAssignment(assignment, relaxed.point, 'warm');
    }
  }

  /** Splits the most fractional variable that is not yet fixed. The half that is nearer comes last, to be next. */
  private childrenOf(limits: VariableRanges, { point, objective, program }: Candidate): Node[] {
    const boundsOf = (variable: number): Sides =>
      program.reduction.box[program.formulation.coordinates.parts[variable][0]];
    const doubt = (variable: number): number => distanceFromWhole(point[symbolOf(variable)]);
    const undecided = this.lattice.variables.filter((variable) => boundsOf(variable).lower < boundsOf(variable).upper);
    if (undecided.length === 0) return [];
    const variable = undecided.reduce((most, other) => (doubt(other) > doubt(most) ? other : most));
    const { lower, upper } = boundsOf(variable);
    const value = point[symbolOf(variable)];
    const split = Math.max(lower, Math.min(upper - 1, Math.floor(value)));
    const halves = [
      { lower, upper: split },
      { lower: split + 1, upper },
    ];
    if (value < split + 0.5) halves.reverse();
    return halves.map((half) => ({ limits: new Map(limits).set(variable, half), from: point, estimate: objective }));
  }
}
