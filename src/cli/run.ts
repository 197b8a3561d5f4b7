import type { RunOptions } from '../api/options.js';
import type { Result } from '../api/result.js';
import { blaming } from '../runtime/files.js';
import { EXIT } from './exit.js';
import type { RunFlags } from './options.js';
import { eraseProgress, showProgress } from './progress.js';

const STOP_SIGNALS = ['SIGINT', 'SIGTERM'] as const;

/** Left to the work when reading has used up the limit: it then returns at once, with what it knows. */
const LEAST_SECONDS = 1e-3;

const secondsSinceStart = (): number => performance.now() / 1000;

/**
 * Runs the long work of a command, with live progress. The first Ctrl-C makes it return its best result so far, and
 * a second ends the process. Time counts from the start of the process.
 */
export async function supervise<R extends Result>(
  file: string,
  { timeLimit }: RunFlags,
  work: (options: RunOptions) => Promise<R>,
): Promise<R> {
  const signal = stopSignal();
  const result = await timed(file, () =>
    work({
      timeLimit: timeLimit === undefined ? undefined : Math.max(LEAST_SECONDS, timeLimit - secondsSinceStart()),
      signal,
      onProgress: (progress) => showProgress({ ...progress, seconds: secondsSinceStart() }),
    }),
  );
  eraseProgress();
  if (!signal.aborted) return result;
  return Object.assign(result, { notes: [...result.notes, 'Interrupted: this is the best result so far.'] });
}

/** Aborts at the first Ctrl-C. A second ends the process. */
export function stopSignal(): AbortSignal {
  const controller = new AbortController();
  const stop = (): void => {
    eraseProgress();
    if (controller.signal.aborted) process.exit(EXIT.interrupted);
    controller.abort();
  };
  // The handlers stay to the end, so that a late Ctrl-C does not cost the result.
  for (const signal of STOP_SIGNALS) process.on(signal, stop);
  return controller.signal;
}

/** Runs work on a file, and adds the time before it to the result's. */
export async function timed<R extends Result>(file: string, work: () => Promise<R>): Promise<R> {
  const read = secondsSinceStart();
  const result = await blaming(file, work);
  return Object.assign(result, { seconds: { ...result.seconds, read, total: secondsSinceStart() } });
}
