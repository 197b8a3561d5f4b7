import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';
import { certify, InputError, readNl, readPop } from '../../../src/index.js';
import { filesOf } from '../../../src/bench/cases.js';
import { load } from '../../../src/node/load.js';
import { compile } from '../../../src/problem/compile.js';
import { dataPath, hasData, referenceRows } from '../../support/data.js';
import { errorOf, fixture, rowsOf } from '../listing.js';
import { toBinary } from './binary.js';

const SMALL = fixture('small.nl');
const NAMES = { col: 'x\ny\na\nb\nn\n', row: 'range\r\nratio\r\nlink\r\nprofit\r\n' };
const TWIN = `real x, y
binary a, b
integer n
maximize x*a - 69997 - n
range: -1 <= (2*x + 1)^2 + y <= 9
ratio: y/(2*x + 1) <= 0.25
link: b + 0.5*n == 2
x_bounds: 0 <= x <= 1
y_bounds: y >= -1
n_bounds: -3 <= n <= 4`;

/** Minimises an expression of so many free variables. */
const minimizing = (expression, count = 1) =>
  `g3 1 1 0\n${count} 0 1 0 0\n0 1\n0 0\n0 ${count} 0\n0 0 0 1\n0 0 0 0 0\n0 0\n0 0\n0 0 0 0 0\nO0 0\n${expression}\nb\n${'3\n'.repeat(count)}`;

test.each([
  ['text', SMALL],
  ['text with other line ends', SMALL.replaceAll('\n', ' \r\n')],
  ['little-endian', toBinary(SMALL, true)],
  ['big-endian', toBinary(SMALL, false)],
])('a %s file is its .pop twin', (_, content) => {
  const [problem, twin] = [readNl(content, 'small.nl', NAMES), readPop(TWIN, 'twin.pop')];
  expect(rowsOf(problem)).toEqual(rowsOf(twin));
  expect([problem.sense, problem.objective.sub(twin.objective).terms]).toEqual(['maximize', []]);
  expect(compile(problem)).toMatchObject({ kinds: compile(twin).kinds, start: { 2: 0.5 } });
});

// Constraint: the product of the variables `inRow`. Objective: that of the others. Each group has one integer.
test.each([
  ['AMPL', '2 5 0', [0, 1], 'real integer real real integer'],
  ['JuMP', '2 3 0', [0, 1], 'real integer real real integer'],
  ['JuMP, with the objective first', '3 2 0', [2, 3, 4], 'real integer real real integer'],
  ['JuMP, with a small objective', '4 1 0', [1, 2, 3, 4], 'integer real real real integer'],
])('the integers are found as %s orders them', (_, counts, inRow, kinds) => {
  const product = (variables) => `${'o2\n'.repeat(variables.length - 1)}${variables.map((k) => `v${k}\n`).join('')}`;
  const others = [0, 1, 2, 3, 4].filter((k) => !inRow.includes(k));
  const text =
    `g3 1 1 0\n5 1 1 0 0\n1 1\n0 0\n${counts}\n0 0 0 1\n0 0 0 1 1\n0 0\n0 0\n0 0 0 0 0\n` +
    `C0\n${product(inRow)}O0 0\n${product(others)}r\n1 5\nb\n${'0 0 3\n'.repeat(5)}`;
  expect(compile(readNl(text, 'a.nl')).kinds.join(' ')).toBe(kinds);
});

test('names of another model are ignored, with a warning', () => {
  const problem = readNl(SMALL, 'small.nl', { col: 'x\ny\n' });
  expect(compile(problem).names.slice(0, 2)).toEqual(['v0', 'v1']);
  expect(problem.warnings).toEqual([expect.stringMatching(/small\.col is ignored/)]);
});

test('the files of names are read, and are part of a case', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'polycert-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const paths = ['nl', 'col', 'row'].map((extension) => join(folder, `small.${extension}`));
  [SMALL, NAMES.col, NAMES.row].forEach((text, k) => writeFileSync(paths[k], text));
  const { problem, files } = await load(paths[0]);
  expect(rowsOf(problem)).toEqual(rowsOf(readPop(TWIN, 'twin.pop')));
  expect([files.toSorted(), filesOf(paths[0])]).toEqual([paths.toSorted(), paths]);
});

test('decimals are exact', () => {
  expect(readNl(minimizing('o1\no0\nn0.1\nn.2\nn3e-1'), 'a.nl').objective.terms).toEqual([]);
});

test('an expression may be nested to any depth', () => {
  const count = 30_000;
  const chain = Array.from({ length: count }, (_, k) => `o1\nv${k}\n`).join('');
  const { terms } = readNl(minimizing(`${chain}n0`, count), 'a.nl').objective;
  expect(terms.map(({ re }) => re)).toEqual(Array.from({ length: count }, (_, k) => (k % 2 ? -1 : 1)));
  expect(`${readNl(minimizing(`${'o2\nn-1\n'.repeat(count)}v0`), 'a.nl').objective}`).toBe('v0');
});

test.each([
  [minimizing('o44\nv0'), 12, /'exp' \(o44\) is not polynomial or rational/],
  [minimizing('o15\nv0'), 12, /'abs'/],
  [minimizing('o39\nv0'), 12, /'sqrt'/],
  [minimizing('o53\nv0'), 12, /'acos'/],
  [minimizing('o5\nv0\nn0.5'), 12, /exponent 0.5 is not polynomial/],
  [minimizing('o5\nn2\nv0'), 12, /variable exponent/],
  [minimizing('o5\nv0\nn1e9'), 12, /limit of 200 on the degree/],
  [minimizing('o3\nv0\nn0'), 12, /division by zero/],
  [minimizing('v1'), 12, /v1 is no variable/],
  [minimizing('o54\n1000000000\nv0'), 15, /expected an operator/],
  [minimizing('f0 1\nv0').replace('O0', 'F0 0 1 gamma\nO0'), 13, /imported function 'gamma'/],
  [SMALL.replace('1 0.25', '5 1 2'), 45, /complementarity/],
  [SMALL.replace('priority', 'sosno'), 13, /special ordered set/],
  [SMALL.replace('V5 1 0\n0 2', 'V5 1 0\n5 2'), 17, /v5 is no variable, nor defined before/],
  [SMALL.replace('5 3 1 1 1', '5000000000 3 1 1 1'), 2, /cut short/],
  [SMALL.replace('0 -3 4', '0 -3 4,5'), 52, /expected a number/],
])('misfit %# is refused at its line', (text, line, reason) => {
  expect(errorOf(() => readNl(text, 'a.nl'))).toMatchObject({ line, reason: expect.stringMatching(reason) });
});

test('a file that is cut short anywhere is refused', () => {
  const [lines, bytes] = [SMALL.trimEnd().split('\n'), toBinary(SMALL, true)];
  for (const k of lines.keys()) expect(() => readNl(lines.slice(0, k).join('\n'), 'a.nl')).toThrow(InputError);
  for (const k of bytes.keys()) expect(() => readNl(bytes.subarray(0, k), 'a.nl')).toThrow(InputError);
});

test.each([
  ['text', Buffer.from(SMALL)],
  ['binary', toBinary(SMALL, false)],
])('a damaged %s file gives a problem, or an error that names it', (_, bytes) => {
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(...bytes));
  const outcomes = new Set();
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(bytes.length - 1), byte), { minLength: 1, maxLength: 4 }), (edits) => {
      try {
        compile(readNl(Object.assign(Buffer.from(bytes), Object.fromEntries(edits)), 'a.nl'));
        outcomes.add('problem');
      } catch (error) {
        if (!(error instanceof InputError && error.message.startsWith('a.nl:'))) throw error;
        outcomes.add('error');
      }
    }),
    { numRuns: 1000 },
  );
  expect([...outcomes].sort()).toEqual(['error', 'problem']);
});

describe.skipIf(!hasData)('public files', () => {
  test('there are some', () => expect(referenceRows('nl', 'values.csv')).not.toEqual([]));

  test.each(referenceRows('nl', 'values.csv'))('$file: $optimum', async ({ file, optimum, features }) => {
    const loading = load(dataPath('nl', file));
    if (optimum === 'refuse') return expect(loading).rejects.toThrow(features.split(' ')[0]);
    const result = await certify((await loading).problem);
    const error = 1e-6 * Math.max(1, Math.abs(optimum));
    expect(result).toMatchObject({ status: 'optimal', verified: true, pointVerified: true });
    expect(result.lowerBound).toBeLessThanOrEqual(Number(optimum) + error);
    expect(result.upperBound).toBeGreaterThanOrEqual(Number(optimum) - error);
  });
});
