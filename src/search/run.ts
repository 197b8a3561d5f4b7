import { helpersOf, type Helpers } from '../linalg/team.js';
import { forgetModel } from '../local/index.js';
import { compile } from '../problem/compile.js';
import type { Bracket } from '../problem/gap.js';
import type { Model } from '../problem/model.js';
import { expectProblem, type Problem } from '../problem/problem.js';
import { inGoodUnits, withGoodObjective } from '../problem/units/choose.js';
import { statedBracket, statedViolation } from '../problem/units/stated.js';
import type { Budget } from '../runtime/budget.js';
import { Stopwatch } from '../runtime/stopwatch.js';
import type { ThreadHost } from '../runtime/worker-pool.js';
import { BestBound } from './best-bound.js';
import { Incumbent } from './incumbent.js';
import type { RunOptions } from './progress.js';

const SECONDS_BETWEEN_REPORTS = 0.1;

interface Threads {
  readonly host?: ThreadHost;
  readonly threads?: number;
}

/** One call of the library, and what it has found so far, in the model's terms: always minimising, and in its units. */
export class Run {
  readonly notes: string[];
  readonly warnings: string[];
  readonly incumbent: Incumbent;
  readonly bound: BestBound;
  /** Threads for the linear algebra of the caller's solvers. */
  readonly helpers: Helpers | undefined;
  /** How many nodes of trees have been solved. */
  nodes = 0;
  private lastReport = { stage: '', at: -Infinity };

  private constructor(
    readonly problem: Problem,
    /** The model before its units were changed. */
    readonly stated: Model,
    readonly model: Model,
    /** The model in the units that the run chose. It is `model`, unless an earlier proof has imposed others. */
    readonly natural: Model,
    readonly clock: Stopwatch,
    private readonly onProgress: RunOptions['onProgress'],
    { host, threads }: Threads = {},
  ) {
    this.incumbent = new Incumbent();
    this.bound = new BestBound(this.incumbent);
    this.notes = [...problem.notes];
    this.warnings = [...problem.warnings];
    this.helpers = helpersOf(host, threads, this.warnings);
  }

  /** Does the work on a copy of the problem, taken at once: the caller may go on changing the original. */
  static async of<Value>(
    given: Problem,
    options: RunOptions &
      Threads & {
        readonly keepsUnits?: boolean;
        readonly earlier?: { modelFor(stated: Model, natural: Model): Model };
      },
    work: (run: Run) => Promise<Value>,
  ): Promise<Value> {
    const problem = expectProblem(given).copy();
    const { onProgress, keepsUnits } = options;
    const clock = new Stopwatch(options);
    const stated = await clock.time('build', () => compile(problem));
    const rescale = problem.view ? withGoodObjective : inGoodUnits;
    const natural = keepsUnits ? stated : await clock.time('build', () => rescale(stated));
    const model = options.earlier?.modelFor(stated, natural) ?? natural;
    try {
      return await work(new Run(problem, stated, model, natural, clock, onProgress, options));
    } finally {
      // A result keeps the model for its certificate, and must not keep the local solver's memory with it.
      forgetModel(model);
    }
  }

  /** Does work on a model that was made from this run's. It reports nothing, and its findings stay its own. */
  async aside<Value>(model: Model, budget: Budget, work: (run: Run) => Promise<Value>): Promise<Value> {
    const clock = new Stopwatch({ timeLimit: budget.secondsLeft, signal: budget.signal });
    try {
      return await work(new Run(this.problem, model, model, model, clock, undefined));
    } finally {
      forgetModel(model);
    }
  }

  get bracket(): Bracket {
    return statedBracket(this.model, this.bound.value, this.incumbent.value);
  }

  /** Says why there is no point, or why its feasibility is not proved. */
  notePoint(): void {
    const { solution, nearest } = this.incumbent;
    const doubt = nearest && 'doubt' in nearest ? nearest.doubt : undefined;
    if (solution !== undefined) {
      if (doubt !== undefined) this.notes.push(`The point's feasibility is numerical, not proved: ${doubt}.`);
    } else if (nearest === undefined) {
      this.notes.push('No feasible point was found.');
    } else {
      const miss = `the nearest violates a constraint by ${statedViolation(this.model, nearest.point).toPrecision(2)}`;
      this.notes.push(`No feasible point was found; ${miss}${doubt === undefined ? '' : `, and ${doubt}`}.`);
    }
  }

  report(stage: string): void {
    const seconds = this.clock.elapsed;
    if (stage === this.lastReport.stage && seconds < this.lastReport.at + SECONDS_BETWEEN_REPORTS) return;
    this.lastReport = { stage, at: seconds };
    this.onProgress?.({ stage, seconds, nodes: this.nodes, ...this.bracket });
  }
}
