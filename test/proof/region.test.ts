import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { real } from '../../src/algebra/polynomial.js';
import { compile } from '../../src/problem/compile.js';
import { Problem } from '../../src/problem/problem.js';
import { Checker } from '../../src/proof/checker.js';
import { identity, setUp } from './support.js';

function expectRange(box, variable, lower, upper) {
  expect(box.lower[variable]).toBeLessThanOrEqual(lower);
  expect(box.upper[variable]).toBeGreaterThanOrEqual(upper);
  expect(box.lower[variable]).toBeCloseTo(lower, 9);
  expect(box.upper[variable]).toBeCloseTo(upper, 9);
}

const constrained = (declarations, ...rows) => setUp(...declarations.split(';'), 'minimize 0', 'subject to', ...rows);

describe('the box that the rows imply', () => {
  test.each([
    ['real x', ['-1 <= 4*x <= 3'], -0.25, 0.75],
    ['real x', ['(x - 1)^2 <= 1'], 0, 2],
    ['real x', ['x^2 >= 4', '0 <= x <= 3'], 2, 3],
    ['real x', ['x >= 0', 'x^2 >= 4'], 2, Infinity],
    ['real x, y', ['(x - 1)^2 + 4*(y + 2)^2 <= 9'], -2, 4],
    ['real x, y', ['abs(x + 1i*y) <= 2'], -2, 2],
    ['real x, y, w', ['x == 2*y', 'y == w + 1', '0 <= w <= 1'], 2, 4],
    ['real x, y', ['x*y <= 1'], -Infinity, Infinity],
    ['complex x', ['0.25 <= abs2(x) <= 4'], 0.5, 2],
    ['complex x', ['abs(x - 3i) <= 1'], 2, 4],
    ['complex x, y', ['abs2(x) + abs2(y) == 4'], 0, 2],
    ['binary x', ['2*x <= 1'], 0, 0],
    ['integer x', ['-2.5 <= x <= 7.9'], -2, 7],
    ['real x; complex v', ['x - re(2*v^2) == 1', 'abs(v) <= 1'], -1, 3],
    ['real x; complex v', ['-1e9 <= x <= 1e9', 'x - re(2*v^2) == 1', 'abs(v) <= 1'], -1, 3],
  ])('%s with %j', (declarations, rows, lower, upper) => {
    const { checker, variable } = constrained(declarations, ...rows);
    expectRange(checker.box, variable('x'), lower, upper);
    expect(checker.bound).toBe(-Infinity);
  });

  test('gives a variable fixed at a double no width', () => {
    const { lower, upper } = constrained('real x', 'x == 0.375').checker.box;
    expect([lower[0], upper[0]]).toEqual([0.375, 0.375]);
  });

  test.each([
    ['real x', ['x >= 1', 'x <= 0.999']],
    ['real x', ['x^2 <= -1e-300']],
    ['real x', ['x - x >= 1']],
    ['integer x', ['0.2 <= x <= 0.8']],
    ['complex x', ['abs(x^2) <= -1']],
  ])('is empty for %s with %j', (declarations, rows) => {
    expect(constrained(declarations, ...rows).checker.bound).toBe(Infinity);
  });

  test('ignores a row that is for points alone', () => {
    const problem = new Problem().subjectTo('pin', real('x').eq(1), { localOnly: true });
    expect(new Checker(compile(problem)).box.upper[0]).toBe(Infinity);
  });

  test('is found in finite time when bounds chase each other', () => {
    const { checker } = constrained('real x, y', 'x >= y + 1', 'y >= x + 1', 'x >= 0');
    expect(checker.box.upper[0]).toBe(Infinity);
  });

  test('holds a point that random rows were made to admit', () => {
    const small = fc.integer({ min: -6, max: 6 });
    const row = fc.tuple(fc.array(small, { minLength: 5, maxLength: 5 }), fc.nat(2), fc.constantFrom('<=', '>=', '=='));
    const law = (x, y, rows) => {
      const lines = rows.map(([c, slack, relation]) => {
        const value = c[0] * x * x + c[1] * x + c[2] * y * y + c[3] * y + c[4] * x * y;
        const limit = value + { '<=': slack, '>=': -slack, '==': 0 }[relation];
        return `(${c[0]})*x^2 + (${c[1]})*x + (${c[2]})*y^2 + (${c[3]})*y + (${c[4]})*x*y ${relation} ${limit}`;
      });
      const { box, bound } = constrained('real x, y', ...lines).checker;
      return bound === -Infinity && [x, y].every((value, k) => box.lower[k] <= value && value <= box.upper[k]);
    };
    const sparse = row.chain(([c, ...rest]) =>
      fc.nat(31).map((mask) => [c.map((v, k) => v * ((mask >> k) & 1)), ...rest]),
    );
    fc.assert(fc.property(small, small, fc.array(sparse, { minLength: 1, maxLength: 4 }), law), { numRuns: 400 });
  });
});

describe('the box within some facts', () => {
  test('follows a cut-off through the rows, and leaves the root box alone', () => {
    const { checker, variable } = setUp('real t, x', 'minimize t', 'subject to', 'x^2 <= t');
    checker.accept({ rule: 'cutoff', id: 0, value: 9 });
    expectRange(checker.boxWithin([0]), variable('x'), -3, 3);
    expectRange(checker.box, variable('x'), -Infinity, Infinity);
  });

  test('uses a proved bound on a squared modulus', () => {
    const { checker, terms, side } = constrained(
      'complex z, w',
      'abs(z) <= 5',
      'abs(w) <= 1',
      'tie: abs2(z) <= 4*abs2(w)',
    );
    checker.prove(identity(0, { target: terms({ 'z z~': -1 }), weights: [[side('tie', 'upper'), 1]] }));
    expectRange(checker.boxWithin([0]), 0, 0, 2);
  });
});
