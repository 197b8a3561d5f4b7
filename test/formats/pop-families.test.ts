import { describe, expect, test } from 'vitest';
import { certify, convert, ParseError, poly, readPop, real } from '../../src/index.js';
import { errorOf, rowsOf } from './listing.js';

const read = (text) => readPop(text, 'a.pop');

test.each([
  ['sum(i in 1..3, i*x[i])', 'x[1] + 2*x[2] + 3*x[3]'],
  ['sum(i in 1..2, x[i+1]^i)', 'x[3]^2 + x[2]'],
  ['sum(i in 1..3, j in i+1..3, x[i]*x[j])', 'x[1]*x[2] + x[1]*x[3] + x[2]*x[3]'],
  ['sum(i in 1..2, sum(j in 1..i, w[i,j]))', 'w[1,1] + w[2,1] + w[2,2]'],
  ['sum(i in 0..1, x[2*i + 1]) + x[2^2 - (3 - 1)]', 'x[1] + x[3] + x[2]'],
  ['SUM(k IN -1..1, y[k]/(k + 2)^2)', 'y[-1] + 0.25*y[0] + 1/9*y[1]'],
  ['1 + sum(i in 2..1, x[i])', '1'],
  ['sum(i in 1..2,\n x[i]\n + w[2, i]) # two lines', 'x[1] + w[2,1] + x[2] + w[2,2]'],
])('%j is %s', (text, expanded) => {
  expect(`${read(`real x[1..3], y[-1..1], w[i in 1..2, j in 1..i]\nmin ${text}`).objective}`).toBe(expanded);
});

test('a family of constraints is its members, written out', () => {
  const family = read('real x[1..3]\nup[i in 1..2, j in i+1..3]: x[i] <= x[j] + i; x[1+1] >= 0');
  const members = read(
    'real x[1], x[2], x[3]\nup[1,2]: x[1] <= x[2] + 1\nup[1,3]: x[1] <= x[3] + 1\nup[2,3]: x[2] <= x[3] + 2\nx[2] >= 0',
  );
  expect(rowsOf(family)).toEqual(rowsOf(members));
});

test('a template takes sums', () => {
  expect(`${poly`sum(k in 1..3, k*${real('x')}^k)`}`).toBe('3*x^3 + 2*x^2 + x');
});

test('sum, in, psd and x[i] are still ordinary names', () => {
  const problem = read('real sum, in, psd, x[i]\nmin sum + in*psd + x[i]\nsum: sum >= 1.\npsd: psd <= in\nin >= .5');
  expect(`${problem.objective}`).toBe('in*psd + sum + x[i]');
  expect(problem.constraints.map(({ name }) => name)).toEqual(['sum', 'psd', 'c3']);
});

test.each([
  ['real y[1..1000000000]', /more than 1000000 members/],
  ['real y[1..100000, 1..10000]', /more than 1000000 members/],
  ['real y[1..1000000000, 1..0]', /more than 1000000 members/],
  ['min sum(i in 1..1000, sum(j in 1..1000, sum(k in 1..1000, x[1])))', /more than 1000000 members/],
  ['min sum(i in 1..100000, sum(j in 1..i, x[1]))', /more than 1000000 members/],
  ['min sum(i in 1..1e9, sum(j in i..0, x[1]))', /more than 1000000 members/],
  ['c[i in 1..100000]: sum(j in 1..10000, x[1]) <= i', /more than 1000000 members/],
  [`min ${Array.from({ length: 300 }, (_, k) => `sum(i${k} in 1..1, `).join('')}1${')'.repeat(300)}`, /nested more/],
  ['min sum(i in 1..3, x[i+1])', /'x\[4\]' is not declared: its index is out of range.*'x\[1\]' to 'x\[3\]'/],
  ['c[i in 0..3]: x[i] >= 0', /out of range/],
  ['min sum(i in 1..3, x[j])', /'j' is no index/],
  ['min sum(i in 1..n, x[i])', /'n' is no index/],
  ['min x', /needs a subscript/],
  ['min sum(i in 1..2.5, x[i])', /expected a whole number/],
  ['min sum(i in 1..2, x[i/2])', /made of whole numbers/],
  ['min sum(i in 1:3, x[i])', /a range is 1\.\.9/],
  ['min sum(i in 1..2, sum(i in 1..2, x[i]))', /already an index/],
  ['real k; min sum(k in 1..2, x[k])', /already a variable/],
  ['min sum(i in 1..2, x[i]', /still open/],
  ['min sum(x[1])', /a sum is written/],
  ['real x[3..4]', /declared twice/],
  ['psd([[1, x[1]], [x[2], 1]])', /symmetric or Hermitian/],
  ['complex z; psd([[1, z], [z, 1]])', /symmetric or Hermitian/],
  ['psd([[1, x[1]], [x[1]]])', /square/],
  ['psd([[1]]) >= 0', /whole constraint/],
])('%j is refused at its line', (text, message) => {
  const error = errorOf(() => read(`real x[1..3]\n${text}`));
  expect(error).toBeInstanceOf(ParseError);
  expect([error.line, error.reason]).toEqual([2, expect.stringMatching(message)]);
});

test('matrices are written as they are read', () => {
  const problem = read('complex z[1..2]\nm[k in 1..2]: psd([[k, z[k]],\n [conj(z[k]), 2 - abs2(z[1])]])');
  const { text } = convert(problem, 'pop');
  expect(text).toContain('m[2]: psd([[2, z[2]], [conj(z[2]), -z[1]*conj(z[1]) + 2]])');
  expect(rowsOf(read(text))).toEqual(rowsOf(problem));
});

describe('certify proves', () => {
  test.each([
    // Each of the 11 products is at least -2, and alternating ends attain that.
    ['real x[1..12]\nmin sum(k in 1..11, x[k]*x[k+1])\nbox[k in 1..12]: -1 <= x[k] <= 2', -22],
    // Henrion and Lasserre (2006).
    ['real x, y\nmin x*y\npsd([[1 - 4*x*y, x], [x, 4 - x^2 - y^2]])', -1.8926],
  ])('%j', async (text, optimum) => {
    const result = await certify(read(text));
    expect(result).toMatchObject({ status: 'optimal', verified: true, pointVerified: true });
    expect(result.upperBound).toBeCloseTo(optimum, 4);
  });
});
