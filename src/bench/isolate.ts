// Makes one run in a process of its own, and holds it to its limits.
import { fork, type ChildProcess } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import pidusage from 'pidusage';
import { printBytes } from '../report/numbers.js';
import { deadlineFor } from './limits.js';
import { rowOf, type BenchRow, type Measurement, type BenchTask } from './row.js';

/** runner.ts, as the build names it. It takes a BenchTask and sends back Measurements. */
const RUNNER = fileURLToPath(new URL('./bench-run.js', import.meta.url));

const MILLISECONDS_BETWEEN_LOOKS = 50;
const STDERR_KEPT = 4000;
const LEAST_HEAP_MEBIBYTES = 256;

/** These come from whoever stops the whole sweep, and say nothing about the run. */
const STOP_SIGNALS: readonly (string | null)[] = ['SIGINT', 'SIGTERM', 'SIGHUP'];

type Limit = 'time-limit' | 'memory-limit';

/** The row of a run, however it ends; undefined if it was interrupted. */
export async function runIsolated(run: BenchTask, signal: AbortSignal): Promise<BenchRow | undefined> {
  const began = performance.now();
  const elapsed = (): number => (performance.now() - began) / 1000;
  const child = startRunner(run, signal);
  const watch = new Watch(child, run.limits, elapsed);
  const { last, stderr, code, killedBy } = await outputOf(child);
  watch.stop();
  if (signal.aborted || STOP_SIGNALS.includes(killedBy)) return undefined;

  const result = last?.result ?? null;
  const peakBytes = last?.peakBytes ?? watch.peakBytes;
  const isOverMemory = (peakBytes ?? 0) > run.limits.bytes || stderr.includes('heap out of memory');
  const limit = isOverMemory ? 'memory-limit' : watch.exceeded;
  if (limit !== undefined) {
    return rowOf(run, { outcome: limit, error: describeLimit(limit, run), peakBytes, result }, elapsed());
  }
  if (code === 0 && last !== undefined) return rowOf(run, last, elapsed());
  const cause = /^\w*Error\b.*/m.exec(stderr)?.[0] ?? `the process ended with ${killedBy ?? `status ${code}`}`;
  return rowOf(run, { outcome: 'crashed', error: cause, peakBytes, result }, elapsed());
}

function startRunner(run: BenchTask, signal: AbortSignal): ChildProcess {
  // Left alone, V8 caps its heap at a size that depends on the machine.
  const heap = Math.max(LEAST_HEAP_MEBIBYTES, Math.ceil(run.limits.bytes / 2 ** 20));
  return fork(RUNNER, [JSON.stringify(run)], {
    execArgv: [`--max-old-space-size=${heap}`],
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    signal,
    killSignal: 'SIGKILL',
  });
}

interface Output {
  readonly last: Measurement | undefined;
  readonly stderr: string;
  readonly code: number | null;
  readonly killedBy: string | null;
}

function outputOf(child: ChildProcess): Promise<Output> {
  let last: Measurement | undefined;
  let stderr = '';
  child.on('message', (message: Measurement) => (last = message));
  child.stderr?.on('data', (chunk) => (stderr = `${stderr}${chunk}`.slice(0, STDERR_KEPT)));
  child.on('error', (error) => (stderr += `\n${error}`));
  return new Promise((resolve) => child.on('close', (code, killedBy) => resolve({ last, stderr, code, killedBy })));
}

const describeLimit = (limit: Limit, { limits }: BenchTask): string =>
  limit === 'time-limit'
    ? `killed, well past the time limit of ${limits.seconds} s`
    : `needs more than the memory limit of ${printBytes(limits.bytes)}`;

/** Watches the resident size. A cap on addresses would not do: WebAssembly reserves 10 GB of them. */
class Watch {
  exceeded: Limit | undefined;
  peakBytes: number | null = null;
  private readonly timer = setInterval(() => void this.look(), MILLISECONDS_BETWEEN_LOOKS);
  private isLooking = false;

  constructor(
    private readonly child: ChildProcess,
    private readonly limits: BenchTask['limits'],
    private readonly elapsed: () => number,
  ) {}

  stop(): void {
    clearInterval(this.timer);
  }

  private async look(): Promise<void> {
    if (this.elapsed() > deadlineFor(this.limits.seconds)) this.kill('time-limit');
    if (this.isLooking || this.child.pid === undefined) return;
    this.isLooking = true;
    // The process may end at any moment, and then has no size.
    const usage = await pidusage(this.child.pid).catch(() => undefined);
    this.isLooking = false;
    if (usage === undefined) return;
    this.peakBytes = Math.max(this.peakBytes ?? 0, usage.memory);
    if (usage.memory > this.limits.bytes) this.kill('memory-limit');
  }

  private kill(limit: Limit): void {
    if (this.child.kill('SIGKILL')) this.exceeded ??= limit;
  }
}
