import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { bound, certify, Polynomial, readPop, real, solve, verify } from '../../src/index.js';
import { dataPath, hasData, referenceRows } from '../support/data.js';
import { problemsWithPoint } from '../support/random-problems.js';
import { rescale } from '../support/rescale.js';

const pop = (...lines) => readPop(lines.join('\n'), 'test.pop');
const PARTS = ['objective', 'row', 'variable', 'variables'];
const FACTORS = [1e-9, 1e9];

async function expectSameVerdict(problem, plain, part, factor, pick) {
  const scaled = rescale(problem, part, factor, pick);
  const result = await certify(scaled);
  const unit = part === 'objective' ? factor : 1;
  const slack = 2e-3 * Math.abs(plain.upperBound) + 1e-4;
  expect(result).toMatchObject({ status: plain.status, verified: plain.verified });
  expect(Math.abs(result.lowerBound / unit - plain.lowerBound)).toBeLessThan(slack);
  expect(Math.abs(result.upperBound / unit - plain.upperBound)).toBeLessThan(slack);
  const again = await verify(scaled, JSON.parse(JSON.stringify(result.certificate)));
  expect(again.status, again.notes.join()).toBe(result.status);
  expect(again).toMatchObject({ lowerBound: result.lowerBound });
}

test('no factor of 1e-9 or 1e9 changes the verdict on a random problem', async () => {
  const changes = [fc.constantFrom(...PARTS), fc.constantFrom(...FACTORS), fc.nat(5)];
  await fc.assert(
    fc.asyncProperty(problemsWithPoint, ...changes, async ({ problem }, ...change) => {
      const plain = await certify(problem, { timeLimit: 2 });
      fc.pre(plain.status === 'optimal');
      await expectSameVerdict(problem, plain, ...change);
    }),
    { numRuns: 40, endOnFailure: true },
  );
});

describe.skipIf(!hasData)('no factor of 1e-9 or 1e9 changes the verdict on', () => {
  test.each(['floudas-3-5', 'six-hump-camel', 'josz-molzahn-ellipse', 'opf-wb2-1022'])('%s', async (name) => {
    const problem = readPop(readFileSync(dataPath('pop', `${name}.pop`), 'utf8'), name);
    const plain = await certify(problem);
    expect(plain.status).toBe('optimal');
    for (const part of PARTS) for (const factor of FACTORS) await expectSameVerdict(problem, plain, part, factor, 1);
  });
});

describe.skipIf(!hasData)('the local solver finds the optimum of', () => {
  const rows = referenceRows('verdicts', 'values.csv').filter(
    ({ file, need, optimum }) => file.endsWith('.pop') && need === 'proved' && optimum !== 'infeasible',
  );
  test.each(rows)('$file', async ({ file, optimum }) => {
    const result = await solve(readPop(readFileSync(dataPath('verdicts', file), 'utf8'), file));
    expect((result.upperBound ?? result.lowerBound) / optimum).toBeCloseTo(1, 5);
  });
});

describe("results are in the user's units", () => {
  // The optimum is 6e-9, at x = 3e9.
  const problem = pop('real x', 'minimize 1e-27*x^2 - 1e-18*x', 'subject to', 'least: 1e3*x >= 3e12');

  test('of the bounds, the point and the rounds', async () => {
    const reports = [];
    const result = await certify(problem, { onProgress: (report) => reports.push(report) });
    for (const { lowerBound, upperBound } of [result, result.rounds.at(-1), reports.at(-1)])
      for (const value of [lowerBound, upperBound]) expect(value / 6e-9).toBeCloseTo(1, 5);
    expect(result.gap).toBe(result.upperBound - result.lowerBound);
    expect(result.point.x / 3e9).toBeCloseTo(1, 5);
  });

  test('of the moments, the minimisers and the multipliers', async () => {
    const result = await bound(problem, { order: 1 });
    const x = real('x');
    expect(result.relaxationValue / 6e-9).toBeCloseTo(1, 5);
    expect(result.minimizers[0].x / 3e9).toBeCloseTo(1, 5);
    expect(result.moments(x.add(1e9)).re / 4e9).toBeCloseTo(1, 5);
    const identity = Polynomial.sum(
      result.multipliers.flatMap(({ constraint, squares }) =>
        squares.map((root) => root.abs2().mul(constraint ? x.mul(1e3).sub(3e12) : 1)),
      ),
    );
    expect(identity.evaluate({ x: 1e10 }).re / (9e-8 - 6e-9)).toBeCloseTo(1, 4);
  });

  test('of the violation', async () => {
    const { certificate } = await certify(problem);
    const steps = certificate.steps.filter(({ rule }) => rule !== 'existence');
    const result = await verify(problem, { ...certificate, steps, point: { x: 2e9 } });
    expect(result).toMatchObject({ maxViolation: 1e12, upperBound: null });
  });
});

test.each([
  ['a range that means no limit', 'minimize -x*y', 'subject to', 'x + y <= 1', '0 <= x <= 1e9', '0 <= y <= 1e9'],
  ['a wide range and a high power', 'minimize x^6 - x^4 + y^2', 'subject to', '-900 <= x <= 900'],
  ['a negligible term', 'minimize x^4 + y^4 - 3*x*y + 1e-12*x'],
])('%s does not mislead the choice of units', async (_, ...lines) => {
  const problem = pop('real x, y', ...lines);
  const plain = await certify(problem);
  expect(plain.status).toBe('optimal');
  for (const factor of FACTORS) await expectSameVerdict(problem, plain, 'variables', factor);
});

describe('far from the origin', () => {
  test.each([
    ['a disc', 7, 'real x, y', 'minimize x - 3000000', 'subject to', 'c: (x - 3000007.5)^2 + (y + 80000)^2 <= 0.25'],
    [
      'a turned ellipse',
      5,
      'real x, y',
      'minimize x - 3000000',
      'subject to',
      'c: (x - 3000007)^2 + (x - 3000007)*(y - 9e5) + (y - 9e5)^2 <= 3',
    ],
    ['a range', -0.25, 'real t', 'minimize (t - 1990)^4 - (t - 1990)^2', 'subject to', 'c: 1980 <= t <= 2010'],
    ['an integer', 0.0625, 'integer k', 'minimize (k - 100000.25)^2', 'subject to', 'c: 99990 <= k <= 100020'],
  ])('%s is solved', async (_, optimum, ...lines) => {
    const { status, lowerBound, upperBound } = await certify(pop(...lines));
    expect(status).toBe('optimal');
    expect(lowerBound).toBeLessThanOrEqual(optimum);
    expect(upperBound / optimum).toBeCloseTo(1, 5);
  });
});

describe("a certificate's units", () => {
  const problem = pop('integer k', 'real x', 'minimize x + k', 'subject to', 'a: 1 <= x <= 2', 'b: -1 <= k <= 3');
  const NONE = { objective: 1, variables: [], constraints: [] };

  test.each([
    ['a negative objective', { objective: -1 }],
    ['a row turned round', { constraints: [['a', 're', -1]] }],
    ['a variable held at a value', { variables: [['x', 0, 2]] }],
    ['every other whole number', { variables: [['k', 2, 0]] }],
    ['an integer moved by a half', { variables: [['k', 1, 0.5]] }],
    ['a bound that overflows', { constraints: [['a', 're', 1e-308]] }],
    ['a name that the problem lacks', { variables: [['y', 2, 0]] }],
  ])('are rejected with %s', async (_, units) => {
    const { certificate } = await certify(problem);
    const result = await verify(problem, { ...certificate, units: { ...NONE, ...units } });
    expect(result.status).toBe('rejected');
    expect(result.notes.join()).toMatch(/units are not allowed|does not have/);
  });

  test('cannot make a wide gap look tiny', async () => {
    const wide = pop('real x', 'minimize x', 'subject to', 'a: -1 <= x <= 1');
    const { certificate } = await certify(wide);
    const [step] = certificate.steps.filter(({ rule }) => rule === 'identity');
    const steps = [{ ...step, bound: -2, weights: { facts: [], values: [] }, squares: [], multiples: [] }];
    const units = { ...NONE, variables: [['x', 1, 2 ** 30]] };
    const result = await verify(wide, { ...certificate, units, steps, point: { x: 1 } });
    expect(result).toMatchObject({ status: 'bounded', upperBound: 1 });
  });
});
