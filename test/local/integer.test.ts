import fc from 'fast-check';
import { expect, test } from 'vitest';
import { certify } from '../../src/api/index.js';
import { solveLocal } from '../../src/local/index.js';
import { numberPoint } from '../../src/problem/named.js';
import { modelOf, problemOf, solveText } from './support.js';

const small = (min, max) => fc.integer({ min, max });
const vector = (length, min, max) => fc.array(small(min, max), { minLength: length, maxLength: length });
const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);

const NAMES = ['a', 'b', 'c', 'd', 'k'];
const linear = (coefficients) => coefficients.map((value, i) => `(${value})*${NAMES[i]}`).join(' + ');
const ASSIGNMENTS = Array.from({ length: 16 * 5 }, (_, n) => [...[0, 1, 2, 3].map((i) => (n >> i) & 1), (n >> 4) - 1]);

const mixedProblem = fc.record({
  cost: vector(5, -5, 5),
  left: vector(5, -2, 2),
  right: vector(5, -2, 2),
  pull: vector(5, -3, 3),
  cap: vector(5, -2, 2),
  weights: vector(5, -3, 3),
  relation: fc.constantFrom('<=', '=='),
  capacity: small(-3, 4),
});

const textOf = ({ cost, left, right, pull, cap, weights, relation, capacity }) => `binary a, b, c, d; integer k; real x
  minimize ${linear(cost)} + (${linear(left)})*(${linear(right)}) + (x - (${linear(pull)}))^2
  subject to; -1 <= k <= 3; x >= -2; x <= ${linear(cap)}; ${linear(weights)} ${relation} ${capacity}`;

/** For each assignment the best x is the nearest one to the pull, in closed form. */
function enumerate({ cost, left, right, pull, cap, weights, relation, capacity }) {
  const fits = (y) => (relation === '==' ? dot(weights, y) === capacity : dot(weights, y) <= capacity);
  const values = ASSIGNMENTS.filter((y) => fits(y) && dot(cap, y) >= -2).map((y) => {
    const x = Math.max(-2, Math.min(dot(cap, y), dot(pull, y)));
    return dot(cost, y) + dot(left, y) * dot(right, y) + (x - dot(pull, y)) ** 2;
  });
  return Math.min(...values);
}

test('small random problems end at the optimum that enumeration gives', async () => {
  await fc.assert(
    fc.asyncProperty(mixedProblem, async (problem) => {
      const optimum = enumerate(problem);
      const { status, objective, point, maxViolation } = await solveText(textOf(problem));
      expect(NAMES.filter((name) => !Number.isInteger(point[name]))).toEqual([]);
      expect(status).toBe(optimum === Infinity ? 'infeasible-point' : 'local-optimum');
      if (optimum === Infinity) return;
      expect(maxViolation).toBeLessThan(1e-7);
      expect(objective).toBeCloseTo(optimum, 4);
    }),
    { numRuns: 30 },
  );
});

test('no proved bound passes the optimum that enumeration gives', async () => {
  await fc.assert(
    fc.asyncProperty(mixedProblem, async (problem) => {
      const optimum = enumerate(problem);
      fc.pre(optimum < Infinity);
      // Linear bounds alone leave k^2 unbounded at order 1.
      const text = `${textOf(problem)}; (k + 1)*(3 - k) >= 0`;
      const result = await certify(problemOf(text), { maxOrder: 1, starts: 1 });
      expect(result.verified).toBe(true);
      expect(result.lowerBound).toBeLessThanOrEqual(optimum);
    }),
    { numRuns: 20 },
  );
});

test('the three steps are reported, from fractional to whole', async () => {
  const knapsack = 'binary a, b, c; maximize 10*a + 6*b + 4*c; subject to; 5*a + 4*b + 3*c <= 8';
  const { steps, objective } = await solveText(knapsack);
  expect(objective).toBe(14);
  expect(steps[0]).toMatchObject({ step: 'relax', objective: expect.closeTo(-14.5, 3) });
  expect(steps[0].fractionality).toBeCloseTo(0.25, 3);
  expect(steps[1].step).toBe('penalty');
  expect(steps.find(({ step }) => step === 'fix')).toMatchObject({ status: 'local-optimum', fractionality: 0 });
});

// x may leave 0 only with q at its limit, as a generator's voltage may. Relaxed, `on` is 0.001 and rounds to 0.
const SWITCH = 'minimize (x - 1)^2 + (2*q - 2.4 + x)^2; subject to; 0 <= q <= 1; x >= 0; x <= 1000*on; q >= on';

test.each([
  ['one binary', `binary on; real x, q; ${SWITCH}`, { on: 0 }],
  ['a choice of two', `binary on, off; real x, q; ${SWITCH}; on + off == 1`, { on: 0, off: 1 }],
])('%s: a choice that the multipliers argue against is flipped', async (_, text, start) => {
  const model = modelOf(text);
  const { steps, objective } = await solveLocal(model, { from: numberPoint(model, start), starts: 1 });
  expect(steps[0]).toMatchObject({ step: 'start', objective: expect.closeTo(1.16, 5) });
  expect(steps.find(({ step }) => step === 'flip').objective).toBeCloseTo(0.18, 5);
  expect(objective).toBeCloseTo(0.18, 5);
});

test('branching finds the one solution of an equation that rounding misses', async () => {
  const text = 'integer m, n; minimize m; subject to; 0 <= m <= 20; 0 <= n <= 20; 17*m + 23*n == 303';
  const { point, steps } = await solveText(text, { starts: 1 });
  expect(point).toEqual({ m: 7, n: 8 });
  expect(steps.at(-1)).toMatchObject({ step: 'branch', status: 'local-optimum' });
});
