import type { LocalSolution } from '../local/index.js';
import { compile } from '../problem/compile.js';
import { FEASIBILITY_TOLERANCE, type Model } from '../problem/model.js';
import type { Problem } from '../problem/problem.js';
import { bracket, type Bracket } from '../problem/gap.js';
import type { RunOptions } from './options.js';
import { Stopwatch } from '../runtime/stopwatch.js';

const SECONDS_BETWEEN_REPORTS = 0.1;

/** What one call has found so far, in the model's terms: always minimising. */
export class Run {
  readonly notes: string[];
  readonly warnings: string[];
  /** The best feasible point, or else the least infeasible. */
  local: LocalSolution | undefined;
  /** The bound shown while work goes on. */
  bound = -Infinity;
  private lastReport = { stage: '', at: -Infinity };

  private constructor(
    readonly problem: Problem,
    readonly model: Model,
    readonly clock: Stopwatch,
    private readonly onProgress: RunOptions['onProgress'],
  ) {
    this.notes = [...problem.notes];
    this.warnings = [...problem.warnings];
  }

  static async start(problem: Problem, options: RunOptions): Promise<Run> {
    const clock = new Stopwatch(options);
    return new Run(problem, await clock.time('build', () => compile(problem)), clock, options.onProgress);
  }

  /** The cost of the best feasible point; Infinity without one. */
  get incumbent(): number {
    return this.local !== undefined && this.local.maxViolation <= FEASIBILITY_TOLERANCE
      ? this.local.objective
      : Infinity;
  }

  get bracket(): Bracket {
    return bracket(this.model.sense, this.bound, this.incumbent);
  }

  /** Keeps the solution if it is the best so far, and says whether it is. */
  offer(solution: LocalSolution): boolean {
    const isBetter =
      solution.maxViolation <= FEASIBILITY_TOLERANCE
        ? solution.objective < this.incumbent
        : solution.maxViolation < (this.local?.maxViolation ?? Infinity);
    if (isBetter) this.local = solution;
    return isBetter;
  }

  noteMissingPoint(): void {
    if (this.incumbent < Infinity) return;
    const nearest = this.local && `; the nearest violates a constraint by ${this.local.maxViolation.toPrecision(2)}`;
    this.notes.push(`No feasible point was found${nearest ?? ''}.`);
  }

  report(stage: string): void {
    const seconds = this.clock.elapsed;
    if (stage === this.lastReport.stage && seconds < this.lastReport.at + SECONDS_BETWEEN_REPORTS) return;
    this.lastReport = { stage, at: seconds };
    this.onProgress?.({ stage, seconds, ...this.bracket });
  }
}
