import { addTerms, constantTerms, scaleTerms, type Terms } from '../algebra/terms.js';
import type { ConicSolution, ConicSolver } from '../conic/solver.js';
import type { Combination, FactId } from '../problem/fact.js';
import type { Box } from '../problem/model.js';
import { Rejection } from '../proof/checker.js';
import { inequality, type Fact } from '../relaxation/facts.js';
import { combinationOf } from '../relaxation/multipliers.js';
import { Plan } from '../relaxation/plan.js';
import { Relaxation } from '../relaxation/relaxation.js';
import type { Budget } from '../runtime/budget.js';
import { gapUnit } from '../problem/gap.js';
import { NO_COMBINATION, type Ledger } from './ledger.js';
import { proveBallFromAllFacts, proveBallFromQuadratics } from './ball.js';
import { levelled, normalised, openSide, snapped } from './dual-point.js';
import { absorbingCombination, rayWithMargin, solveWithMargin } from './margin.js';
import { wideInCliques, withoutWideLimits } from './wide-ranges.js';
import { hasConverged } from '../conic/choice.js';

/** A relaxation of the model's objective, and how its solve ended. */
export interface Solved {
  readonly relaxation: Relaxation;
  readonly solution: ConicSolution;
  readonly solver: ConicSolver;
  /** The facts that narrowed the box with which the relaxation was built. */
  readonly within: readonly FactId[];
}

/** Relative to the bound: the size that the multipliers left out may have in all, and what leaving them out may cost. */
const NEGLIGIBLE = 3e-7;
const BREVITY_COST = 5e-8;

/** A proof this near to the solver's value, relative to it, is not worth improving. */
const CLOSE_ENOUGH = 2e-6;

/** How far above the solver's value the cut-off is put. Any value will do that leaves the set below it an interior. */
const CUTOFF_HEADROOM = 0.05;

/** What the margins may cost the bound in all, relative to it; each is tried if the one before gave no proof. */
const MARGIN_COSTS = [3e-7, 2e-6, 2e-5, 3e-4, 1e-2];
const MARGIN_TOLERANCE = 1e-10;

/** The dual point alone is a proof where all variables have bounds. Elsewhere this tries repairs, cheapest first. */
export class DualProver {
  /** The best bound that these attempts have proved on their target. */
  private best = -Infinity;
  /** Grows by whatever is found to bound the variables. */
  private within: readonly FactId[];

  constructor(
    private readonly ledger: Ledger,
    private readonly solved: Solved,
    private readonly budget: Budget,
  ) {
    this.within = solved.within;
  }

  get box(): Box {
    return this.ledger.checker.boxWithin(this.within);
  }

  /** How far the proof lies below the solver's value, relative to it. */
  get shortfall(): number {
    const { value } = this.solved.solution;
    return (value - this.best) / gapUnit(value);
  }

  /** Says whether any bound on the objective was proved. */
  async proveBound(): Promise<boolean> {
    if (!this.proveBriefly() || this.needsRepair) await this.proveInFull();
    // The box alone may prove more, but a poor bound from it must not displace an accurate numerical one.
    if (!hasConverged(this.solved.solution) || this.best > -Infinity) this.attempt(NO_COMBINATION);
    return this.best > -Infinity;
  }

  /** Says whether a contradiction was proved. */
  async proveInfeasible(): Promise<boolean> {
    const { relaxation, solution, solver } = this.solved;
    const { budget } = this;
    const ray = normalised(solution);
    const refutes = (combination: Combination): boolean => this.attempt(combination, []) > 0;
    const combination = combinationOf(relaxation, [], ray);
    const repairs = [
      () => refutes(combinationOf(relaxation, [], levelled(relaxation, relaxation.programFor([]), ray))),
      () => refutes(snapped(combination)),
      async () =>
        refutes(absorbingCombination(relaxation, [], await rayWithMargin(relaxation.program, ray, solver, budget))),
      async () => (await this.addBall(proveBallFromQuadratics, relaxation.plan.request.facts)) && refutes(combination),
    ];
    if (refutes(combination)) return true;
    // Where the remainder is finite already, the ray itself is too poor.
    if (this.best > -Infinity) return false;
    for (const repair of repairs) if (await repair()) return true;
    return false;
  }

  /** Leaves out the tiny multipliers of idle constraints, which halves a proof. Says whether that cost next to nothing. */
  private proveBriefly(): boolean {
    const { relaxation, solution } = this.solved;
    if (!Number.isFinite(solution.safeBound)) return false;
    const { matrices, inequalities } = relaxation.layout;
    const unit = gapUnit(solution.safeBound);
    const negligible = (NEGLIGIBLE * unit) / Math.max(1, matrices.length + inequalities.length);
    const bound = this.attempt(combinationOf(relaxation, this.ledger.model.objective, solution, negligible));
    return bound >= solution.safeBound - BREVITY_COST * unit;
  }

  private async proveInFull(): Promise<void> {
    const { relaxation, solution } = this.solved;
    const { objective } = this.ledger.model;
    const combination = combinationOf(relaxation, objective, solution);
    const repairs = [
      () => this.attempt(combinationOf(relaxation, objective, levelled(relaxation, relaxation.program, solution))),
      () => this.solveWithoutWideLimits(),
      () => this.boundVariables(combination),
      () => this.attempt(snapped(combination)),
    ];
    this.attempt(combination);
    for (const repair of repairs) if (this.needsRepair) await repair();
  }

  /** Returns the bound that the combination proves. */
  private attempt(combination: Combination, target: Terms | 'objective' = 'objective'): number {
    try {
      const bound = this.ledger.identity(target, combination, this.within)?.bound ?? -Infinity;
      this.best = Math.max(this.best, bound);
      return bound;
    } catch (error) {
      // A solver that broke down may leave numbers that are not finite.
      if (error instanceof Rejection) return -Infinity;
      throw error;
    }
  }

  /** Whether there is no proof yet, or only one that the wide range of a variable in the cliques may have weakened. */
  private get needsRepair(): boolean {
    const { solution, relaxation } = this.solved;
    if (!Number.isFinite(this.best)) return this.best < 0;
    const isTight = hasConverged(solution) && this.shortfall <= CLOSE_ENOUGH;
    return !isTight && solution.status !== 'stopped' && wideInCliques(relaxation.plan).length > 0;
  }

  /** How many moments are unbounded on just one side. */
  private get openMoments(): number {
    const { program } = this.solved.relaxation;
    return program.linear.filter((_, column) => openSide(program, column) !== 0).length;
  }

  private async solveWithoutWideLimits(): Promise<void> {
    const { ledger, solved, budget } = this;
    const request = withoutWideLimits(solved.relaxation.plan);
    if (request === undefined || !(await budget.mayContinue())) return;
    const relaxation = new Relaxation(new Plan(ledger.model, request));
    const solution = await solved.solver.solve(relaxation.program, { budget });
    if (!hasConverged(solution)) return;
    const prover = new DualProver(ledger, { ...solved, relaxation, solution }, budget);
    await prover.proveBound();
    this.best = Math.max(this.best, prover.best);
  }

  private async boundVariables(combination: Combination): Promise<void> {
    const given = this.solved.relaxation.plan.request.facts;
    // The value of an unfinished solve makes a poor cut-off, so the constraints alone are tried first.
    if (!hasConverged(this.solved.solution) && (await this.addBall(proveBallFromQuadratics, given)))
      this.attempt(combination);
    if (!this.needsRepair) return;
    const facts = [...given, ...this.assumeCutoff()];
    this.attempt(combination);
    if (this.needsRepair && (await this.addBall(proveBallFromQuadratics, facts))) this.attempt(combination);
    if (this.needsRepair && hasConverged(this.solved.solution)) await this.solveWithMargins();
    if (this.needsRepair && (await this.addBall(proveBallFromAllFacts, facts))) this.attempt(combination);
  }

  private async addBall(prove: typeof proveBallFromQuadratics, facts: readonly Fact[]): Promise<boolean> {
    const { ledger, within, budget } = this;
    const ball = (await budget.mayContinue()) ? await prove(ledger, { facts, within, budget }) : undefined;
    if (ball !== undefined) this.within = [...within, ball];
    return ball !== undefined;
  }

  private assumeCutoff(): Fact[] {
    const { value } = this.solved.solution;
    const cutoff = value + CUTOFF_HEADROOM * gapUnit(value);
    if (!Number.isFinite(cutoff)) return [];
    const id = this.ledger.cutoff(cutoff);
    this.within = [...this.within, id];
    return [inequality(id, addTerms(constantTerms(cutoff), scaleTerms(this.ledger.model.objective, -1)))];
  }

  private async solveWithMargins(): Promise<void> {
    const { relaxation, solution, solver } = this.solved;
    const count = this.openMoments;
    const options = { budget: this.budget, tolerance: solver.name === 'ipm' ? MARGIN_TOLERANCE : undefined };
    for (const cost of MARGIN_COSTS) {
      if (count === 0 || 2 * cost > this.shortfall || !(await this.budget.mayContinue())) return;
      const margin = (cost * gapUnit(solution.value)) / count;
      const dual = await solveWithMargin(relaxation.program, { margin, x: solution.x }, solver, options);
      if (dual.status === 'unbounded') return;
      this.attempt(absorbingCombination(relaxation, this.ledger.model.objective, dual));
    }
  }
}
