import { expect, test } from 'vitest';
import { readPop } from '../../src/index.js';
import { compile } from '../../src/problem/compile.js';
import { isFeasible } from '../../src/problem/feasibility.js';
import { numberPoint } from '../../src/problem/named.js';

test.each([
  ['x >= 0', { x: -1e-12 }, true],
  ['x*y == 1', { x: 2, y: 0.50000001 }, true],
  ['0.1*b + 0.2*k <= 0.3', { b: 1, k: 1 }, true],
  ['x*y >= 1e-7', {}, false],
  ['x^4 <= 0', { x: 0.03 }, false],
  ['1e-9*x >= 1e-9', { x: 0.5 }, false],
  ['1.0000001*b <= 1', { b: 1 }, false],
  ['x - 1e7*b <= 0', { x: 5, b: 5e-7 }, false],
  ['k >= 0', { k: 1 + 1e-9 }, false],
])('%s at %o is feasible: %s', (row, values, expected) => {
  const model = compile(
    readPop(`real x, y\nbinary b\ninteger k\nminimize x\nsubject to\n0 <= k <= 2\nc: ${row}`, 'test.pop'),
  );
  expect(isFeasible(model, numberPoint(model, { x: 0, y: 0, b: 0, k: 0, ...values }))).toBe(expected);
});
