import { Worker } from 'node:worker_threads';
import nodeEndpoint from 'comlink/dist/esm/node-adapter.mjs';
import type { ThreadFactory } from '../search/workers.js';

/** Starts worker.ts, which the build puts beside every other file of the command. */
export const startThread: ThreadFactory = () => {
  const worker = new Worker(new URL('./worker.js', import.meta.url));
  return { endpoint: nodeEndpoint(worker), stop: () => void worker.terminate() };
};
