import { InlineWorker, ThreadWorker, type Call, type StartThread, type Worker } from './worker.js';

/** What a platform that has threads gives to the library. */
export interface ThreadHost {
  /** How many threads can run at once. */
  countCores(): number;
  readonly start: StartThread;
  /** Calls the function that has this text on a new thread, which does not keep the process alive. May do nothing. */
  readonly startHelper: (functionText: string, argument: unknown) => void;
}

export interface PoolSettings<Tasks> {
  /** The most threads to use. With 1, or with no host, all work is done in the caller's thread. */
  readonly threads: number;
  readonly host: ThreadHost | undefined;
  /** Makes the tasks for the caller's thread: the same that the host's threads expose. */
  createTasks(): Tasks;
  /** Gets each new worker before its first task. */
  setUp(worker: Worker<Tasks>): void;
  onDeath(cause: unknown): void;
}

/** Workers that start when first needed. One that dies is not replaced, since its successor would likely die too. */
export class WorkerPool<Tasks> {
  private readonly started: ThreadWorker<Tasks>[] = [];
  private unstarted: number;
  private inlineWorker: InlineWorker<Tasks> | undefined;

  constructor(private readonly settings: PoolSettings<Tasks>) {
    const { threads, host } = settings;
    // Threads beyond the cores only slow each other, and each looks at the clock too late.
    const count = threads > 1 && host !== undefined ? Math.min(threads, host.countCores()) : 1;
    // The caller's thread mostly waits for the others, so it is not counted among them.
    this.unstarted = count > 1 ? count : 0;
  }

  /** How many threads are alive or can still be started. */
  get threadCount(): number {
    return this.alive.length + this.unstarted;
  }

  /** The worker in the caller's thread. */
  get inline(): InlineWorker<Tasks> {
    if (this.inlineWorker === undefined) {
      this.inlineWorker = new InlineWorker(this.settings.createTasks());
      this.settings.setUp(this.inlineWorker);
    }
    return this.inlineWorker;
  }

  /** Up to so many threads, always in the same order; or the caller's own, if there is no other. */
  workers(most: number): Worker<Tasks>[] {
    const { host, setUp, onDeath } = this.settings;
    for (; this.unstarted > 0 && this.alive.length < most; this.unstarted--) {
      const worker = new ThreadWorker<Tasks>(host!.start, onDeath);
      this.started.push(worker);
      setUp(worker);
    }
    return this.alive.length > 0 ? this.alive.slice(0, most) : [this.inline];
  }

  /** For a task that the result cannot do without: if its thread dies, it is done again in the caller's. */
  async runEssential<Answer extends object>(call: Call<Tasks, Answer>): Promise<Answer> {
    return (await this.workers(1)[0].run(call)) ?? this.inline.run(call);
  }

  /** Sends the call to every worker that has started. */
  broadcast(call: Call<Tasks, void>): void {
    for (const worker of [this.inlineWorker, ...this.alive]) worker?.send(call);
  }

  /** Ends all threads, so that none keeps the process alive. */
  close(): void {
    this.unstarted = 0;
    for (const worker of this.started) worker.stop();
  }

  private get alive(): ThreadWorker<Tasks>[] {
    return this.started.filter((worker) => worker.isAlive);
  }
}
