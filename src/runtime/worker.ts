import { wrap, type Endpoint, type Remote } from 'comlink';

/** Starts a thread that exposes its tasks through Comlink, and calls `onDeath` if it ends. May throw. */
export type StartThread = (onDeath: (cause: unknown) => void) => { readonly endpoint: Endpoint; stop(): void };

/** A call of one of the tasks, whose arguments and result are plain data. */
export type Call<Tasks, Answer> = (tasks: Tasks | Remote<Tasks>) => Answer | Promise<Answer>;

export interface Worker<Tasks> {
  /** Calls begin in the order in which they are made. The answer is undefined if the worker has died. */
  run<Answer>(call: Call<Tasks, Answer>): Promise<Answer | undefined>;
  /** A call whose answer is of no interest. */
  send(call: Call<Tasks, void>): void;
}

/** Works in the caller's thread. It cannot die: an error is the caller's. */
export class InlineWorker<Tasks> implements Worker<Tasks> {
  constructor(private readonly tasks: Tasks) {}

  async run<Answer>(call: Call<Tasks, Answer>): Promise<Answer> {
    return call(this.tasks);
  }

  send(call: Call<Tasks, void>): void {
    void call(this.tasks);
  }
}

/** Works in a thread of its own. A task that throws ends it too, since later tasks may rest on that one. */
export class ThreadWorker<Tasks> implements Worker<Tasks> {
  private thread: { readonly tasks: Remote<Tasks>; stop(): void } | undefined;
  private readonly waiting = new Set<(answer: undefined) => void>();

  constructor(
    start: StartThread,
    private readonly onDeath: (cause: unknown) => void,
  ) {
    try {
      const { endpoint, stop } = start((cause) => this.die(cause));
      this.thread = { tasks: wrap<Tasks>(endpoint), stop };
    } catch (cause) {
      onDeath(cause);
    }
  }

  get isAlive(): boolean {
    return this.thread !== undefined;
  }

  run<Answer>(call: Call<Tasks, Answer>): Promise<Answer | undefined> {
    const { thread, waiting } = this;
    if (thread === undefined) return Promise.resolve(undefined);
    return new Promise((resolve) => {
      waiting.add(resolve);
      new Promise<Answer>((answer) => answer(call(thread.tasks)))
        .then(resolve, (cause) => this.die(cause))
        .finally(() => waiting.delete(resolve));
    });
  }

  send(call: Call<Tasks, void>): void {
    void this.run(call);
  }

  /** Calls that are under way are abandoned: they get no answer, so nobody does them again. */
  stop(): void {
    const { thread } = this;
    this.thread = undefined;
    thread?.stop();
  }

  private die(cause: unknown): void {
    if (!this.isAlive) return;
    this.stop();
    this.onDeath(cause);
    for (const resolve of this.waiting) resolve(undefined);
  }
}
