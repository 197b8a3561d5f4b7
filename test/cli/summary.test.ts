import fc from 'fast-check';
import { expect, test } from 'vitest';
import { UNKNOWN } from '../../src/api/outcome.js';
import { printBound } from '../../src/report/numbers.js';
import { summarize } from '../../src/cli/summary.js';

test('a printed bound is still a bound, and close', () => {
  fc.assert(
    fc.property(fc.double({ min: -1e300, max: 1e300, noNaN: true }), (value) => {
      const [down, up] = [Number(printBound(value, 'down')), Number(printBound(value, 'up'))];
      return down <= value && value <= up && up - down <= 2e-8 * Math.abs(value) + Number.MIN_VALUE;
    }),
    { numRuns: 2000 },
  );
});

test.each([
  [1799.9999999, '1799.99999', '1800'],
  [-Math.SQRT2, '-1.41421357', '-1.41421356'],
  [0.99999999999, '0.999999999', '1'],
  [4, '4', '4'],
  [-1e-7 / 3, '-3.33333334e-8', '-3.33333333e-8'],
])('%d is rounded outward', (value, down, up) => {
  expect([printBound(value, 'down'), printBound(value, 'up')]).toEqual([down, up]);
});

const OPEN = {
  ...UNKNOWN,
  status: 'bounded',
  lowerBound: 4,
  upperBound: 5,
  gap: 0.25,
  maxViolation: 0,
  point: { x: 1 },
};

test('never calls a numerical bound proved', () => {
  for (const status of ['optimal', 'bounded', 'infeasible']) {
    const text = summarize({ ...OPEN, status });
    expect(text).toContain('not proved');
    expect(text.replace('not proved', '')).not.toContain('proved');
  }
});

test.each([
  [true, true, 'the point is proved to be within 20% of the global optimum'],
  [true, false, "but the point's feasibility is numerical, not proved"],
  [false, true, 'but the bound is numerical, not proved'],
])('says proved of a gap only if both sides are: %s, %s', (verified, pointVerified, words) => {
  const [headline] = summarize({ ...OPEN, status: 'optimal', verified, pointVerified }).split('\n');
  expect(headline).toContain(words);
  expect(headline.includes('is proved')).toBe(verified && pointVerified);
});

test("gives the gap beside the objective's value, and as an amount where that may be 0", () => {
  const proved = { ...OPEN, status: 'optimal', verified: true, pointVerified: true };
  expect(summarize({ ...proved, lowerBound: 2 ** -21, upperBound: 2 ** -20 })).toContain('within 50% of');
  expect(summarize({ ...proved, lowerBound: -2e-9, upperBound: 0 })).toContain('within 2e-9 (absolute) of');
});

test('when maximising, the upper bound is the proved one', () => {
  const text = summarize({ ...OPEN, sense: 'maximize', verified: true });
  expect(text).toMatch(/lower bound +4 +numerical: the objective at the point.*\n +upper bound +5 +proved/);
});

test('shows notes and warnings, without control characters', () => {
  const text = summarize({ ...UNKNOWN, notes: ['one'], warnings: ['two\x1b[2J'] });
  expect(text.split('\n').slice(-2)).toEqual(['note: one', 'warning: two [2J']);
});
