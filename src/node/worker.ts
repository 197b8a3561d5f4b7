import { parentPort } from 'node:worker_threads';
import nodeEndpoint from 'comlink/dist/esm/node-adapter.mjs';
import { serveThread } from '../search/workers.js';

serveThread(nodeEndpoint(parentPort!));
