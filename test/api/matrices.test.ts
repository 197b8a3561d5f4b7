import fc from 'fast-check';
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import {
  bound,
  certify,
  convert,
  poly,
  Problem,
  psd,
  readPop,
  real,
  solve,
  toRealProblem,
  verify,
} from '../../src/index.js';
import { compile } from '../../src/problem/compile.js';
import { isFeasible } from '../../src/problem/feasibility.js';
import { maxViolation } from '../../src/problem/model.js';
import { identityText } from '../../src/report/identity.js';
import { pop } from '../proof/support.js';

const problemOf = (declared, objective, ...constraints) => pop(declared, objective, 'subject to', ...constraints);

// Henrion and Lasserre (2006). Where the determinant is 0, x*y is least at -1.8926304.
const published = problemOf('real x, y', 'minimize x*y', 'g: psd([[1 - 4*x*y, x], [x, 4 - x^2 - y^2]])');
const LEAST = -1.8926304;
// By its Schur complement, |z|^2/2 + |w|^2/3 <= 1.
const hermitian = problemOf(
  'complex z, w',
  'minimize re(z*conj(w))',
  'g: psd([[1, z, 1i*w], [conj(z), 2, 0], [-1i*conj(w), 0, 3]])',
);

describe('certify proves both sides, and verify agrees', () => {
  test.each([
    ['a published example', published, LEAST],
    ['a Hermitian matrix', hermitian, -Math.sqrt(1.5)],
    ['its real form', toRealProblem(hermitian), -Math.sqrt(1.5)],
    [
      'a double eigenvalue',
      problemOf('real t', 'minimize t', 'psd([[t^3, 2, 2], [2, t^3, 2], [2, 2, t^3]])', '0 <= t <= 5'),
      Math.cbrt(2),
    ],
    [
      'an equation too',
      problemOf('real x, y', 'minimize x + y', 'psd([[x, 1], [1, y]])', 'x^2 + y^2 == 5'),
      Math.sqrt(7),
    ],
    ['a row that a binary switches off', problemOf('real x\nbinary b', 'minimize 2*b - x', 'psd([[b, x], [x, 2]])'), 0],
    [
      'rows of unlike sizes',
      problemOf('real x, y', 'minimize x*y', 'psd([[1e8 - 4e8*x*y, x], [x, 4e-8 - 1e-8*(x^2 + y^2)]])'),
      LEAST,
    ],
    [
      'other units',
      problemOf('real x, y', 'minimize x*y/1e8', 'psd([[1e8 - 4*x*y, 1e4*x], [1e4*x, 4e8 - x^2 - y^2]])'),
      LEAST,
    ],
  ])('%s', async (_, problem, optimum) => {
    const result = await certify(problem);
    const proved = { status: 'optimal', verified: true, pointVerified: true };
    expect(result).toMatchObject({ ...proved, upperBound: expect.closeTo(optimum, 5) });
    expect(result.lowerBound).toBeLessThanOrEqual(optimum + 1e-7);
    expect(await verify(problem, JSON.parse(JSON.stringify(result.certificate)))).toMatchObject(proved);
  });
});

test('certify proves that a matrix admits no point, though each diagonal entry does', async () => {
  const problem = problemOf('real x, y', 'minimize x', 'psd([[x, 2], [2, y]])', 'x + y <= 3');
  expect(await certify(problem)).toMatchObject({ status: 'infeasible', verified: true });
});

test('the least t with t I - A PSD is the largest eigenvalue, at the price 1', () =>
  fc.assert(
    fc.asyncProperty(fc.array(fc.integer({ min: -5, max: 5 }), { minLength: 16, maxLength: 16 }), async (numbers) => {
      const a = [0, 1, 2, 3].map((i) => [0, 1, 2, 3].map((j) => numbers[4 * Math.min(i, j) + Math.max(i, j)]));
      const largest = Math.max(...new EigenvalueDecomposition(new Matrix(a)).realEigenvalues);
      const t = real('t');
      const matrix = a.map((row, i) => row.map((entry, j) => (i === j ? t.sub(entry) : -entry)));
      const result = await certify(new Problem().minimize(t).subjectTo('g', psd(matrix)));
      expect(result).toMatchObject({ status: 'optimal', pointVerified: true });
      expect(result.lowerBound).toBeLessThanOrEqual(largest + 1e-12);
      expect(result.upperBound).toBeGreaterThanOrEqual(largest - 1e-12);
      expect(result.binding).toMatchObject([{ constraint: 'g', multiplier: expect.closeTo(1, 4) }]);
    }),
    { numRuns: 20 },
  ));

describe('bound', () => {
  test.each([
    {},
    { symmetry: false },
    { dense: true, order: 3 },
    { termSparsity: true },
    { solver: 'scs' },
    { order: 'g=2' },
  ])('reaches the optimum above order 1 with %o', async (options) => {
    expect(await bound(published, { order: 2, ...options })).toMatchObject({
      verified: true,
      lowerBound: expect.closeTo(LEAST, 4),
    });
  });

  test('gives the published -2 at order 1, and no more than the optimum from minors', async () => {
    expect((await bound(published)).lowerBound).toBeCloseTo(-2, 6);
    const { lowerBound, verified } = await bound(published, { order: 2, cone: 'soc' });
    expect([verified, lowerBound >= -2.00001, lowerBound <= LEAST]).toEqual([true, true, true]);
  });

  test.each([{ hierarchy: 'complex' }, { hierarchy: 'real' }, { solver: 'scs' }])(
    'takes a Hermitian matrix with %o',
    async (options) => {
      const result = await bound(hermitian, { order: 2, ...options });
      expect(result).toMatchObject({ verified: true, lowerBound: expect.closeTo(-Math.sqrt(1.5), 4) });
    },
  );

  test('splits a localizing matrix by a symmetry that turns its rows', async () => {
    const largest = async (symmetry) =>
      Math.max(...(await bound(hermitian, { order: 2, symmetry })).relaxation.blocks.map(({ size }) => size));
    expect([await largest(true), await largest(false)]).toEqual([4, 9]);
  });

  test('writes an identity whose two sides agree', async () => {
    const text = identityText(published, await bound(published, { order: 2 }));
    const [left, right] = text.replace(/#.*|\+ remainder|\n/g, '').split('==');
    const { objective } = readPop(`real x, y\nminimize ${left} - (0 ${right})`, 'identity.pop');
    expect(objective.evaluate({ x: 0.7, y: -1.9 }).abs()).toBeLessThan(1e-5);
  });
});

test('a point is judged by the least eigenvalue', async () => {
  const model = compile(problemOf('real x', 'minimize x', 'psd([[1, x], [x, 1]])'));
  const points = [1.5, 1].map((x) => Float64Array.of(x, 0));
  expect(points.map((point) => maxViolation(model, point))).toEqual([expect.closeTo(0.5, 12), expect.closeTo(0, 12)]);
  expect(points.map((point) => isFeasible(model, point))).toEqual([false, true]);
  expect((await solve(problemOf('real x', 'minimize x', 'psd([[1, x], [x, 1]])', 'x >= 1.001'))).point).toBeNull();
});

test('a .pop file keeps a matrix, and formats that cannot hold one refuse it', async () => {
  const { lowerBound } = await bound(readPop(convert(hermitian, 'pop').text, 'again.pop'), { order: 2 });
  expect(lowerBound).toBeCloseTo(-Math.sqrt(1.5), 5);
  for (const format of ['dat', 'mod', 'jl'])
    expect(() => convert(published, format)).toThrow('g is a matrix inequality');
});

describe('psd', () => {
  const x = real('x');
  test.each([
    [
      'entry (2, 1) is not the conjugate of entry (1, 2)',
      [
        [1, x],
        [x.mul(1.000001), 1],
      ],
    ],
    [
      'entry (2, 1) is not the conjugate of entry (1, 2)',
      [
        [1, 0],
        [poly`1e-30*${x}`, 1],
      ],
    ],
    ['entry (1, 1) is not real-valued', [[poly`1i*${x}`]]],
    ['row 2 of 2 has length 1', [[1, x], [x]]],
    ['one or more rows', []],
    ['65 rows; the limit is 64', new Array(65).fill([])],
  ])('refuses: %s', (message, rows) => expect(() => psd(rows)).toThrow(message));

  test('takes the Hermitian part of what rounding has made uneven, and says so', () => {
    const { notes } = new Problem().subjectTo(
      psd([
        [1, x.mul(0.1 * 3)],
        [x.mul(0.3), 1],
      ]),
    );
    expect(notes).toEqual([expect.stringContaining('constraint c1')]);
  });
});
