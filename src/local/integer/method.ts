import { symbolOf } from '../../algebra/monomial.js';
import { statedViolation } from '../../problem/units/stated.js';
import { isClearlyBelow, isFeasible, type Candidate } from '../candidate.js';
import type { ContinuousSolver } from '../continuous.js';
import { hasManyGroups, startsFromCore } from '../core-search.js';
import type { Quadratic } from '../ipm/standard-form.js';
import { recoverSensitivities } from '../program/multipliers.js';
import type { Program } from '../program/program.js';
import { statusOf, type LocalStep } from '../solution.js';
import { completedStart } from '../starts.js';
import { NO_RANGES, type VariableRanges } from '../workspace.js';
import { Branching } from './branching.js';
import { Incumbent } from './incumbent.js';
import { Lattice } from './lattice.js';

/** The first weight is this share of the objective's size; then it grows each round. */
const PENALTY = { firstShare: 1e-2, growth: 10, rounds: 6, iterations: 150 };
/** Once the penalty has brought every variable this near a whole number, they are fixed. */
const DECIDED = 0.05;
/** A solution this far above the relaxed one may be a poor local optimum, which is worth a longer search. */
const SUSPECT_GAP = 3e-3;
const MAX_FLIP_ROUNDS = 10;
/** A reduced cost below this share of the objective is noise. */
const LEAST_FLIP_GAIN = 1e-6;
/** A round of flips that gains a smaller share than this is the last. */
const WORTHWHILE_ROUND = 1e-5;
/** Branching solves about work / (overhead + terms) nodes; more only while it has no feasible point. */
const BRANCHING = {
  work: 40_000,
  overhead: 200,
  unpromisingShare: 0.25,
  fewestUseful: 16,
  rescueFactor: 10,
  leastRescue: 20,
};

/**
 * The three steps of Sliwak et al. (2019): relax the integers; penalise fractions with a growing weight; fix them
 * and solve again. Then it flips the choices that the multipliers argue against, and branches where that is cheap
 * or nothing feasible has been found.
 */
export class MixedIntegerMethod {
  private readonly root: Program;
  private readonly lattice: Lattice;
  private readonly incumbent: Incumbent;
  private readonly steps: LocalStep[] = [];

  constructor(private readonly solver: ContinuousSolver) {
    this.root = solver.workspace.program(solver.form, NO_RANGES);
    const { box } = this.root.reduction;
    const { parts } = this.root.formulation.coordinates;
    this.lattice = new Lattice(solver.workspace.model, (variable) => box[parts[variable][0]]);
    this.incumbent = new Incumbent(solver, this.lattice);
  }

  async run(): Promise<{ best: Candidate; steps: LocalStep[] }> {
    const { solver, incumbent } = this;
    await this.trySuggestion();
    const relaxed = await this.step('relax', () =>
      solver.search(NO_RANGES, solver.suggestedStart, solver.startCount, { accuracy: 'rough' }),
    );
    const isOpen = (): boolean => !solver.budget.isSpent && incumbent.mayLoseTo(relaxed.objective);
    if (isOpen() && isFeasible(relaxed)) await this.penalizeAndFix(relaxed);
    if (incumbent.best === undefined) {
      await this.step('fix', () => incumbent.tryAssignment(this.lattice.round(relaxed.point), relaxed.point, 'cold'));
    }
    if (isOpen()) await this.searchCore(relaxed);
    if (isOpen()) await this.flip();
    await this.branch(relaxed);
    if (isOpen()) await this.restart();
    return { best: incumbent.best!, steps: this.steps };
  }

  /** A start that names every integer is tried first: it gives a feasible point early. */
  private async trySuggestion(): Promise<void> {
    const { solver, lattice } = this;
    const suggested = solver.suggestedStart;
    if (!lattice.variables.every((variable) => Number.isFinite(suggested[symbolOf(variable)]))) return;
    const from = completedStart(this.root, suggested);
    const start = solver.options.from === undefined ? 'cold' : 'warm';
    await this.step('start', () => this.incumbent.tryAssignment(lattice.nearest(from), from, start));
  }

  private async penalizeAndFix(relaxed: Candidate): Promise<void> {
    const { solver, lattice, incumbent } = this;
    const cells = this.cellsAround(relaxed);
    const program = solver.workspace.program(solver.form, cells);
    let weight = PENALTY.firstShare * Math.max(1, Math.abs(relaxed.objective));
    let { point } = relaxed;
    for (let round = 1; round <= PENALTY.rounds && !solver.budget.isSpent; round++, weight *= PENALTY.growth) {
      const from = lattice.assign(point, lattice.round(point));
      const effort = {
        accuracy: 'rough',
        maxIterations: PENALTY.iterations,
        penalty: this.penalty(program, weight),
      } as const;
      const penalized = await this.step('penalty', () => solver.solve(program, from, effort));
      if (isFeasible(penalized)) point = penalized.point;
      const isDecided = lattice.fractionality(point) <= DECIDED || round === PENALTY.rounds;
      const assignment = lattice.round(point);
      if (isDecided && incumbent.isNew(assignment)) {
        await this.step('fix', () => incumbent.tryAssignment(assignment, point, 'cold'));
      }
      if (incumbent.isFeasible) return;
    }
  }

  /** Holds each variable with more than two values between the whole numbers around it, where it is like a binary. */
  private cellsAround({ point }: Candidate): VariableRanges {
    const cells = this.lattice.variables.flatMap((variable) => {
      const { lower, upper } = this.lattice.boundsOf(variable);
      const floor = Math.max(lower, Math.min(upper - 1, Math.floor(point[symbolOf(variable)])));
      return upper - lower > 1 ? [[variable, { lower: floor, upper: floor + 1 }] as const] : [];
    });
    return new Map(cells);
  }

  /** weight * b (1 - b) is a constant less weight * (b - 1/2)^2. */
  private penalty(program: Program, weight: number): Quadratic {
    const { coordinates } = program.formulation;
    const [weights, centres] = [new Float64Array(coordinates.count), new Float64Array(coordinates.count)];
    for (const variable of this.lattice.variables) {
      const [coordinate] = coordinates.parts[variable];
      weights[coordinate] = -2 * weight;
      centres[coordinate] = program.reduction.box[coordinate].lower + 0.5;
    }
    return { weights: program.restrict(weights), centres: program.restrict(centres) };
  }

  private async searchCore(relaxed: Candidate): Promise<void> {
    const { solver, lattice, incumbent } = this;
    const solution = incumbent.best!;
    const isSuspect = isFeasible(solution) && isClearlyBelow(relaxed.objective, solution.objective, SUSPECT_GAP);
    if (!isSuspect || solver.options.from !== undefined || !hasManyGroups(solver.workspace.model)) return;
    const assignment = lattice.nearest(solution.point);
    await this.step('core', async () => {
      for (const start of await startsFromCore(solver, lattice.limitsOf(assignment), solution)) {
        if (!solver.budget.isSpent) await incumbent.tryAssignment(assignment, start, 'cold');
      }
      return incumbent.best!;
    });
  }

  private async flip(): Promise<void> {
    const { lattice, incumbent, solver } = this;
    for (let round = 0; round < MAX_FLIP_ROUNDS && incumbent.isFeasible && !solver.budget.isSpent; round++) {
      const { program, values, prices, point, objective } = incumbent.best!;
      const { multipliers, reducedCosts } = recoverSensitivities(program, values, prices);
      const assignment = lattice.harmlessMoves(point, reducedCosts, LEAST_FLIP_GAIN * Math.max(1, Math.abs(objective)));
      if (!incumbent.isNew(assignment)) return;
      await this.step('flip', () => incumbent.tryNeighbour(assignment, multipliers));
      if (!isClearlyBelow(incumbent.best!.objective, objective, WORTHWHILE_ROUND)) return;
    }
  }

  private async branch(relaxed: Candidate): Promise<void> {
    const { solver, incumbent } = this;
    const affordable = Math.floor(BRANCHING.work / (BRANCHING.overhead + solver.workspace.size));
    const share = incumbent.mayLoseTo(relaxed.objective) ? affordable : affordable * BRANCHING.unpromisingShare;
    const effort = share < BRANCHING.fewestUseful || solver.options.starts === 1 ? 0 : share;
    const limit = Math.max(BRANCHING.leastRescue, BRANCHING.rescueFactor * affordable);
    if (solver.budget.isSpent || (incumbent.isFeasible && effort === 0) || this.root.reduction.isContradictory) return;
    await this.step('branch', async () => {
      await new Branching(solver, this.lattice, incumbent).explore(
        relaxed,
        effort,
        isFeasible(relaxed) ? limit : effort,
      );
      return incumbent.best!;
    });
  }

  /** The other starts, for the continuous variables under the best assignment. */
  private async restart(): Promise<void> {
    const { solver, lattice, incumbent } = this;
    const { point, program } = incumbent.best!;
    if (solver.startCount === 1 || program.free.length === 0 || solver.budget.isSpent) return;
    const limits = lattice.limitsOf(lattice.nearest(point));
    await this.step('restart', async () => incumbent.offer(await solver.search(limits, point, solver.startCount)));
  }

  private async step(name: string, work: () => Promise<Candidate>): Promise<Candidate> {
    const [began, iterationsBefore] = [performance.now(), this.solver.iterations];
    const candidate = await work();
    this.steps.push({
      step: name,
      status: statusOf(candidate),
      objective: candidate.objective,
      maxViolation: statedViolation(this.solver.workspace.relaxed, candidate.point),
      fractionality: this.lattice.fractionality(candidate.point),
      iterations: this.solver.iterations - iterationsBefore,
      seconds: (performance.now() - began) / 1000,
    });
    return candidate;
  }
}
