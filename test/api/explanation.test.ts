import { expect, test } from 'vitest';
import { tableFiles } from '../../src/cli/tables.js';
import { certify, Problem, readPop, real, solve, verify } from '../../src/index.js';
import { report } from '../../src/report/index.js';

const pop = (...rows) => readPop(`real x, y, z\nminimize x + y + z\nsubject to\n${rows.join('\n')}\n`, 'p.pop');
const CONFLICT = ['disc: x^2 + y^2 <= 1', 'far: x + y >= 3'];
const IDLE = ['range: -5 <= z <= 5', 'other: z + x <= 4'];

test.each([1, 1e-6, 1e6])('multipliers are in the units of a constraint scaled by %d', async (scale) => {
  const { binding } = await solve(pop(`disc: ${scale}*x^2 + ${scale}*y^2 <= ${2 * scale}`, ...IDLE));
  expect(binding.map(({ constraint, side }) => `${constraint} ${side}`)).toEqual(['disc upper', 'range lower']);
  expect(binding[0].multiplier * scale).toBeCloseTo(0.5, 4);
  expect(binding[1].multiplier).toBeCloseTo(1, 4);
});

test('the certificate proves the conflict alone, and the relief is the least', async () => {
  const result = await certify(pop(...CONFLICT, ...IDLE));
  expect(result.conflict).toEqual(['disc', 'far']);
  expect((await verify(pop(...CONFLICT), result.certificate)).status).toBe('infeasible');
  expect(result.relief).toEqual([{ constraint: 'far', amount: 1.59, unit: '', side: 'lower' }]); // 3 - sqrt(2)
});

test('solve names what its best point violates', async () => {
  const { violations } = await solve(pop(...CONFLICT, ...IDLE));
  expect(['disc', 'far']).toContain(violations[0].constraint);
});

test('an odd cycle of equations on binaries needs no inequality', async () => {
  const rows = ['a + b == 1', 'b + c == 1', 'c + a == 1', 'a + d <= 1'].join('\n');
  const result = await certify(readPop(`binary a, b, c, d\nminimize a + d\nsubject to\n${rows}\n`, 'p.pop'));
  expect([result.status, result.conflict, result.relief.length]).toEqual(['infeasible', [], 1]);
});

test('a matrix inequality is blamed, and loosened by a multiple of the identity', async () => {
  const result = await certify(pop('m: psd([[x, 2], [2, y]])', 'bx: 0 <= x <= 1', 'by: 0 <= y <= 1', IDLE[0]));
  expect(result.conflict).toEqual(['m', 'bx', 'by']);
  expect(result.relief).toMatchObject([{ constraint: 'm', amount: 1.01 }]); // The least eigenvalue is at most -1.
});

test("a conflict names the limits from which a quotient's bounds were derived", async () => {
  const result = await certify(pop('r: x / y >= 3', 'bx: 0 <= x <= 2', 'by: 1 <= y <= 4', IDLE[0]));
  expect(result.conflict).toEqual(['r', 'bx', 'by']);
  expect(result.relief).toEqual([{ constraint: 'by', amount: 0.334, unit: '', side: 'lower' }]); // y = 2 / 3
});

test('formulas and markup stay text', async () => {
  const x = real('x');
  const problem = new Problem().minimize(x).subjectTo('=1+1', x.between(2, 3)).subjectTo('<b>', x.between(0, 1));
  const result = await certify(problem);
  expect([...(await tableFiles(result, '.')).values()]).toContain("constraint\n'=1+1\n<b>\n");
  expect(report(problem, result)).toContain('&#60;b&#62;');
  expect(report(problem, result)).not.toContain('<b>');
});
