import { parentPort } from 'node:worker_threads';
import { expose } from 'comlink';
import nodeEndpoint from 'comlink/dist/esm/node-adapter.mjs';
import { WorkerTasks } from '../search/worker-tasks.js';

expose(new WorkerTasks(), nodeEndpoint(parentPort!));
