import { expose, wrap, type Endpoint, type Remote } from 'comlink';
import type { Model } from '../problem/model.js';
import { WorkerTasks } from './worker-tasks.js';

/** Starts a thread that calls `serveThread`. The library has no threads of its own: they differ by platform. */
export type ThreadFactory = () => { endpoint: Endpoint; stop(): void };

export interface Threads {
  /** How many threads may work at once. */
  readonly count: number;
  readonly start: ThreadFactory;
}

/** A service in this thread or in another: its results are to be awaited either way. */
export type Worker = WorkerTasks | Remote<WorkerTasks>;

export function serveThread(endpoint: Endpoint): void {
  expose(new WorkerTasks(), endpoint);
}

/** Less work than this is done before new threads have warmed up. */
const SECONDS_WORTH_THREADS = 1;

/** The services of one run, started when first needed. */
export class WorkerPool {
  private own: Worker | undefined;
  private readonly others: Worker[] = [];
  private secondsAsked = 0;
  private readonly stoppers: (() => void)[] = [];
  readonly interrupt = (): void => [this.own, ...this.others].forEach((lane) => void lane?.interrupt());

  constructor(
    private readonly model: Model,
    private readonly threads: Threads | undefined,
    private readonly signal: AbortSignal | undefined,
  ) {
    signal?.addEventListener('abort', this.interrupt);
  }

  get size(): number {
    return this.threads?.count ?? 1;
  }

  /** Another thread; there are as many as `size`, since the caller's own mostly waits for them. */
  thread(index: number): Worker {
    while (this.others.length <= index) this.others.push(this.enlist(this.startThread()));
    return this.others[index];
  }

  /** The lanes over which to spread so many tasks of about that length. */
  lanesFor(tasks: number, secondsEach: number): Worker[] {
    this.secondsAsked += tasks * secondsEach;
    if (this.size === 1 || this.secondsAsked < SECONDS_WORTH_THREADS)
      return [(this.own ??= this.enlist(new WorkerTasks()))];
    return Array.from({ length: Math.min(this.size, tasks) }, (_, index) => this.thread(index));
  }

  dismiss(): void {
    this.signal?.removeEventListener('abort', this.interrupt);
    for (const stop of this.stoppers) stop();
  }

  private enlist(lane: Worker): Worker {
    void lane.load(this.model);
    if (this.signal?.aborted) void lane.interrupt();
    return lane;
  }

  private startThread(): Worker {
    const { endpoint, stop } = this.threads!.start();
    this.stoppers.push(stop);
    return wrap<WorkerTasks>(endpoint);
  }
}
