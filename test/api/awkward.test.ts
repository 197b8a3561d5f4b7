import { describe, expect, test } from 'vitest';
import { certify } from '../../src/api/certify.js';
import { check } from '../../src/api/check.js';
import { verify } from '../../src/api/verify.js';
import { isExact } from '../../src/algebra/written.js';
import { compile } from '../../src/problem/compile.js';
import { changeUnits, statedUnits } from '../../src/problem/units/change.js';
import { BestBound } from '../../src/search/best-bound.js';
import { Incumbent } from '../../src/search/incumbent.js';
import { identity, pop } from '../proof/support.js';

describe('large terms excuse no gap around 0', () => {
  test('a penalty that is not paid', async () => {
    // 4 * 31 + 57 + 3 * 73 = 400.
    const problem = pop(
      'integer a, b, c',
      'real s',
      'minimize 1e9*s + 31*a + 57*b + 73*c - 400',
      'subject to',
      '31*a + 57*b + 73*c + s >= 400',
      '0 <= s <= 100',
      ...['a', 'b', 'c'].map((name) => `0 <= ${name} <= 9`),
    );
    expect(await certify(problem)).toMatchObject({ status: 'optimal', upperBound: 0 });
  });

  test('terms that cancel because the ranges are far from 0', async () => {
    // The optimum is -3, at (2023, 2021).
    const problem = pop(
      'integer m, n',
      'minimize -(m - 2020)*(n - 2020)',
      'subject to',
      '2019 <= m <= 2023',
      '2017 <= n <= 2021',
    );
    expect((await check(problem, { m: 2019, n: 2020 })).stored.verdict).toBe('suboptimal');
    expect((await check(problem, { m: 2023, n: 2021 })).stored.verdict).toBe('optimal');
  });
});

describe('no point counts as numerical', () => {
  test('whose whole variables break an exact row', async () => {
    const problem = pop('integer n', 'minimize n', 'subject to', '3*n >= 6.0000000000000001', 'n <= 5');
    const { upperBound } = await certify(problem, { maxOrder: 1 });
    expect(upperBound ?? Infinity).toBeGreaterThanOrEqual(3);
  });

  test('whose denominator is only rounding', async () => {
    const problem = pop('real x', 'minimize (x^2 - 0.01)/(x - 0.1)', 'subject to', '10*x == 1');
    expect(await certify(problem, { timeLimit: 2 })).toMatchObject({ point: null, upperBound: null });
  });
});

test('a given 0 is not stretched over the range of a tiny variable', async () => {
  const problem = pop('real x', 'minimize x', 'subject to', '0.3e-9 <= x <= 2e-9');
  expect((await check(problem, { x: 0 })).stored.verdict).toBe('infeasible');
});

test('an objective that overflows leaves a point and no bound', async () => {
  const result = await certify(pop('real x', 'maximize x^2', 'subject to', '-1e200 <= x <= 1e200'), { timeLimit: 1 });
  expect(result).toMatchObject({ upperBound: null, verified: false });
  expect(result.lowerBound).toBeGreaterThan(0);
});

describe('a true existence step does not vouch for a point that is far from the feasible one', () => {
  const problem = pop('real x, y', 'minimize x', 'subject to', 'sum: x + y == 10', '0 <= x <= 1');
  const verified = (existence, more = {}) =>
    verify(problem, {
      format: 'polycert-certificate',
      version: 2,
      variables: ['x', 'y'],
      premises: [['sum', 're', 'lower']],
      point: null,
      steps: [
        identity(0, { bound: 0 }),
        { rule: 'existence', id: 1, variables: [0, 1], fractions: [], consequences: [], objective: 0, ...existence },
      ],
      ...more,
    });
  const ball = { scales: [0, 1], radius: 2000, equations: [-1], weights: [1], shift: 0.9 };
  const refused = { status: 'bounded', pointVerified: false, point: null, warnings: [expect.stringMatching('beside')] };

  test('in a wide ball', async () => {
    expect(await verified({ ...ball, point: [0, 0, -1000, 0] })).toMatchObject(refused);
    expect(await verified({ ...ball, point: [0, 0, 10, 0] })).toMatchObject({ status: 'optimal', pointVerified: true });
  });

  test('under an origin that cancels its digits', async () => {
    const centre = { point: [0, 0, -1e20, 0], fractions: [[1, '-99999999999999999990', '0', '1']] };
    const step = { ...centre, scales: [0, 0], radius: 0, equations: [], weights: [], shift: 0 };
    const units = { objective: 1, variables: [['y', 1, 1e20]], constraints: [] };
    expect(await verified(step, { units })).toMatchObject(refused);
  });
});

test('units whose powers are long fractions get only so much exact arithmetic', { timeout: 60_000 }, () => {
  const model = compile(pop('real x, y', 'minimize (0.1*x + y + 0.3)^18'));
  const inUnits = (unit, origin) => {
    const [variables, origins] = [unit, origin].map((value) => Float64Array.of(value, value));
    return changeUnits(model, { ...statedUnits(model), variables, origins }).objective;
  };
  expect(inUnits(2, 1).every(isExact)).toBe(true);
  expect(inUnits(0.7, 0.123).every(isExact)).toBe(false);
});

test('the forecast of a tree does not outlast the search', () => {
  const best = new BestBound(new Incumbent());
  best.follow({ bound: 2 });
  best.followOnly({ bound: 1 });
  expect(best.claim).toMatchObject({ bound: 1, verified: true });
});

test('an unbounded relaxation still gives a better bound than the box', async () => {
  // Motzkin's form is no sum of squares. Its least value is 0, and its terms alone allow -3.
  const lines = ['real x, y, z', 'minimize x^2*y^2*(x^2 + y^2 - 3*z^2) + z^6', 'subject to', 'x^2 + y^2 + z^2 <= 1'];
  const { lowerBound, verified } = await certify(pop(...lines), { maxOrder: 1 });
  expect(verified).toBe(true);
  expect(lowerBound).toBeLessThanOrEqual(0);
  expect(lowerBound).toBeGreaterThan(-1);
});
