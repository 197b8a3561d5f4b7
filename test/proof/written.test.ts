import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { encloseRealPart, fromWritten, plus, times } from '../../src/proof/arithmetic/coefficient.js';
import { identity, setUp } from './support.js';

/** A double as [numerator, denominator]. */
function fractionOf(x) {
  let denominator = 1n;
  for (; !Number.isInteger(x); x *= 2) denominator *= 2n;
  return [BigInt(x), denominator];
}
const atMost = ([a, b], [c, d]) => a * d <= c * b;

test('sums and products of fractions and radii hold the true value', () => {
  const whole = fc.bigInt(-(10n ** 30n), 10n ** 30n);
  const step = fc.tuple(whole, fc.bigInt(10n ** 28n, 10n ** 30n), fc.boolean(), fc.integer({ min: 0, max: 19 }));
  const holds = (steps) => {
    let [value, top, bottom] = [fromWritten({ re: 1, im: 0 }), 1n, 1n];
    for (const [p, q, isSum, die] of steps) {
      const re = Number(p) / Number(q);
      const known =
        die === 0 ? { radius: { re: 1e-15 * Math.abs(re), im: 0 } } : { exact: { re: p, im: 0n, denominator: q } };
      value = (isSum ? plus : times)(value, fromWritten({ re, im: 0, ...known }));
      [top, bottom] = [isSum ? top * q + p * bottom : top * p, bottom * q];
    }
    const { lower, upper } = encloseRealPart(value);
    expect(atMost(fractionOf(lower), [top, bottom]) && atMost([top, bottom], fractionOf(upper))).toBe(true);
  };
  fc.assert(fc.property(fc.array(step, { maxLength: 30, size: 'max' }), holds), { seed: 1, numRuns: 300 });
});

describe('a bound on numbers as written', () => {
  test('cancels a free variable with a weight that is no double, and stays below the optimum', () => {
    const hundredths = fc.integer({ min: 1, max: 9999 });
    const levelled = (c, a, b) => {
      const lines = ['real x, y', `minimize ${c}e-2*x + ${c}e-2*y`, 'subject to', `sum: ${a}e-2*(x + y) >= ${b}e-2`];
      const { checker, side } = setUp(...lines);
      checker.prove(identity(0, { weights: [[side('sum', 'lower'), c / a]] }));
      expect(checker.bound / ((c * b) / (100 * a))).toBeCloseTo(1, 9);
      expect(atMost(fractionOf(checker.bound), [BigInt(c * b), BigInt(100 * a)])).toBe(true);
    };
    fc.assert(fc.property(hundredths, hundredths, hundredths, levelled), { seed: 2, numRuns: 100 });
  });

  test('is none where a slope is left that doubles do not show', () => {
    const lines = ['real x, y', 'minimize 0.1*x + 0.10000000000000000001*y', 'subject to', 'sum: x + y == 1'];
    const { checker, side } = setUp(...lines);
    expect(checker.prove(identity(0, { weights: [[side('sum', 'equal'), 0.1]] }))).toBeUndefined();
  });

  test('completes the square of a free variable about a decimal', () => {
    const { checker, square } = setUp('real x', 'minimize (x - 0.1)^2');
    checker.prove(identity(0, { squares: [square(['', 'x'], [[-0.1, 1]])] }));
    expect(checker.bound).toBeLessThanOrEqual(0);
    expect(checker.bound).toBeGreaterThan(-1e-15);
  });

  test('rounds the range of an integer by the decimals', () => {
    const limited = (row) => setUp('integer k', 'minimize k', 'subject to', row).checker;
    expect(limited('c: 0 <= 0.1*k <= 0.3').box.upper[0]).toBe(3);
    const empty = limited('c: 0.2 <= k <= 0.8');
    expect(empty.bound).toBe(Infinity);
    expect(empty.box.upper[0] - empty.box.lower[0]).toBeLessThan(Infinity);
  });
});
