import type { Model } from '../problem/model.js';
import { packModel } from '../problem/packed.js';
import type { Budget } from '../runtime/budget.js';
import { WorkerPool, type ThreadHost } from '../runtime/worker-pool.js';
import { InlineWorker, type Worker } from '../runtime/worker.js';
import { WorkerTasks, type DraftedSolution, type LocalSettings } from './worker-tasks.js';

/** Less work than this is done before new threads have warmed up. */
const SECONDS_WORTH_THREADS = 1;

/** With fewer rows, the local solve is over before another thread has started. */
const ROWS_WORTH_A_THREAD = 2500;

export interface WorkerSettings {
  readonly threads?: number;
  readonly host?: ThreadHost;
  readonly signal?: AbortSignal;
}

/** The worker pool of one search: each worker holds the model, and hears of an interruption. */
export class SearchWorkers {
  private readonly pool: WorkerPool<WorkerTasks>;
  private readonly signal: AbortSignal | undefined;
  private secondsAsked = 0;
  private isInterrupted: boolean;
  private readonly isLarge: boolean;

  constructor(model: Model, { threads = 1, host, signal }: WorkerSettings, warnings: string[]) {
    this.signal = signal;
    this.isLarge = model.rows.length >= ROWS_WORTH_A_THREAD;
    this.isInterrupted = signal?.aborted ?? false;
    signal?.addEventListener('abort', this.interrupt);
    this.pool = new WorkerPool({
      threads,
      host,
      createTasks: () => new WorkerTasks(),
      setUp: (worker) => {
        if (worker instanceof InlineWorker) worker.send((tasks) => tasks.load(model));
        else worker.send((tasks) => tasks.loadPacked(packModel(model)));
        if (this.isInterrupted) worker.send((tasks) => tasks.interrupt());
      },
      onDeath: (cause) => {
        const reason = cause instanceof Error ? cause.message : String(cause);
        const warning = `A worker thread failed, and the run went on without it: ${reason.split('\n')[0]}`;
        if (!warnings.includes(warning)) warnings.push(warning);
      },
    });
  }

  get hasThreads(): boolean {
    return this.pool.threadCount > 0;
  }

  /** Whether local solves go to the first thread. It keeps its compiled model, so the later ones are quick there too. */
  get solvesAside(): boolean {
    return this.hasThreads && this.isLarge;
  }

  /** Lets that thread compile the model while the caller does something else. */
  prepareLocal(form: LocalSettings['form']): void {
    if (this.solvesAside) this.pool.workers(1)[0].send((tasks) => tasks.prepareLocal(form));
  }

  /** A point that costs less than `draftBelow` comes with a draft of its proof. */
  solveLocal(settings: LocalSettings, draftBelow: number, budget: Budget): Promise<DraftedSolution> {
    return this.pool.runEssential((tasks) => tasks.solveLocal(settings, draftBelow, budget.secondsLeft));
  }

  /** The workers over which to spread so many tasks of about that length. */
  forTasks(count: number, secondsEach: number): Worker<WorkerTasks>[] {
    this.secondsAsked += count * secondsEach;
    return this.secondsAsked < SECONDS_WORTH_THREADS ? [this.pool.inline] : this.pool.workers(count);
  }

  /** The threads that can work while the caller's does. */
  beside(): Worker<WorkerTasks>[] {
    return this.pool.threadCount > 1 ? this.pool.workers(this.pool.threadCount - 1) : [];
  }

  /** Makes all work end soon, with what it has. */
  readonly interrupt = (): void => {
    this.isInterrupted = true;
    this.pool.broadcast((tasks) => tasks.interrupt());
  };

  close(): void {
    this.signal?.removeEventListener('abort', this.interrupt);
    this.pool.close();
  }
}
