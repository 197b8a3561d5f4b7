import type { Point } from '../algebra/terms.js';
import type { ConicSolver } from '../conic/solver.js';
import { solveLocal, type LocalOptions } from '../local/index.js';
import { extractPoints, suggestPoint } from '../relaxation/extraction/index.js';
import { momentSource } from '../relaxation/pseudo-moments.js';
import type { Budget } from '../runtime/budget.js';
import { DEFAULT_GAP, gapUnit } from '../problem/gap.js';
import type { Ledger } from '../prover/ledger.js';
import type { CertifyOptions } from '../api/options.js';
import type { Solved, RelaxationBound } from '../prover/relaxation-bound.js';
import { contradicts, WITHDRAWN } from './attempt.js';
import type { Round } from '../api/result.js';
import type { Run } from '../api/run.js';
import { WorkerPool } from './workers.js';

/** With fewer rows, the local solve is over before another thread has started. */
const ROWS_WORTH_A_THREAD = 2500;

/** How many of the points that flat moments encode are tried as starts. */
const EXTRACTED_STARTS = 4;

/** The goal lies a little inside the gap asked for, so that rounding cannot leave the gap open. */
const GOAL_SHARE = 0.98;

/** The share of the time that restarts of the local solver may take while the bound is strengthened. */
const RESTART_SHARE = 0.06;

/** The state of `certify`: the proof, the best point, and the story of how the gap between them fell. */
export class Search {
  readonly rounds: Round[] = [];
  readonly crew: WorkerPool;
  readonly closedGap: number;
  /** The least bound of the cases of a branching that is under way. Each is checked, and they join the proof last. */
  treeBound = -Infinity;
  /** The best bound that has no proof. */
  private numerical: RelaxationBound = { bound: -Infinity, verified: false, notes: [] };
  private restartSeconds = 0;

  constructor(
    readonly run: Run,
    readonly ledger: Ledger,
    readonly solver: ConicSolver,
    readonly options: CertifyOptions,
  ) {
    this.crew = new WorkerPool(run.model, options.threads, options.signal);
    this.closedGap = options.gap ?? DEFAULT_GAP;
  }

  /** The bound that would close the gap. */
  get goal(): number {
    const { incumbent } = this.run;
    return incumbent === Infinity ? Infinity : incumbent - GOAL_SHARE * this.closedGap * gapUnit(incumbent);
  }

  /** A numerical bound is shown only where there is no proved one. */
  get verdict(): RelaxationBound {
    const bound = Math.max(this.ledger.bound, this.treeBound);
    if (bound > -Infinity) return { bound, verified: true, notes: [] };
    if (!contradicts(this.run.incumbent, this.numerical.bound)) return this.numerical;
    return { bound: -Infinity, verified: false, notes: [WITHDRAWN] };
  }

  get isClosed(): boolean {
    this.run.bound = this.verdict.bound;
    return this.run.bound === Infinity || (this.run.bracket.gap ?? Infinity) <= this.closedGap;
  }

  weigh(verdict: RelaxationBound): void {
    if (!verdict.verified && verdict.bound >= this.numerical.bound) this.numerical = verdict;
  }

  record(action: Round['action'], detail: string): void {
    const { run } = this;
    run.bound = this.verdict.bound;
    const { lowerBound, upperBound } = run.bracket;
    this.rounds.push({ action, detail, lowerBound, upperBound, seconds: run.clock.elapsed });
    run.report(detail);
  }

  /** Restarts the local solver from what a relaxation suggests, which often leads out of a poor local optimum. */
  async restartFrom({ relaxation, solution }: Solved, budget: Budget): Promise<void> {
    if (solution.status === 'infeasible' || solution.status === 'unbounded') return;
    const source = momentSource(relaxation, solution.x);
    const isRaised = source.cliques.every(({ order }) => order > 1);
    const starts = [suggestPoint(source), ...(isRaised ? extractPoints(source).slice(0, EXTRACTED_STARTS) : [])];
    for (const from of starts) if (!budget.isSpent && !this.isClosed) await this.polish(from, budget);
  }

  async restartIfCheap(solved: Solved, budget: Budget): Promise<void> {
    const { clock } = this.run;
    if (this.restartSeconds > RESTART_SHARE * clock.elapsed) return;
    const began = clock.elapsed;
    await this.restartFrom(solved, budget.atMost(RESTART_SHARE * (clock.elapsed + budget.secondsLeft)));
    this.restartSeconds += clock.elapsed - began;
  }

  /** Whether local solves go to another thread. It keeps its compiled model, so the later ones are quick there too. */
  get solvesAside(): boolean {
    return this.crew.size > 1 && this.run.model.rows.length >= ROWS_WORTH_A_THREAD;
  }

  /** Runs the local solver, and keeps its point if that is the best so far. */
  async findPoint(settings: Pick<LocalOptions, 'from' | 'starts' | 'seed'>, budget: Budget): Promise<void> {
    const { run, crew, options } = this;
    const all = { form: options.form, seed: options.seed, ...settings };
    const onProgress = (): void => run.report('local solve');
    const solution = await run.clock.time('local', () =>
      this.solvesAside
        ? crew.thread(0).solveLocal(all, budget.secondsLeft)
        : solveLocal(run.model, { ...all, budget, onProgress }),
    );
    run.offer(solution);
  }

  private async polish(from: Point, budget: Budget): Promise<void> {
    const before = this.run.incumbent;
    await this.findPoint({ from, starts: 1 }, budget);
    if (contradicts(this.run.incumbent, before))
      this.record('local', "a better point, from the relaxation's suggestion");
  }
}
