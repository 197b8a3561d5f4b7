import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { parseHTML } from 'linkedom';
import { describe, expect, test } from 'vitest';
import { certify, matpowerProblem, poly, Problem, readMatpower, readPop, real } from '../../src/index.js';
import { report } from '../../src/report/index.js';
import { layOutGraph } from '../../src/report/layout.js';
import { TWO_BUSES, useCommand } from '../cli/command.js';

function open(page) {
  const { document } = parseHTML(page);
  const texts = (selector, root = document) => [...root.querySelectorAll(selector)].map((node) => node.textContent);
  const rows = [...document.querySelectorAll('tbody tr')].map((row) => texts('td', row));
  return { texts, rows };
}

const pageOf = async (problem, title) => open(report(problem, await certify(problem), title));

test("a network's page has the verdict, the dispatch, its prices and its binding limits", async () => {
  const { texts, rows } = await pageOf(matpowerProblem(readMatpower(TWO_BUSES, 'two.m')));
  expect(texts('.verdict')[0]).toMatch(/^Optimal: the point is proved to be within .*% of the global optimum\.$/);
  expect(texts('h2')).toEqual([
    'Bound and cost against time',
    'Where the first relaxation is not tight',
    'Clique sizes',
    'Congestion and prices',
    'Dispatch',
    'Prices',
    'Binding limits',
  ]);
  expect(rows).toContainEqual(['1', '1', '60.00', expect.any(String), 'P max']);
  expect(rows).toContainEqual(['2', '7', '40.00', expect.any(String), '']);
  expect(
    rows
      .filter(([, price]) => price === '30.00')
      .map(([bus]) => bus)
      .sort(),
  ).toEqual(['1', '7']);
  expect(rows).toContainEqual(['upper active limit of generator 1', '', 'limit_Pg_1', '20', 'MW']);
});

test("the triangle's first relaxation is loose by a half on every edge", async () => {
  const file = 'test/bench/fixtures/triangle.pop';
  const { rows } = await pageOf(readPop(readFileSync(file, 'utf8'), file));
  for (const pair of ['x and y', 'y and z', 'x and z']) expect(rows).toContainEqual([pair, '5.0e-1']);
});

test('names stay text, and the page loads nothing', async () => {
  const name = '<script>alert("&lt;")</script><img src=x>';
  const [x, y] = [real('x'), real('y')];
  const problem = new Problem()
    .minimize(poly`${x}*${y}`)
    .subjectTo(name, poly`${x}^2 + ${y}^2`.le(2))
    .subjectTo('slack', x.le(5));
  problem.warnings.push(name);
  const result = await certify(problem);
  const sparsity = { edges: [{ first: name, second: '</title></svg><script>', looseness: 1 }] };
  const { texts, rows } = open(report(problem, { ...result, sparsity }, name));
  expect(texts('script, img, link, [src], [href]')).toEqual([]);
  expect(texts('h1')).toEqual([name]);
  expect(texts('svg text')).toContain(name);
  expect(rows.filter(([, side]) => side.endsWith('limit'))).toEqual([[name, 'upper limit', '2', '0.5']]);
});

test.each([
  ['real x\nminimize x\nsubject to\nx^2 <= -1', {}, 'Infeasible'],
  ['real x, y\nminimize x*y\nsubject to\nx^2 + y^2 <= 1', { timeLimit: 0 }, ''],
  ['real x\nminimize 3', {}, 'Optimal'],
])('a result with little to show has a page: %j', async (text, options, word) => {
  const problem = readPop(text, 'small.pop');
  const page = report(problem, await certify(problem, options));
  expect(open(page).texts('.verdict')).toEqual([expect.stringMatching(new RegExp(`^${word}`))]);
  expect(page).not.toMatch(/NaN|undefined/);
});

test('a path is laid out in its order, and any graph at distinct, finite places', () => {
  const xs = layOutGraph(
    8,
    Array.from({ length: 7 }, (_, node) => [node, node + 1]),
  ).map(({ x }) => x);
  expect(new Set(xs.slice(1).map((x, node) => Math.sign(x - xs[node]))).size).toBe(1);
  const edges = fc.array(fc.uniqueArray(fc.nat(9), { minLength: 2, maxLength: 2 }), { minLength: 1 });
  const check = (graph) => {
    const places = layOutGraph(10, graph);
    expect(places.every(({ x, y }) => Number.isFinite(x + y))).toBe(true);
    expect(new Set(places.map(({ x, y }) => `${x.toFixed(1)} ${y.toFixed(1)}`)).size).toBe(10);
  };
  fc.assert(fc.property(edges, check), { numRuns: 20 });
});

describe('certify --report', () => {
  const command = useCommand({ 'two.m': TWO_BUSES });

  test('writes the page and still prints the result', () => {
    expect(command.json('certify two.m --report two.html')).toMatchObject({ exit: 0, status: 'optimal' });
    expect(open(command.read('two.html')).texts('h1')).toEqual(['two.m']);
  });

  test('refuses to overwrite the case', () => {
    expect(command.run('certify two.m --report two.m')).toMatchObject({ status: 2, stdout: '' });
  });
});
