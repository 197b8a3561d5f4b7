import type { ConicProgram } from '../program.js';
import type { ConicOptions, ConicStatus } from '../solver.js';
import { assess } from './residuals.js';
import { lagrangianMinimum } from './safe-bound.js';
import type { Engine, Iterate, StandardForm } from './standard-form.js';

/** An error that is worth reporting as nearly optimal: the default accuracy of SCS itself. */
const NEARLY_OPTIMAL = 1e-4;

interface Outcome {
  readonly x: Float64Array;
  /** Of all rows of the standard form. */
  readonly multipliers: Float64Array;
  readonly value: number;
  readonly safeBound: number;
  readonly iterations: number;
}

/** One solve: it judges the iterates of either engine by the same test, and keeps the best. */
export class ScsIteration {
  private iterations = 0;
  private best: { x: Float64Array; y: Float64Array; value: number; error: number };
  private proof: { y: Float64Array; bound: number } | undefined;

  constructor(
    private readonly form: StandardForm,
    private readonly program: Pick<ConicProgram, 'constant' | 'box'>,
    private readonly options: Required<Omit<ConicOptions, 'fromCentre'>>,
  ) {
    const [x, y] = [new Float64Array(form.c.length), new Float64Array(form.a.constant.length)];
    this.best = { x, y, value: NaN, error: Infinity };
    this.offerMultipliers(y);
  }

  async drive(engine: Engine): Promise<ConicStatus> {
    const { tolerance, maxIterations, budget, onIteration } = this.options;
    const before = this.iterations;
    while (engine.canAdvance && this.iterations < maxIterations) {
      if (!(await budget.mayContinue())) return 'stopped';
      const iterate = engine.advance(maxIterations - this.iterations);
      this.iterations = before + engine.iterations;
      if (iterate !== undefined && iterate.kind !== 'point') return this.acceptRay(iterate);
      if (iterate !== undefined) this.offerPoint(iterate);
      if (this.best.error <= tolerance) return this.acceptPoint();
      const { value, safeBound } = this.outcome();
      if (onIteration({ iteration: this.iterations, value, safeBound }) === true) return 'stopped';
    }
    if (this.best.error <= NEARLY_OPTIMAL) return 'near-optimal';
    return this.iterations < maxIterations ? 'numerical-failure' : 'iteration-limit';
  }

  outcome(): Outcome {
    const { best, proof, iterations } = this;
    return {
      x: best.x,
      multipliers: proof?.y ?? best.y,
      value: best.value,
      safeBound: proof?.bound ?? -Infinity,
      iterations,
    };
  }

  private offerPoint(point: Iterate): void {
    const { value, error } = assess(this.form, point, this.program.constant);
    if (error < this.best.error) this.best = { x: point.x, y: point.y, value, error };
    this.offerMultipliers(point.y);
  }

  private offerMultipliers(y: Float64Array): void {
    const bound = this.program.constant + lagrangianMinimum(this.form, this.program.box, y);
    if (bound > (this.proof?.bound ?? -Infinity)) this.proof = { y, bound };
  }

  /** The box alone may bound more than the relaxation does, but the multipliers that are wanted are the solution's. */
  private acceptPoint(): ConicStatus {
    this.proof = undefined;
    this.offerMultipliers(this.best.y);
    return 'optimal';
  }

  private acceptRay({ kind, x, y }: Iterate): ConicStatus {
    this.best = { x, y, value: kind === 'infeasible' ? Infinity : -Infinity, error: 0 };
    this.proof = undefined;
    return kind === 'infeasible' ? 'infeasible' : 'unbounded';
  }
}
