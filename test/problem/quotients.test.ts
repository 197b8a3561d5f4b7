import fc from 'fast-check';
import { expect, test } from 'vitest';
import { certify, check, complex, convert, poly, Problem, readPop, real, verify } from '../../src/index.js';
import { compile } from '../../src/problem/compile.js';
import { maxViolation } from '../../src/problem/model.js';
import { numberPoint } from '../../src/problem/named.js';
import { rowsOf } from '../formats/listing.js';

const read = (text) => readPop(text, 'a.pop');
const [x, y] = ['x', 'y'].map(real);
const violationAt = (problem, values) => maxViolation(compile(problem), numberPoint(compile(problem), values));

test('a quotient has the value of one, and none where its denominator is 0', () => {
  expect(poly`(${x} + 1)/(${y} - 2) + ${x}^-2`.evaluate({ x: 2, y: 4 }).re).toBe(1.75);
  expect({ ...x.div(complex('z')).evaluate({ x: 2, z: { re: 1, im: 1 } }) }).toEqual({ re: 1, im: -1 });
  expect(() => x.div(y).mul(0).evaluate({ x: 1, y: 0 })).toThrow(/division by zero/);
});

test.each([
  ['x/y', x.div(y)],
  ['a difference', x.div(y).sub(x.div(y))],
  ['0/y', poly`0/${y}`],
  ['a product with 0', x.div(y).mul(0)],
  ['a power 0', x.div(y).pow(0)],
  ['a power 0 in a template', poly`(${x}/${y})^0`],
  ['an imaginary part', x.div(y).im()],
  ['a divisor', x.div(x.div(y).mul(0).add(2))],
  ['a sum', poly`sum(k in 1..2, (-1)^k/${y})`],
])('%s rules out x = y = 0, in the objective, in a vacuous constraint and once written', (_, p) => {
  for (const problem of [new Problem().minimize(p), new Problem().subjectTo(p.le(Infinity))]) {
    for (const each of [problem, read(`${convert(problem, 'pop').text}\nreal spare\nspare >= 0`)]) {
      expect(violationAt(each, { x: 0, y: 0, spare: 0 })).toBeGreaterThanOrEqual(1);
      expect(violationAt(each, { x: 0, y: 0.5, spare: 0 })).toBe(0);
    }
  }
});

test.each(['x/x == 1', 'x <= 1 + 0/x', 'psd([[1 + 0*(1/x)]])'])('%s is infeasible at x = 0', async (text) => {
  expect(await certify(read(`real x\n${text}\nx == 0`))).toMatchObject({ status: 'infeasible', verified: true });
});

const HARMONIC_20 = 55835135 / 15519504;

test.each([
  ['real x\nmax sum(k in 1..20, 1/(x^2 + k))\n-5 <= x <= 5', HARMONIC_20, ['x']],
  ['real x\nmin x + 1/x\nx >= 0', 2, ['x']],
  ['real x\nmin 1/(1 + 1/(1 + 1/x))\n1 <= x <= 2', 3 / 5, ['x']],
  ['integer n\nmin n + 0/n\n0 <= n <= 5', 1, ['n']],
  ['binary a, b\nmin a + b + a/(a + b)', 1, ['a', 'b']],
  ['complex z\nmax re(1/(z + 2))\nabs(z) <= 1', 1, ['z']],
])('certify proves %j, and shows the stated variables', async (text, optimum, names) => {
  const result = await certify(read(text));
  expect(result).toMatchObject({ status: 'optimal', verified: true, pointVerified: true });
  expect(result.lowerBound).toBeLessThanOrEqual(optimum + 1e-15);
  expect(result.upperBound).toBeGreaterThanOrEqual(optimum - 1e-15);
  expect(Object.keys(result.point)).toEqual(names);
  const written = read(convert(read(text), 'pop').text);
  expect(rowsOf(written).length).toBe(rowsOf(read(text)).length);
  expect(await verify(written, result.certificate)).toMatchObject({ status: 'optimal', pointVerified: true });
});

test('a sum of quotients keeps its sparsity', async () => {
  const text = 'real x[1..30]\nmax sum(k in 1..29, 1/(1 + (x[k] - x[k+1])^2))\nbox[k in 1..30]: -1 <= x[k] <= 1';
  const { relaxation, status, lowerBound } = await certify(read(text), { maxOrder: 1 });
  expect(Math.max(...relaxation.cliques.map(({ size }) => size))).toBe(3);
  expect([status, lowerBound]).toEqual(['optimal', expect.closeTo(29, 5)]);
});

test('a derived bound takes no multiplier from the stated one', async () => {
  const { binding } = await certify(read('real x\nmax 1/x\nleast: x >= 2\nx <= 4'));
  expect(binding).toMatchObject([{ constraint: 'least', multiplier: expect.closeTo(1 / 4, 5) }]);
});

test.each([
  [{ x: 0.5294, y: 2.1176 }, 'optimal', []],
  [{ x: 0, y: 1 }, 'suboptimal', []],
  [{ x: 1, y: 2 }, 'infeasible', ['ratio']],
  [{ x: 0, y: 0 }, 'infeasible', ['(1/y)']],
])('check completes the quotients of %j', async (point, verdict, broken) => {
  // The nearest point of the line y = 4x is (9, 36) / 17.
  const problem = read('real x, y\nmin (x - 1)^2 + (y - 2)^2\nratio: x/y <= 0.25\n0 <= x <= 3\n0 <= y <= 3');
  const { stored } = await check(problem, point);
  expect([stored.verdict, stored.violations.map(({ constraint }) => constraint)]).toEqual([verdict, broken]);
  expect(stored.changes.map(({ variable }) => variable).sort()).toEqual(['x', 'y']);
});

test('no derived row cuts off a feasible point', () => {
  const factors = ['1', 'x', 'y', 'x^2', 'y^2', 'x*y', 'x^3', '(x - y)^2', 'n', 'n*x', 'abs2(z)', 'z', 're(z)', '1/y'];
  const term = fc.tuple(fc.integer({ min: -6, max: 6 }), fc.constantFrom(...factors)).map(([c, m]) => `${c / 2}*${m}`);
  const sum = fc.array(term, { minLength: 1, maxLength: 3 }).map((terms) => terms.join(' + '));
  const value = fc.integer({ min: -8, max: 8 }).map((k) => k / 4);
  const room = fc.constantFrom(0, 0.25, 3, 'inf');
  const rooms = fc.array(room, { minLength: 10, maxLength: 10 });
  let bounded = 0;
  fc.assert(
    fc.property(sum, sum, sum, fc.array(value, { minLength: 5, maxLength: 5 }), rooms, (p, q, g, at, widths) => {
      const values = { x: at[0], y: at[1], n: 4 * at[2], z: { re: at[3], im: at[4] } };
      const head = 'real x, y\ninteger n\ncomplex z\n';
      const valueOf = (text) => read(`${head}-9 <= n <= 9\nmin re(${text})`).objective.evaluate(values).re;
      fc.pre(values.y !== 0 && valueOf(`abs2(${q})`) > 1e-9);
      const around = (body, centre, k) => {
        const [below, above] = [widths[2 * k], widths[2 * k + 1]];
        return `${below === 'inf' ? '-inf' : centre - below} <= ${body} <= ${above === 'inf' ? 'inf' : centre + above}`;
      };
      const rows = ['x', 'y', 'n', `re(${g})`].map((body, k) => around(body, valueOf(body), k));
      const shifted = around('abs(z - 1)', Math.hypot(at[3] - 1, at[4]), 4);
      const problem = read(`${head}min re((${p})/(${q}))\n-9 <= n <= 9\n${[...rows, shifted].join('\n')}`);
      const model = compile(problem);
      bounded += model.rows.some(({ name }) => name.endsWith('_bounds')) ? 1 : 0;
      expect(maxViolation(model, numberPoint(model, values))).toBeLessThan(1e-9);
    }),
    { numRuns: 400 },
  );
  expect(bounded).toBeGreaterThan(100);
});

test('quotients that share their parts are written in proportion', () => {
  let p = x;
  for (let level = 0; level < 80; level++) p = p.add(1).div(p.add(2));
  const { text } = convert(new Problem().minimize(p).subjectTo(x.between(0, 1)), 'pop');
  expect(text.length).toBeLessThan(100_000);
  expect(compile(read(text)).names).toHaveLength(81);
});
