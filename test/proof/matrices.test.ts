import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { certify } from '../../src/api/certify.js';
import { rational } from '../../src/algebra/rational.js';
import { isSemidefinite } from '../../src/proof/arithmetic/semidefinite.js';
import { Rejection } from '../../src/proof/checker.js';
import { existenceAt } from '../../src/proof/rules/existence.js';
import { refusalOf } from './refusal.js';
import { highestBound, identity, pop, setUp } from './support.js';

describe('a square of a matrix', () => {
  // With a = (1, i), a' G a is 2 - 2 im(z).
  const lines = ['complex z', 'minimize -2*im(z)', 'subject to', 'g: psd([[1, z], [conj(z), 1]])', 'c: re(z) >= -3'];
  const step = ({ side, square }, more = {}) =>
    identity(0, {
      squares: [square(['', ''], [[1, [0, 1]]], { matrix: { fact: side('g', 'lower'), sizes: [1, 1] }, ...more })],
    });

  test('leaves no remainder where it is exact', () => {
    const setting = setUp(lines[0], 'minimize -2*im(z^3)', lines[2], 'g: psd([[1, z^3], [conj(z)^3, 1]])');
    expect(setting.checker.prove(step(setting)).bound).toBe(-2);
  });

  test.each([
    ['do not fit its matrix', ({ side }) => ({ matrix: { fact: side('g', 'lower'), sizes: [2] } })],
    ['do not fit its matrix', ({ side }) => ({ matrix: { fact: side('g', 'lower'), sizes: [1, 2] } })],
    ['cut outside its ends', ({ side }) => ({ matrix: { fact: side('g', 'lower'), sizes: [3, -1] } })],
    ['or as a matrix inequality', ({ side }) => ({ matrix: { fact: side('c', 'lower'), sizes: [1, 1] } })],
    ['or as a matrix inequality', ({ side }) => ({ matrix: { fact: side('g', 'upper'), sizes: [1, 1] } })],
    ['both a disc and a matrix', ({ side }) => ({ disc: { fact: side('g', 'lower'), split: 1 } })],
    ['does not exist', () => ({ matrix: { fact: 0, sizes: [1, 1] } })],
  ])('is rejected: %s', (reason, change) => {
    const setting = setUp(...lines);
    expect(() => setting.checker.prove(step(setting, change(setting)))).toThrow(reason);
  });
});

test('the box takes the diagonal and the minors of degree 2', () => {
  const { box } = setUp(
    'real x, y',
    'minimize x',
    'subject to',
    'psd([[4, x, 0], [x, 1, 0], [0, 0, 9 - y^2]])',
  ).checker;
  expect([...box.lower, ...box.upper]).toEqual([-2, -3, 2, 3].map((end) => expect.closeTo(end, 12)));
});

describe('a point beside a matrix', () => {
  const holds = (matrix, x, radius = 0) => {
    const { checker } = setUp('real x', 'minimize x', 'subject to', `psd(${matrix})`);
    try {
      return Boolean(
        checker.proveExistence({ ...existenceAt(Float64Array.of(x, 0)), scales: Float64Array.of(1), radius }, 0),
      );
    } catch (error) {
      if (error instanceof Rejection) return false;
      throw error;
    }
  };

  test.each([
    [true, '[[1, x], [x, 1]]', 1, 0],
    [false, '[[1, x], [x, 1]]', 1 + Number.EPSILON, 0],
    [false, '[[1, x], [x, 1]]', 1, 1e-30],
    [true, '[[1, x], [x, 1]]', 0.5, 0.49],
    [false, '[[1, x], [x, 1]]', 0.5, 0.51],
    [false, '[[1, 1i*x], [-1i*x, 1]]', 0.5, 0.51],
    [false, '[[x, 0], [0, 1]]', 0.5, 0.51],
    [true, '[[1/3, x], [x, 3]]', 1, 0],
    [true, '[[0, x], [x, 1]]', 0, 0],
    [false, '[[0, x], [x, 1]]', 1e-200, 0],
    [false, '[[1, x, x], [x, 1, x], [x, x, 1]]', -0.51, 0],
  ])('%s for %s about %d within %d', (expected, ...given) => expect(holds(...given)).toBe(expected));
});

test("B B' is semidefinite, and with fewer columns than rows no longer once its diagonal is lowered", () => {
  const entry = fc.tuple(fc.bigInt(-3n, 3n), fc.bigInt(-3n, 3n));
  const rows = fc.array(fc.array(entry, { minLength: 3, maxLength: 3 }), { minLength: 4, maxLength: 6 });
  const total = (list) => list.reduce((a, b) => a + b);
  fc.assert(
    fc.property(rows, (b) => {
      const gram = (less) =>
        b.map((u, i) =>
          b.slice(i).map((v, offset) => {
            const re = total(u.map(([p, q], k) => p * v[k][0] + q * v[k][1]));
            const im = total(u.map(([p, q], k) => q * v[k][0] - p * v[k][1]));
            return rational(10n ** 30n * re - (offset === 0 ? less : 0n), 10n ** 30n * im, 21n);
          }),
        );
      expect([isSemidefinite(gram(0n)), isSemidefinite(gram(1n))]).toEqual([true, false]);
    }),
  );
});

describe('a certificate', async () => {
  const problemWith = (corner) =>
    pop('real x, y', 'minimize x*y', 'subject to', `g: psd([[1 - 4*x*y, x], [x, ${corner} - x^2 - y^2]])`);
  const problem = problemWith(4);
  const text = JSON.stringify((await certify(problem)).certificate);

  test.each([
    [4, 'accepted'],
    [4.01, 'its identity'],
    [3.9999, 'is not shown to hold'],
  ])('against the corner %d: %s', async (corner, verdict) => {
    expect(await refusalOf(problemWith(corner), text)).toContain(verdict);
  });

  test('proves no false bound however the squares of its matrix are altered', () => {
    fc.assert(
      fc.property(
        fc.nat(),
        fc.nat(),
        fc.double({ min: -2, max: 2, noNaN: true }),
        fc.boolean(),
        (which, at, value, cuts) => {
          const certificate = JSON.parse(text);
          const squares = certificate.steps.flatMap((step) => step.squares ?? []).filter(({ matrix }) => matrix);
          const { matrix, basis, factor } = squares[which % squares.length];
          if (cuts) matrix.sizes = [at % (basis.length + 1), basis.length - (at % (basis.length + 1))];
          else factor[at % factor.length] = value;
          expect(highestBound(problem, certificate)).toBeLessThanOrEqual(-1.8926304);
        },
      ),
    );
  });
});
