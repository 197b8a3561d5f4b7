import { largestCoefficient } from '../../algebra/terms.js';
import { fromDouble, isExact, type Written } from '../../algebra/written.js';
import { hasConverged } from '../../conic/choice.js';
import type { ConicSolution, ConicSolver } from '../../conic/solver.js';
import { gapUnit } from '../../problem/gap.js';
import { withValues, type Affine } from '../../problem/sos/affine.js';
import { provesNonnegative } from '../../proof/nonnegativity.js';
import type { SosCone } from '../../relaxation/sos/cone.js';
import { SosConic } from '../../relaxation/sos/conic.js';
import type { Budget } from '../../runtime/budget.js';
import { snapped } from '../dual-point.js';
import { NO_COMBINATION } from '../ledger.js';
import { absorbingCombination } from '../margin.js';
import { shortDecimal } from '../point/rounding.js';
import { coefficientEquations, ExactEquations, unreachedEquations, type Equation } from './equations.js';

export interface SosTask {
  readonly cones: readonly SosCone[];
  readonly identities: readonly Affine[];
  /** Of each unknown, in the objective that is minimised. */
  readonly costs: Float64Array;
  readonly solver: ConicSolver;
  readonly budget: Budget;
}

/** Shares of a polynomial's largest coefficient. Each is tried if the one before gave no proof. */
const MARGINS = [2e-9, 3e-8, 5e-7, 1e-5, 1e-4];
/** The most that a proof may cost the objective, relative to it. */
const MOST_BACKING_OFF = 1e-3;
const TOLERANCE = 1e-10;
/** An unknown this near a short decimal, relative to the largest, is tried at that decimal. */
const ROUNDING = 1e-8;
/** Of a Gram matrix's diagonal entry and its moment, one tends to 0. It is taken to be the first below this ratio. */
const VANISHING = 1e-5;
const MOST_REDUCTIONS = 10;

/** Solves an SOS program, and looks near its optimum for values that the checker accepts. See docs/sos.md. */
export class SosProver {
  private readonly equations: readonly Equation[];
  private conic: SosConic;
  private exact: ExactEquations | undefined;

  constructor(private readonly task: SosTask) {
    this.equations = task.identities.flatMap((identity) => coefficientEquations(identity));
    this.conic = new SosConic(task.cones, this.equations, task.costs.length);
  }

  /** The last solve that is of use, the values there, and the proved values if any are found. */
  async run(): Promise<{ solution: ConicSolution; optimum: Float64Array; proved?: Written[] }> {
    const { costs } = this.task;
    let solution = await this.solve(costs);
    const outcome = (proved?: Written[]): Awaited<ReturnType<SosProver['run']>> => ({
      solution,
      optimum: this.conic.unknownsOf(solution),
      proved,
    });
    // A ray of the dual's equations shows an unbounded objective only if the constraints can be met.
    if (solution.status === 'infeasible') {
      const feasibility = await this.solve(costs.map(() => 0));
      if (!hasConverged(feasibility)) solution = feasibility;
      return outcome();
    }
    if (solution.status === 'unbounded' || solution.status === 'stopped') return outcome();
    let proved = this.proveRounded(solution);
    if (proved !== undefined) return outcome(proved);
    const given = this.conic;
    const ray = await this.reduce();
    // Where there is no identity but one is approached, a ray shows only on a face.
    if (ray !== undefined && !hasConverged(solution)) return { ...outcome(), solution: ray };
    if (this.conic !== given) {
      const again = await this.solve(costs);
      if (hasConverged(again)) [solution, proved] = [again, this.proveRounded(again)];
    }
    return outcome(proved ?? (await this.backOff(solution)));
  }

  private solve(costs: Float64Array, margins?: readonly number[], conic = this.conic): Promise<ConicSolution> {
    const { solver, budget } = this.task;
    const program = conic.programFor(costs, margins);
    return solver.solve(program, { budget, tolerance: solver.name === 'ipm' ? TOLERANCE : undefined });
  }

  /**
   * Facial reduction on the diagonal: drops each monomial that no solution uses, so that the others can have a margin.
   * If a face turns out to hold no solution, the one before it stays, and the result is the solver's ray.
   */
  private async reduce(): Promise<ConicSolution | undefined> {
    const none = this.task.costs.map(() => 0);
    for (let [round, conic] = [0, this.conic]; round < MOST_REDUCTIONS; round++) {
      const middle = await this.solve(none, [], conic);
      if (middle.status === 'unbounded') return middle;
      if (middle.status === 'stopped') break;
      [this.conic, this.exact] = [conic, undefined];
      const faces = conic.faces(middle, (gram, moment) => gram < VANISHING * moment);
      if (faces === undefined) break;
      conic = new SosConic(faces, this.equations, none.length);
    }
    return undefined;
  }

  private async backOff(optimal: ConicSolution): Promise<Written[] | undefined> {
    const { costs, budget } = this.task;
    const valuesAt = (solution: ConicSolution): Written[] =>
      Array.from(this.conic.unknownsOf(solution), (u) => fromDouble(u));
    const optimum = valuesAt(optimal);
    if (!optimum.every(isExact)) return undefined;
    const sizes = this.conic.cones.map(({ constraint, relaxation, size }) =>
      Math.max(largestCoefficient(relaxation.plan.frame.shift(withValues(constraint.polynomial, optimum))), size * 0.1),
    );
    for (const margin of MARGINS) {
      const solution = await this.solve(
        costs,
        sizes.map((size) => margin * size),
      );
      if (solution.status === 'unbounded' || solution.status === 'infeasible') break;
      const proved = this.prove(valuesAt(solution), solution);
      if (proved !== undefined) return this.isNear(proved, optimal) ? proved : undefined;
      if (budget.isSpent) break;
    }
    return undefined;
  }

  private isNear(values: readonly Written[], optimal: ConicSolution): boolean {
    const { costs } = this.task;
    const optimum = this.conic.unknownsOf(optimal).reduce((sum, u, j) => sum + costs[j] * u, 0);
    const cost = values.reduce((sum, { re }, j) => sum + costs[j] * re, 0);
    return !hasConverged(optimal) || cost - optimum <= MOST_BACKING_OFF * gapUnit(optimum);
  }

  /** Where the optimum is in round numbers, it needs no backing off. */
  private proveRounded(solution: ConicSolution): Written[] | undefined {
    const unknowns = this.conic.unknownsOf(solution);
    const largest = unknowns.reduce((most, u) => Math.max(most, Math.abs(u)), 0.01);
    if (!hasConverged(solution) || !Number.isFinite(largest)) return undefined;
    const proved = this.prove(
      Array.from(unknowns, (u) => shortDecimal(u, ROUNDING * largest)),
      solution,
    );
    return proved && this.isNear(proved, solution) ? proved : undefined;
  }

  /** The values, moved to meet the equations exactly, if the checker then accepts every constraint. */
  private prove(rough: readonly Written[], solution: ConicSolution): Written[] | undefined {
    const { conic } = this;
    if (!rough.every(isExact)) return undefined;
    this.exact ??= new ExactEquations([...this.equations, ...conic.cones.flatMap(unreachedEquations)]);
    const values = this.exact.complete(rough);
    if (!values.every(isExact) || this.task.identities.some((identity) => withValues(identity, values).length > 0))
      return undefined;
    const holds = conic.cones.every(({ constraint, relaxation }, k) => {
      const model = { ...constraint.model, objective: withValues(constraint.polynomial, values) };
      const combination = absorbingCombination(relaxation, [], conic.dualOf(k, solution));
      return [combination, snapped(combination), NO_COMBINATION].some((each) => provesNonnegative(model, each));
    });
    return holds ? values : undefined;
  }
}
