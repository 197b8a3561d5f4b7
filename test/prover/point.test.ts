import { expect, test } from 'vitest';
import { Ledger } from '../../src/prover/ledger.js';
import { findExistence } from '../../src/prover/point/index.js';
import { Budget } from '../../src/runtime/budget.js';
import { setUp } from '../proof/support.js';

function prove(declarations, objective, rows, values) {
  const { model } = setUp(...declarations, `minimize ${objective}`, 'subject to', ...rows.map((r, k) => `c${k}: ${r}`));
  const ledger = Ledger.of(model);
  const point = Float64Array.from(values.flatMap((x) => (Array.isArray(x) ? x : [x, 0])));
  return findExistence(model, point, (claim) => ledger.existence(claim), new Budget());
}

const R = 1.41421356;
const XY = ['real x, y'];

test.each([
  ['repeated inequalities', XY, 'x + y', ['x*y >= 2', '3*x*y >= 6'], [R, R], 2 * Math.SQRT2],
  ['dependent equations', XY, 'x', ['x^2 == 2', 'x == y', '0.1*x - 0.1*y + x^2 == 2'], [R, R], Math.SQRT2],
  ['a modulus', ['complex z'], 're(z) + im(z)', ['abs(z) == 2'], [[-R, -R]], -2 * Math.SQRT2],
  ['switching', [...XY, 'binary b'], 'y', ['x^2 >= 2', 'x^2 - y^2 <= b', 'y^2 - x^2 <= b'], [R, R, 1e-9], Math.SQRT2],
  [
    'a binary that fits its other value exactly',
    [...XY, 'binary b'],
    'y',
    ['y^2 == 2', 'x^2 >= 2', 'x^2 - y^2 <= 0.000000001 - 0.000000002*b'],
    [R, R, 1],
    Math.SQRT2,
  ],
  ['a flat equation', XY, 'y', ['x^2 == 0', 'y^2 + x == 2'], [3e-7, R], Math.SQRT2],
  ['a flat inequality', XY, 'y', ['(x - 0.5)^2 <= 0', 'y^2 + x == 2.5'], [0.50003, R], Math.SQRT2],
  ['a chord at a fixed variable', XY, 'y', ['x == 0.1', '(x - 0.1)*(y - 7) >= 0', 'y^2 == 2'], [0.1, R], Math.SQRT2],
  [
    'complementarity',
    ['real x, y, z'],
    'z',
    ['x*y == 0', '0 <= x <= 1', '0 <= y <= 1', 'z^2 + x + y == 2'],
    [1e-9, 1e-9, R],
    Math.SQRT2,
  ],
  [
    'an exact fit and a long constant',
    ['real a, b, w, waste'],
    'waste',
    ['a >= 0.5', '(b - a)^2 >= 1', 'b >= a', 'b + 0.5 <= w', 'w^2 <= 4', 'waste == w - 1.57079632679489'],
    [0.5, 1.5 - 1e-9, 2, 0.4292036732],
    0.42920367320511,
  ],
  ['an isolated fraction', XY, 'x', ['(3*x - 1)^2 + (y - 0.7)^2 <= 0'], [0.33334, 0.69999], 1 / 3],
])('a point is proved with %s', async (_, declarations, objective, rows, values, expected) => {
  const { step, reason } = await prove(declarations, objective, rows, values);
  expect(reason).toBeUndefined();
  expect(step.objective).toBeGreaterThanOrEqual(expected);
  expect(step.objective - expected).toBeLessThan(1e-6 * Math.abs(expected));
});

const SCALES = ['1e-9', '1', '1e9'];
test.each(SCALES.flatMap((row) => SCALES.map((unit) => [row, unit])))(
  'a row times %s, a unit of %s',
  async (row, unit) => {
    const rows = [`${row}*((x/${unit})^2 + y^2) == ${row}*4`, `${row}*y^2 <= ${row}*2`];
    const { step } = await prove(XY, `x/${unit}`, rows, [R * unit, R]);
    expect(step.objective).toBeGreaterThanOrEqual(Math.SQRT2);
    expect(step.objective).toBeLessThan(Math.SQRT2 + 1e-8);
  },
);

test('a nearly feasible point of an infeasible problem gives a reason and no point', async () => {
  const proof = await prove(XY, 'x', ['x*y >= 1e-7', 'x + y == 0'], [1e-5, -1e-5]);
  expect(proof).toEqual({ reason: expect.stringMatching(/near c\d/) });
});

test('a point that cannot be proved is still polished', async () => {
  const { reason, point } = await prove(XY, 'x', ['x^2 == 2', 'x*y == 2', 'y^2 == 2'], [R, R]);
  expect(reason).toMatch(/dependent/);
  expect(point[0]).toBeCloseTo(Math.SQRT2, 14);
});

test('a limit whose room would be dear is held as an equation', async () => {
  // The two equations are nearly parallel, so the ball is wide, and the limit on z is steep across it.
  const rows = ['x^2 + y^2 == 4', 'x^2 + 1.000001*y^2 == 4.000002', 'z >= 1 + 100000*(u - w)', 'u^2 == 2', 'w^2 == 2'];
  const root = Math.SQRT2;
  const { step } = await prove(
    ['real x, y, u, w, z'],
    'z',
    [...rows, 'z <= 2', 'z^2 <= 3'],
    [root, root, root, root, 1],
  );
  expect(step.objective).toBeGreaterThanOrEqual(1);
  expect(step.objective).toBeLessThan(1 + 1e-6);
});
