import { setMaxListeners } from 'node:events';
import { totalmem } from 'node:os';
import pLimit from 'p-limit';
import { countCores } from '../node/cores.js';
import { findCases, matchesOf } from './cases.js';
import { runIsolated } from './isolate.js';
import { BENCH_SCHEMA, checkOptions, limitsOf, type BenchOptions } from './options.js';
import { planRuns } from './plan.js';
import { readResults, Results } from './results-file.js';
import { answers, keyOf, type BenchRow, type BenchTask } from './row.js';

export interface BenchResult {
  /** One for each run that has ended, case by case. */
  readonly rows: readonly BenchRow[];
  /** How many of them the results file held already. */
  readonly resumed: number;
  /** How many runs an interruption has left without a row. */
  readonly pending: number;
}

/** Bounds every case at every setting, each in a process of its own. `names` are files, folders or patterns. */
export async function bench(names: string | readonly string[], options: BenchOptions = {}): Promise<BenchResult> {
  checkOptions(options, BENCH_SCHEMA);
  const runs = planRuns(findCases([names].flat()), options, options.shard);
  const results = new Results(options.out);
  const rowFor = (run: BenchTask): BenchRow[] => {
    const row = results.rows.get(keyOf(run));
    return row !== undefined && answers(row, run) ? [row] : [];
  };

  const missing = runs.filter((run) => rowFor(run).length === 0);
  const resumed = runs.length - missing.length;
  let done = resumed;
  await runAll(missing, options, (row) => {
    results.add(row);
    done++;
    options.onRow?.(row, { done, total: runs.length });
  });
  return { rows: runs.flatMap(rowFor), resumed, pending: runs.length - done };
}

/** If a row cannot be kept, the other runs are ended too. */
async function runAll(runs: readonly BenchTask[], options: BenchOptions, keep: (row: BenchRow) => void): Promise<void> {
  const failure = new AbortController();
  const signal = AbortSignal.any([failure.signal, ...(options.signal ? [options.signal] : [])]);
  setMaxListeners(0, signal);
  await pLimit(options.jobs ?? affordableJobs(options)).map(runs, async (run) => {
    const row = signal.aborted ? undefined : await runIsolated(run, signal);
    try {
      if (row !== undefined) keep(row);
    } catch (error) {
      failure.abort(error);
    }
  });
  failure.signal.throwIfAborted();
}

/** One for each core, if memory holds them all at their limit. */
function affordableJobs(options: BenchOptions): number {
  const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  return Math.max(1, Math.min(countCores(), Math.floor(memory / limitsOf(options).bytes)));
}

/** Joins results files, or patterns of them, into `out` if it is given. Of two rows for one run, the later counts. */
export function mergeResults(names: string | readonly string[], out?: string): BenchRow[] {
  const incoming = [names].flat().flatMap(matchesOf).flatMap(readResults).sort(byRun);
  const results = new Results(out);
  for (const row of incoming) {
    const known = results.rows.get(keyOf(row));
    if (known === undefined || known.finishedAt < row.finishedAt) results.add(row);
  }
  return [...results.rows.values()].sort(byRun);
}

const collator = new Intl.Collator('en', { numeric: true });

const byRun = (a: BenchRow, b: BenchRow): number =>
  collator.compare(keyOf(a), keyOf(b)) || collator.compare(b.finishedAt, a.finishedAt);
