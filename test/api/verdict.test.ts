import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { certify, readPop, solve, verify } from '../../src/index.js';

const pop = (...lines) => readPop(lines.join('\n'), 'test.pop');
const stored = (result) => JSON.parse(JSON.stringify(result.certificate));

/** Compares a double with digits * 10^exponent, in whole numbers. */
function compare(double, digits, exponent) {
  let [whole, halvings] = [double, 0n];
  for (; !Number.isInteger(whole); halvings++) whole *= 2;
  const [up, down] = [10n ** BigInt(Math.max(0, exponent)), 10n ** BigInt(Math.max(0, -exponent))];
  return Math.sign(Number(BigInt(whole) * down - ((BigInt(digits) * up) << halvings)));
}

const hundredths = (most) => fc.integer({ min: -100 * most, max: 100 * most });
const exponents = fc.constantFrom(0, 0, -9, -3, 4, 9);

/**
 * With u and v the distances from a planted point, the objective is a constant, plus squares, plus multiples of an
 * inequality and an equation that hold there. So the optimum is that constant, whatever the scales and the offset.
 */
const planted = fc
  .record({
    at: fc.tuple(hundredths(2), hundredths(2)),
    offset: fc.constantFrom(0, 0, 2020, -500000),
    optimum: fc.oneof(fc.constant(0), hundredths(5)),
    weights: fc.tuple(hundredths(2), hundredths(2), hundredths(2)),
    scales: fc.tuple(exponents, exponents, exponents),
    isWhole: fc.boolean(),
  })
  .map(({ at, offset, optimum, weights, scales: [ofObjective, ofRow, ofVariable], isWhole }) => {
    const [a, b, c] = weights.map((weight) => `(${weight}/100)`);
    const place = isWhole ? `${Math.round(at[1] / 100)}` : `${at[1]}/100`;
    const [u, v] = [`(1e${-ofVariable}*x - (${offset}) - (${at[0]}/100))`, `(y - (${place}))`];
    const [inequality, equation] = [`(${u} + ${a}*${u}*${v})`, `(w - 0.3 - ${b}*${v} - ${u}^2)`];
    const text = [
      'real x, w',
      isWhole ? 'integer y' : 'real y',
      `minimize 1e${ofObjective}*(${optimum}/100 + ${u}^2 + (${u} - ${v})^2 + 0.7*${inequality} + ${c}*${equation})`,
      'subject to',
      `1e${ofRow}*${inequality} >= 0`,
      `${equation} == 0`,
      `${offset - 3}e${ofVariable} <= x <= ${offset + 3}e${ofVariable}`,
      '-3 <= y <= 3',
      '-40 <= w <= 40',
    ];
    return { text: text.join('\n'), optimum, exponent: ofObjective - 2 };
  });

test('at any scale and offset, both sides are proved, and the interval holds a planted rational optimum', () =>
  fc.assert(
    fc.asyncProperty(planted, async ({ text, optimum, exponent }) => {
      const result = await certify(pop(text));
      expect(result).toMatchObject({ status: 'optimal', verified: true, pointVerified: true });
      expect(compare(result.lowerBound, optimum, exponent)).toBeLessThanOrEqual(0);
      expect(compare(result.upperBound, optimum, exponent)).toBeGreaterThanOrEqual(0);
      const { status, pointVerified, lowerBound, upperBound, point } = result;
      expect(await verify(pop(text), stored(result))).toMatchObject({
        status,
        pointVerified,
        lowerBound,
        upperBound,
        point,
      });
    }),
    { numRuns: 40 },
  ));

describe('a gap is closed', () => {
  test("beside the objective's value, however small that is", async () => {
    // The wells are -5e-9 at -1 and -32e-9 at 2.
    const problem = pop('real x', 'minimize 1e-9*(3*x^4 - 4*x^3 - 12*x^2)', 'subject to', '-3 <= x <= 3');
    expect(await certify(problem, { starts: 1 })).toMatchObject({
      status: 'optimal',
      point: { x: expect.closeTo(2, 3) },
    });
  });

  test('at 0 only if no narrow well can hide in a wide box', async () => {
    // A stationary point at 0 costs 0, and the wells at +-1/sqrt(2) cost -1/4.
    const result = await certify(pop('real x', 'minimize x^4 - x^2', 'subject to', '-1e6 <= x <= 1e6'), { starts: 1 });
    expect(result.lowerBound).toBeLessThanOrEqual(-0.25);
    expect(result).toMatchObject({ status: 'optimal', upperBound: expect.closeTo(-0.25, 3) });
  });
});

describe('a point that is only nearly feasible gives no bound', () => {
  test.each([
    ['a near root', ['real x', 'minimize x', 'subject to', '((x - 1)^2 + 1e-8)*(x - 2) >= 0', '1 <= x <= 3'], 2],
    ['a flat constraint', ['real x', 'minimize x', 'subject to', '(x - 3)^4 <= 0', '0 <= x <= 5'], 3],
    ['a double irrational root', ['real x', 'minimize x', 'subject to', '(x^2 - 2)^2 <= 0', '0 <= x <= 5'], Math.SQRT2],
  ])('%s', async (_, lines, optimum) => {
    const solved = await solve(pop(...lines));
    for (const result of [await certify(pop(...lines), { timeLimit: 2 }), ...(solved.pointVerified ? [solved] : [])]) {
      expect(result.lowerBound ?? -Infinity).toBeLessThanOrEqual(optimum);
      expect(result.upperBound ?? Infinity).toBeGreaterThanOrEqual(optimum);
    }
  });

  test('curves that all but touch', async () => {
    const problem = pop('real x, y', 'minimize x', 'subject to', 'x^2 + y^2 <= 1', 'y >= 1.00000001');
    expect(await certify(problem, { timeLimit: 2 })).toMatchObject({ upperBound: null, pointVerified: false });
  });
});

test('bounds hold where the expanded objective cancels by 24 digits', async () => {
  const far = pop('real x', 'minimize (x - 1e6)^2*(x - 1000001)^2', 'subject to', '999990 <= x <= 1000010');
  const result = await certify(far);
  expect(result).toMatchObject({ status: 'optimal', verified: true, pointVerified: true, warnings: [] });
  expect([result.lowerBound <= 0, result.upperBound >= 0]).toEqual([true, true]);
});
