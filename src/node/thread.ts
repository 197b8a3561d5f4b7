import { Worker } from 'node:worker_threads';
import nodeEndpoint from 'comlink/dist/esm/node-adapter.mjs';
import type { ThreadHost } from '../runtime/worker-pool.js';
import { countCores } from './cores.js';

/** The build of worker.ts. Its name is such that, in a user's bundle, it cannot be a file of the user's own. */
const WORKER_FILE = './polycert-worker.js';

export const NODE_THREADS: ThreadHost = {
  countCores,
  start(onDeath) {
    // A thread inherits the process's flags, and under --input-type it may start from a string but not from a file.
    const worker = new Worker(`import(${JSON.stringify(new URL(WORKER_FILE, import.meta.url))})`, { eval: true });
    worker.on('error', onDeath).on('messageerror', onDeath);
    worker.on('exit', (code) => onDeath(new Error(`it exited with code ${code}`)));
    return { endpoint: nodeEndpoint(worker), stop: () => void worker.terminate() };
  },
};
