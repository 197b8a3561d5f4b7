import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { certify, InputError, readPop, verify } from '../../src/index.js';
import { ring, SOME_RING } from '../support/rings.js';

const problem = ring(SOME_RING);
const stored = ({ certificate }) => JSON.parse(JSON.stringify(certificate));

test('a run that is stopped and resumed closes the gap, with a proof that stands alone', async () => {
  const stop = new AbortController();
  const onProgress = ({ stage }) => stage.endsWith('cuts') && stop.abort();
  const cut = await certify(problem, { gap: 1e-4, signal: stop.signal, onProgress });
  expect(cut.status).toBe('bounded');
  const resumed = await certify(problem, { gap: 1e-4, from: stored(cut) });
  expect(resumed.rounds[0]).toMatchObject({ action: 'resume', lowerBound: cut.lowerBound });
  expect(resumed).toMatchObject({ status: 'optimal', pointVerified: true });
  expect(await verify(problem, stored(resumed), { gap: 1e-4 })).toMatchObject({
    status: 'optimal',
    lowerBound: resumed.lowerBound,
  });

  const idle = await certify(problem, { gap: 1e-4, timeLimit: 0, from: stored(resumed) });
  expect(idle).toMatchObject({ status: 'optimal', lowerBound: resumed.lowerBound, upperBound: resumed.upperBound });
  expect((await verify(problem, stored(idle))).lowerBound).toBe(resumed.lowerBound);
});

test('a proof of version 1, with branches, goes on', async () => {
  const [text, proof] = ['pop', 'v1.json'].map((end) => readFileSync(`test/proof/fixtures/all-rules.${end}`, 'utf8'));
  const result = await certify(readPop(text), { from: JSON.parse(proof) });
  expect(result).toMatchObject({ status: 'optimal', pointVerified: true });
  expect(result.rounds[0].lowerBound).toBeCloseTo(2.25, 8);
  expect(await verify(readPop(text), stored(result))).toMatchObject({ status: 'optimal', pointVerified: true });
});

test('a proof of another problem, a raised claim and what is no certificate are errors', async () => {
  const from = stored(await certify(problem, { maxOrder: 1 }));
  const other = ring({ ...SOME_RING, rating: 0.45 });
  await expect(certify(other, { from })).rejects.toThrow(/no proof for this problem: step \d+/);
  from.steps.find(({ target }) => target === 'objective').bound += 0.5;
  await expect(certify(problem, { from })).rejects.toThrow(InputError);
  await expect(certify(problem, { from: {} })).rejects.toThrow(/^from: not a polycert certificate/);
  await expect(certify(problem, { from: 'proof.json' })).rejects.toThrow(/from must be a certificate/);
});

test('the units of a certificate do not decide what a small gap is', async () => {
  // The bound 0 is true, and the optimum is 1. In units of 2^20 the objective's terms would seem to be of size 10^12.
  const bowl = readPop('real x\nminimize x^2\nsubject to\n  away: x^2 >= 1');
  const none = { within: [], centres: [], weights: { facts: [], values: [] }, multiples: [] };
  const squares = [{ facts: [], basis: [[0]], factor: [2 ** 20, 0] }];
  const from = {
    format: 'polycert-certificate',
    version: 2,
    units: { objective: 1, variables: [['x', 2 ** 20, 0]], constraints: [] },
    variables: ['x'],
    premises: [],
    point: { x: 1 },
    steps: [{ rule: 'identity', id: 0, target: 'objective', bound: 0, squares, ...none }],
  };
  const result = await certify(bowl, { from, timeLimit: 0 });
  expect(result).toMatchObject({ status: 'bounded', lowerBound: 0 });
  expect(result.upperBound).toBeCloseTo(1, 5);
  expect((await verify(bowl, stored(result))).verified).toBe(true);
});
