import type { Point } from '../algebra/terms.js';
import { isFeasible as isFeasiblePoint } from '../problem/feasibility.js';
import { FEASIBILITY_TOLERANCE, maxViolation, objectiveAt } from '../problem/model.js';
import { Budget } from '../runtime/budget.js';
import { seededRandom } from '../runtime/random.js';
import { betterOf, isFeasible, isSolved, type Candidate } from './candidate.js';
import { minimize, withinBounds, type BarrierResult, type MinimizeSettings } from './ipm/solver.js';
import type { LocalOptions } from './options.js';
import type { Form } from './program/coordinates.js';
import type { Program } from './program/program.js';
import { alignPhases, completedStart, flatStart, nudged, randomStart, spreadOfTurn } from './starts.js';
import type { VariableRanges, Workspace } from './workspace.js';

export type Effort = Partial<Pick<MinimizeSettings, 'start' | 'accuracy' | 'maxIterations' | 'penalty' | 'prices'>>;

const MAX_ITERATIONS = 1000;
/** Random starts are many and mostly poor: once there is a solution, none is worth a long run. */
const MAX_EXTRA_ITERATIONS = 100;
/** The default number of starts is work / (overhead + terms), and at least 1. */
const STARTS = { work: 10_000, overhead: 300 };
const RANDOM_FALLBACKS = 2;
/** A given start that violates less than this is polished rather than solved from afresh. */
const NEARLY_FEASIBLE = 1e-3;

/** Solves a model with its integers relaxed or fixed. */
export class ContinuousSolver {
  readonly budget: Budget;
  readonly form: Form;
  /** Over all runs so far. */
  iterations = 0;
  private readonly random: () => number;
  private randomStarts = 0;

  constructor(
    readonly workspace: Workspace,
    readonly options: LocalOptions,
  ) {
    this.budget = options.budget ?? new Budget();
    this.form = options.form ?? workspace.forms[0];
    this.random = seededRandom(options.seed ?? 0);
  }

  get startCount(): number {
    return this.options.starts ?? Math.max(1, Math.floor(STARTS.work / (STARTS.overhead + this.workspace.size)));
  }

  /** The user's start, or the model's; NaN where there is none. */
  get suggestedStart(): Point {
    const { start, kinds } = this.workspace.model;
    // Files write 0 for "none given", and at 0 every product of complex variables is stationary.
    const isBlank = (at: number): boolean => kinds[at >> 1] === 'complex' && start[at] === 0 && start[at ^ 1] === 0;
    return this.options.from ?? start.map((value, at) => (isBlank(at) ? NaN : value));
  }

  /** The best of `count` starts, the first of them `suggested`. Unless the user set the count, failure earns more. */
  async search(limits: VariableRanges, suggested: Point, count: number, effort: Effort = {}): Promise<Candidate> {
    const program = this.workspace.program(this.form, limits);
    let best = await this.solveFromSuggestion(program, completedStart(program, suggested), effort);
    const isOpen = (): boolean =>
      !this.budget.isSpent &&
      program.free.length > 0 &&
      !program.reduction.isContradictory &&
      !(best.status === 'diverged' && isFeasible(best));

    for (let started = 1; started < count && isOpen(); started++) {
      const start = this.nextRandomStart(program);
      best = betterOf(best, await this.solve(program, start, { ...effort, maxIterations: MAX_EXTRA_ITERATIONS }));
    }
    if (this.options.starts !== undefined) return best;
    const fallbacks = this.fallbacks(program, limits, suggested);
    while (!isSolved(best) && isOpen()) {
      const next = fallbacks.next();
      if (next.done) break;
      best = betterOf(best, await this.solve(...next.value, effort));
    }
    return best;
  }

  /** One run, and a second from close by if the first ends on a saddle. */
  async solve(program: Program, start: Point, effort: Effort = {}): Promise<Candidate> {
    const run = await this.run(program, this.restrict(program, start), effort);
    const first = this.candidateOf(program, run, effort);
    if (!run.mayBeSaddle) return first;
    const escape: Effort = { ...effort, start: 'warm', maxIterations: MAX_EXTRA_ITERATIONS };
    return betterOf(
      first,
      this.candidateOf(program, await this.run(program, nudged(run.x, this.random), escape), effort),
    );
  }

  /** A start that is feasible already is a candidate itself, so the answer is never worse. */
  private async solveFromSuggestion(program: Program, start: Point, effort: Effort): Promise<Candidate> {
    const prices = new Float64Array(program.rowLower.length);
    const x = withinBounds(this.restrict(program, start), program);
    const unmoved = this.candidateOf(program, { status: 'stopped', x, prices, iterations: 0 }, effort);
    if (program.reduction.isContradictory) return unmoved;
    if (this.options.from === undefined || unmoved.violation > NEARLY_FEASIBLE) {
      return betterOf(await this.solve(program, start, effort), unmoved);
    }
    const polished = betterOf(await this.solve(program, start, { ...effort, start: 'warm' }), unmoved);
    return isSolved(polished) ? polished : betterOf(polished, await this.solve(program, start, effort));
  }

  private *fallbacks(program: Program, limits: VariableRanges, suggested: Point): Generator<[Program, Point]> {
    if (suggested.some(Number.isFinite)) yield [program, flatStart(program)];
    const otherForm = this.options.form === undefined ? this.workspace.forms[1] : undefined;
    if (otherForm !== undefined) yield [this.workspace.program(otherForm, limits), completedStart(program, suggested)];
    for (let k = 0; k < RANDOM_FALLBACKS; k++) yield [program, this.nextRandomStart(program)];
  }

  private nextRandomStart(program: Program): Point {
    return randomStart(program, this.random, spreadOfTurn(this.randomStarts++));
  }

  private restrict(program: Program, start: Point): Float64Array {
    return program.restrict(program.formulation.coordinates.fromPoint(alignPhases(start, this.workspace.phaseGroups)));
  }

  private async run(program: Program, x: Float64Array, effort: Effort): Promise<BarrierResult> {
    const { onProgress } = this.options;
    const run = await minimize(program, x, {
      budget: this.budget,
      start: 'cold',
      accuracy: 'full',
      maxIterations: MAX_ITERATIONS,
      onIterate: onProgress && ((objective, violation) => onProgress({ objective, maxViolation: violation })),
      ...effort,
    });
    this.iterations += run.iterations;
    return run;
  }

  private candidateOf(program: Program, { status, x, prices }: BarrierResult, { accuracy }: Effort): Candidate {
    const values = program.extend(x);
    const point = program.formulation.coordinates.toPoint(values);
    const { relaxed } = this.workspace;
    const [objective, violation] = [objectiveAt(relaxed, point), maxViolation(relaxed, point)];
    // A rough solution only guides the search, and is not accurate enough for small rows.
    const meetsRows =
      accuracy === 'rough' ? violation <= FEASIBILITY_TOLERANCE : isFeasiblePoint(relaxed, point, violation);
    return { status, point, objective, violation, meetsRows, program, values, prices };
  }
}
