import type { Budget } from '../../runtime/budget.js';
import type { Functions } from '../program/functions.js';
import { Approach } from './approach.js';
import { BarrierMethod } from './barrier-method.js';
import { Convergence, FEASIBLE, type Accuracy } from './convergence.js';
import { Iterate } from './iterate.js';
import { Restoration } from './restoration.js';
import { gradientScales, slacksOf, StandardForm, type NonlinearProgram, type Quadratic } from './standard-form.js';

export interface MinimizeSettings {
  readonly budget: Budget;
  /** `warm` trusts the start: it stays near it, and is quicker if the start is nearly a solution. */
  readonly start: keyof typeof STARTS;
  /** `rough` is for a point that only guides the next solve. */
  readonly accuracy: Accuracy;
  readonly maxIterations: number;
  /** Added to the objective. */
  readonly penalty?: Quadratic;
  /** Those of a nearby solution, to start from. */
  readonly prices?: Float64Array;
  readonly onIterate?: (objective: number, violation: number) => void;
}

/** `stopped`: by the budget, the iteration limit or a numerical failure. */
export type RunStatus = 'converged' | 'infeasible' | 'diverged' | 'jammed' | 'stopped';

export interface BarrierResult {
  readonly status: RunStatus;
  /** Short of convergence, the best feasible iterate if there was one. */
  readonly x: Float64Array;
  /** How fast the objective rises with each constraint's bounds. */
  readonly prices: Float64Array;
  readonly iterations: number;
  /** It converged to a point where the Lagrangian curves downward, as a symmetric start can make it. */
  readonly mayBeSaddle?: boolean;
}

/** The first mu, and the share by which the start is pushed inside its bounds. */
const STARTS = { cold: { mu: 0.1, push: 0.1 }, warm: { mu: 2e-6, push: 1e-4 } };
/** The method is jammed if, with a residual this large, so many steps leave this share of the infeasibility. */
const JAM = { residual: 0.1, steps: 4, remainder: 0.8 };
/** Below this scaled residual, restoration has nothing to gain. */
const NEARLY_FEASIBLE = 1e-7;
const MAX_FORCED_STEPS = 10;
/** With more variables than this, rounding alone shows negative curvature too often. */
const MOST_FOR_SADDLE_TEST = 500;
const DIVERGED = 1e13;

/** In doubles, at least the arrays of the barrier method and of its restoration, with the margins between them. */
export function roomToMinimize({ variableCount, count, jacobianCount, hessianCount }: Functions): number {
  return 4096 + 80 * variableCount + 144 * count + 4 * (jacobianCount + hessianCount);
}

/** Runs the barrier method; if that jams at the start, brings the start nearer to feasibility and runs it again. */
export async function minimize(
  program: NonlinearProgram,
  start: Float64Array,
  settings: MinimizeSettings,
): Promise<BarrierResult> {
  const { memory } = program;
  const run = (endsIfJammed: boolean): Promise<BarrierResult> =>
    memory.inTurn(() => new Minimization(program, x, settings).run(endsIfJammed));
  const x = memory.briefly(() => {
    const [pushed, lower, upper] = [start, program.lower, program.upper].map((values) => memory.copyOf(values));
    memory.kernels.pushInside(pushed, lower, upper, start.length, STARTS[settings.start].push);
    return pushed.slice();
  });
  const first = await run(settings.start === 'cold');
  if (first.status !== 'jammed') return first;

  const approach = new Approach(program, x);
  while ((await settings.budget.mayContinue()) && approach.step());
  const second = await run(false);
  return { ...second, iterations: first.iterations + approach.steps + second.iterations };
}

class Minimization {
  private readonly iterate: Iterate;
  private readonly method: BarrierMethod;
  private readonly convergence: Convergence;
  private restoration: Restoration | undefined;
  private best: { x: Float64Array; y: Float64Array; cost: number } | undefined;
  private forcedSteps = 0;
  private readonly infeasibilities: number[] = [];

  constructor(
    program: NonlinearProgram,
    x: Float64Array,
    private readonly settings: MinimizeSettings,
  ) {
    const { mu } = STARTS[settings.start];
    this.iterate = firstIterate(program, x, settings);
    this.method = new BarrierMethod(this.iterate, mu);
    this.convergence = new Convergence(this.iterate, settings.accuracy);
    if (settings.prices === undefined) this.method.newton.estimateMultipliers(mu);
    else this.iterate.adoptPrices(settings.prices);
    this.iterate.linearize();
  }

  async run(endsIfJammed: boolean): Promise<BarrierResult> {
    const { budget, maxIterations } = this.settings;
    for (let iterations = 0; ; iterations++) {
      this.report();
      if (iterations === maxIterations || !(await budget.mayContinue())) return this.finish('stopped', iterations);
      if (endsIfJammed && this.isJammed()) return this.finish('jammed', iterations);
      const status = this.restoration === undefined ? this.optimize() : this.restore(this.restoration);
      if (status !== undefined) return this.finish(status, iterations);
    }
  }

  private optimize(): RunStatus | undefined {
    const { method, convergence } = this;
    const { lastMu } = convergence;
    const errors = method.updateBarrier(lastMu);
    if (convergence.isReached(errors, method.mu)) return 'converged';
    if (this.hasDiverged()) return 'diverged';

    method.newton.leastShift = convergence.finalShift;
    const outcome = method.step();
    if (outcome === 'taken') return undefined;
    if (errors.primal > NEARLY_FEASIBLE) this.restoration = new Restoration(method);
    else if (outcome === 'tiny' && method.mu > lastMu) method.lowerBarrier(lastMu);
    else if (++this.forcedSteps > MAX_FORCED_STEPS) return 'stopped';
    else if (outcome === 'stuck') method.forceStep();
    return undefined;
  }

  private restore(restoration: Restoration): RunStatus | undefined {
    const outcome = restoration.step();
    if (outcome === 'taken') return undefined;
    restoration.handBack();
    this.restoration = undefined;
    if (outcome === 'restored') return undefined;
    if (this.iterate.violation > FEASIBLE) return 'infeasible';
    this.method.filter.clear();
    return ++this.forcedSteps > MAX_FORCED_STEPS ? 'stopped' : undefined;
  }

  private isJammed(): boolean {
    const { memory, residuals } = this.iterate;
    this.infeasibilities.push(memory.sumNorm(residuals));
    const earlier = this.infeasibilities.at(-1 - JAM.steps);
    const isStartUp = this.best === undefined && this.method.mu === STARTS.cold.mu;
    if (earlier === undefined || !isStartUp || memory.maxNorm(residuals) < JAM.residual) return false;
    return memory.sumNorm(residuals) > JAM.remainder * earlier;
  }

  private hasDiverged(): boolean {
    const { memory, x, form } = this.iterate;
    if (memory.maxNorm(x) < DIVERGED) return false;
    const { lower, upper } = form.program;
    return x.some((value, i) => !(Math.abs(value) < DIVERGED) && !Number.isFinite(value > 0 ? upper[i] : lower[i]));
  }

  private report(): void {
    const { x, y, cost, violation } = (this.restoration?.method ?? this.method).iterate;
    this.settings.onIterate?.(cost, violation);
    if (violation <= FEASIBLE && cost < (this.best?.cost ?? Infinity)) this.best = { x: x.slice(), y: y.slice(), cost };
  }

  private finish(status: RunStatus, iterations: number): BarrierResult {
    this.restoration?.handBack();
    const { scales, objectiveScale } = this.iterate.form;
    const { x, y } = status === 'converged' ? this.iterate : (this.best ?? this.iterate);
    const { newton, mu } = this.method;
    const mayBeSaddle = status === 'converged' && x.length <= MOST_FOR_SADDLE_TEST && newton.hasNegativeCurvature(mu);
    const prices = y.map((multiplier, row) => (-multiplier * scales[row]) / objectiveScale);
    return { status, x: withinBounds(x, this.iterate.form.program), prices, iterations, mayBeSaddle };
  }
}

export function withinBounds(x: Float64Array, { lower, upper }: NonlinearProgram): Float64Array {
  return x.map((value, i) => Math.max(lower[i], Math.min(upper[i], value)));
}

function firstIterate(program: NonlinearProgram, x: Float64Array, settings: MinimizeSettings): Iterate {
  const { mu, push } = STARTS[settings.start];
  const scales = gradientScales(program, x);
  const { weights, centres } = settings.penalty ?? { weights: new Float64Array(x.length), centres: x };
  const quadratic = { weights: weights.map((weight) => weight * scales[scales.length - 1]), centres };
  const form = new StandardForm(program, scales, slacksOf(program, scales), quadratic);

  const iterate = new Iterate(form);
  const { kernels, w, bounds } = iterate;
  w.set(x);
  kernels.evaluateForm(form.record, w, iterate.residuals);
  form.auxiliaries.forEach(({ row }, k) => (w[x.length + k] = scales[row] * form.values[row]));
  const [slacks, lower, upper] = [w, form.lower, form.upper].map((values) => values.subarray(x.length));
  kernels.pushInside(slacks, lower, upper, slacks.length, push);
  kernels.keepInterior(bounds, w);

  iterate.centreMultipliers(mu, Infinity);
  iterate.linearize();
  return iterate;
}
