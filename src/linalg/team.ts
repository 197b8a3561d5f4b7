import { InputError } from '../runtime/errors.js';
import type { ThreadHost } from '../runtime/worker-pool.js';
import * as board from './board.js';
import { HELPER_FUNCTION } from './kernels.generated.js';

/** Beyond this the serial parts leave little to gain, and each thread costs memory. */
const MOST_THREADS = 16;
/** A helper that holds a task is given up after so long, plus the time of all the expected work at a crawl. */
const LEAST_PATIENCE_SECONDS = 5;
const CRAWLING_FLOPS_PER_SECOND = 1e9;
/** Patience is counted in naps, so a process that was suspended does not blame its helpers. */
const NAP_MILLISECONDS = 100;

/** A helper has failed or fallen silent in the middle of a task. */
class HelperError extends Error {}

/** The threads that may help the kernels in one call of the library. */
export interface Helpers {
  /** Besides the caller's. 0 once one has failed. */
  count: number;
  /** How many of their cores other threads of the call are using. A helper that loses its core holds the caller up. */
  occupied: number;
  readonly start: ThreadHost['startHelper'];
  readonly warn: (warning: string) => void;
}

export function helpersOf(host: ThreadHost | undefined, threads = 1, warnings: string[] = []): Helpers | undefined {
  if (host === undefined || threads < 2 || typeof SharedArrayBuffer === 'undefined') return undefined;
  const count = Math.min(threads, host.countCores(), MOST_THREADS) - 1;
  return { count, occupied: 0, start: host.startHelper, warn: (warning) => warnings.push(warning) };
}

/** Awaits work that keeps another thread busy, and meanwhile leaves its core to it. */
export async function onAnotherCore<Value>(helpers: Helpers | undefined, work: () => Promise<Value>): Promise<Value> {
  if (helpers === undefined) return work();
  helpers.occupied++;
  return work().finally(() => helpers.occupied--);
}

/** Does work with helpers. If one fails, or their scratch does not fit in memory, it is done afresh without them. */
export async function orAlone<Value>(
  helpers: Helpers | undefined,
  work: (helpers?: Helpers) => Promise<Value>,
): Promise<Value> {
  if (helpers === undefined || helpers.count === 0) return work();
  try {
    return await work(helpers);
  } catch (error) {
    if (error instanceof HelperError) {
      helpers.count = 0;
      helpers.warn(`A worker thread failed, and the run went on without it: ${error.message}`);
    } else if (!(error instanceof InputError)) throw error;
    return work();
  }
}

/** The helpers of one arena. The caller takes tasks too, so it never waits for a helper that has not claimed one. */
export class Team {
  private readonly board: board.Board;
  private readonly variables: WebAssembly.Global[];
  private readonly runTask: board.RunTask;
  private wanted = 0;
  private patienceSeconds = LEAST_PATIENCE_SECONDS;

  constructor(
    private readonly helpers: Helpers,
    private readonly module: WebAssembly.Module,
    private readonly memory: WebAssembly.Memory,
    exports: WebAssembly.Exports,
  ) {
    this.variables = board.exportedVariables(exports);
    this.runTask = exports.runTask as board.RunTask;
    this.board = {
      slots: new Int32Array(new SharedArrayBuffer(4 * (board.IS_ENLISTED + helpers.count + 1))),
      variables: new Float64Array(new SharedArrayBuffer(8 * this.variables.length)),
    };
  }

  enlist(count: number, flops: number): void {
    this.wanted = count;
    this.patienceSeconds = LEAST_PATIENCE_SECONDS + flops / CRAWLING_FLOPS_PER_SECOND;
    this.brief();
  }

  /** Passes on the kernels' variables. */
  brief(): void {
    if (this.wanted === 0) return;
    const { slots, variables } = this.board;
    this.variables.forEach((variable, k) => (variables[k] = variable.value));
    slots[board.BRIEFING]++;
  }

  run(task: number, argument: number, count: number): void {
    const { slots } = this.board;
    slots[board.TASK] = task;
    slots[board.ARGUMENT] = argument;
    slots[board.COUNT] = count;
    Atomics.store(slots, board.UNFINISHED, count);
    Atomics.store(slots, board.UNCLAIMED, count);
    const called = Math.min(this.wanted, this.helpers.count - this.helpers.occupied);
    Atomics.notify(slots, board.UNCLAIMED, Math.min(called, count - 1));
    for (let thread = 1; thread <= called; thread++) if (!slots[board.IS_ENLISTED + thread]) this.start(thread);
    for (let index = board.claimTask(slots); index >= 0; index = board.claimTask(slots)) {
      this.runTask(task, argument, index, 0);
      Atomics.sub(slots, board.UNFINISHED, 1);
    }
    this.awaitHelpers();
    if (Atomics.load(slots, board.HAS_FAILED)) throw new HelperError('a task of the linear algebra broke off');
  }

  private start(thread: number): void {
    const { module, memory } = this;
    Atomics.store(this.board.slots, board.IS_ENLISTED + thread, 1);
    const assignment: board.Assignment = { ...this.board, module, memory, thread };
    this.helpers.start(HELPER_FUNCTION, assignment);
  }

  private awaitHelpers(): void {
    const { slots } = this.board;
    for (let spin = 0; spin < board.SPINS; spin++) if (Atomics.load(slots, board.UNFINISHED) === 0) return;
    let naps = (1000 * this.patienceSeconds) / NAP_MILLISECONDS;
    for (let left; (left = Atomics.load(slots, board.UNFINISHED)) > 0;) {
      if (Atomics.wait(slots, board.UNFINISHED, left, NAP_MILLISECONDS) === 'timed-out' && --naps <= 0)
        throw new HelperError('it fell silent in the middle of a task');
    }
  }
}
