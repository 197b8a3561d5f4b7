import { MessageChannel } from 'node:worker_threads';
import { expose } from 'comlink';
import { expect, onTestFinished, test } from 'vitest';
import { WorkerPool } from '../../src/runtime/worker-pool.js';

/** A pool whose threads are message channels. `faults[k]` is how the k-th fails. */
function poolOf({ threads = 2, cores = 8, faults = [], hasHost = true } = {}) {
  const log = { started: 0, running: 0, deaths: [] };
  const tasksOf = (place, fail = () => {}) => ({
    factor: 0,
    load(factor) {
      this.factor = factor;
    },
    async times(x) {
      await fail();
      return { place, value: this.factor * x };
    },
  });
  const start = (onDeath) => {
    const place = log.started++;
    if (faults[place] === 'start') throw new Error('start');
    const failures = {
      throw: () => Promise.reject(new Error('throw')),
      exit: () => new Promise(() => onDeath(new Error('exit'))),
    };
    const { port1, port2 } = new MessageChannel();
    expose(tasksOf(place, failures[faults[place]]), port1);
    log.running++;
    const stop = () => {
      log.running--;
      port2.close();
      onDeath(new Error('stopped'));
    };
    return { endpoint: port2, stop };
  };
  const pool = new WorkerPool({
    threads,
    host: hasHost ? { countCores: () => cores, start } : undefined,
    createTasks: () => tasksOf('inline'),
    setUp: (worker) => worker.send((tasks) => tasks.load(6)),
    onDeath: (cause) => log.deaths.push(cause.message),
  });
  onTestFinished(() => pool.close());
  return { pool, log };
}

const timesSeven = (tasks) => tasks.times(7);
const placesOf = (workers) => Promise.all(workers.map(async (worker) => (await worker.run(timesSeven))?.place));

test.each([
  [{ threads: 1 }, ['inline']],
  [{ threads: 4, hasHost: false }, ['inline']],
  [{ threads: 4, cores: 1 }, ['inline']],
  [{ threads: 3 }, [0, 1, 2]],
  [{ threads: 64, cores: 2 }, [0, 1]],
])('with %o the workers are %o', async (settings, places) => {
  expect(await placesOf(poolOf(settings).pool.workers(100))).toEqual(places);
});

test('threads start when needed, are used again, and all end with the pool', async () => {
  const { pool, log } = poolOf({ threads: 4 });
  expect(log.started).toBe(0);
  expect(await pool.runEssential(timesSeven)).toEqual({ place: 0, value: 42 });
  expect(await placesOf(pool.workers(2))).toEqual([0, 1]);
  pool.close();
  expect(await placesOf(pool.workers(4))).toEqual(['inline']);
  expect(log).toEqual({ started: 2, running: 0, deaths: [] });
});

test('a broadcast reaches the threads and the inline worker', async () => {
  const { pool } = poolOf();
  const workers = [pool.inline, ...pool.workers(2)];
  pool.broadcast((tasks) => tasks.load(2));
  for (const worker of workers) expect((await worker.run(timesSeven)).value).toBe(14);
});

test.each(['throw', 'exit'])('a death by %s costs its task, and the other thread goes on', async (fault) => {
  const { pool, log } = poolOf({ faults: [fault] });
  const [first, second] = pool.workers(2);
  expect(await placesOf([first, first, second])).toEqual([undefined, undefined, 1]);
  expect(await placesOf([first, ...pool.workers(2)])).toEqual([undefined, 1]);
  expect(log).toEqual({ started: 2, running: 1, deaths: [fault] });
});

test.each(['start', 'throw', 'exit'])(
  "after a failure at %s, an essential task runs in the caller's",
  async (fault) => {
    const { pool, log } = poolOf({ faults: [fault, fault] });
    for (let k = 0; k < 3; k++) expect(await pool.runEssential(timesSeven)).toEqual({ place: 'inline', value: 42 });
    expect([pool.threadCount, log.deaths]).toEqual([0, [fault, fault]]);
  },
);

test("an error in the caller's thread is the caller's", async () => {
  await expect(poolOf().pool.runEssential((tasks) => tasks.missing())).rejects.toThrow(TypeError);
});
