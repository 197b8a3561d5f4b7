import { MessageChannel } from 'node:worker_threads';
import { expose } from 'comlink';
import { afterEach, expect, test, vi } from 'vitest';
import { certifyOn } from '../../src/api/certify.js';
import { certify, verify } from '../../src/index.js';
import { Ledger } from '../../src/prover/ledger.js';
import { compile } from '../../src/problem/compile.js';
import { requestFor } from '../../src/relaxation/request.js';
import { PLUG_INS } from '../../src/search/plug-ins.js';
import { BoundTightening } from '../../src/search/tightening/bound-tightening.js';
import { WorkerTasks } from '../../src/search/worker-tasks.js';
import { SearchWorkers } from '../../src/search/workers.js';
import { ring, SOME_RING } from '../support/rings.js';

afterEach(() => vi.restoreAllMocks());

/** Two cores, whose threads are message channels. The first `dying` of them die at their first probe. */
function hostWith(dying) {
  let started = 0;
  const start = (onDeath) => {
    const tasks = new WorkerTasks();
    if (started++ < dying) tasks.probe = () => new Promise(() => onDeath(new Error('gone')));
    const { port1, port2 } = new MessageChannel();
    expose(tasks, port1);
    return { endpoint: port2, stop: () => port2.close() };
  };
  return { countCores: () => 2, start };
}

test("a probe gives the same answer behind a message channel as in the caller's thread", async () => {
  const model = compile(ring(SOME_RING));
  const request = requestFor(model, Ledger.of(model).checker.box, {});
  const probe = { target: model.objective, known: -Infinity, attained: 0 };
  const answerWith = async (threads) => {
    const workers = new SearchWorkers(model, { threads, host: hostWith(0) }, []);
    const [worker] = workers.forTasks(100, 100);
    worker.send((tasks) => tasks.prepare(request));
    return worker.run((tasks) => tasks.probe(probe, Infinity)).finally(() => workers.close());
  };
  expect(await answerWith(2)).toEqual(await answerWith(1));
});

test.each([1, 2])('bound tightening goes on when %i of its 2 threads die', async (dying) => {
  const { forTasks } = SearchWorkers.prototype;
  // Probes this small are otherwise not worth a thread.
  vi.spyOn(SearchWorkers.prototype, 'forTasks').mockImplementation(function (count) {
    return forTasks.call(this, count, 1);
  });
  // The clock could otherwise let another strengthener close the gap first.
  vi.spyOn(PLUG_INS, 'strengtheners', 'get').mockReturnValue([BoundTightening]);
  vi.spyOn(PLUG_INS, 'lasting', 'get').mockReturnValue([]);
  const problem = ring(SOME_RING);
  const result = await certifyOn(hostWith(dying), problem, { threads: 2 });
  expect(result.warnings).toEqual([expect.stringMatching(/worker thread failed.*gone/)]);
  expect(result.rounds.find(({ action }) => action === 'tighten').detail).toMatch(/^[1-9]\d* limits/);
  expect(result).toMatchObject({ status: 'optimal', upperBound: expect.closeTo((await certify(problem)).upperBound) });
  expect((await verify(problem, result.certificate)).verified).toBe(true);
});
