import { Worker } from 'node:worker_threads';
import nodeEndpoint from 'comlink/dist/esm/node-adapter.mjs';
import type { ThreadHost } from '../runtime/worker-pool.js';
import { countCores } from './cores.js';

/** The build of worker.ts. Its name is such that, in a user's bundle, it cannot be a file of the user's own. */
const WORKER_FILE = './polycert-worker.js';

interface Thread {
  readonly worker: Worker;
  /** Settles with the cause of its end. */
  readonly death: Promise<unknown>;
}

let spare: Thread | undefined;

function newThread(): Thread {
  // A thread inherits the process's flags, and under --input-type it may start from a string but not from a file.
  const worker = new Worker(`import(${JSON.stringify(new URL(WORKER_FILE, import.meta.url))})`, { eval: true });
  const death = new Promise((resolve) => {
    worker.on('error', resolve).on('messageerror', resolve);
    worker.on('exit', (code) => resolve(new Error(`it exited with code ${code}`)));
  });
  return { worker, death };
}

/** Starts the first thread while the input is still being read. Unused, it does not keep the process alive. */
export function startSpareThread(): void {
  try {
    (spare ??= newThread()).worker.unref();
  } catch {
    // The pool tries again, and reports the failure.
  }
}

export const NODE_THREADS: ThreadHost = {
  countCores,
  start(onDeath) {
    const { worker, death } = spare ?? newThread();
    spare = undefined;
    worker.ref();
    void death.then(onDeath);
    return { endpoint: nodeEndpoint(worker), stop: () => void worker.terminate() };
  },
  startHelper(functionText, workerData) {
    // The script may be read as a module or not. A helper that does not start is not missed: the caller does its work.
    const script = `import('node:worker_threads').then(({ workerData }) => ${functionText}(workerData))`;
    try {
      new Worker(script, { eval: true, workerData }).on('error', () => {}).unref();
    } catch {
      // The system allows no more threads.
    }
  },
};
