import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { encloseRealPart, exact, modulusUp, plus, times } from '../../src/proof/arithmetic/dyadic.js';
import { add, multiply, only, power, reciprocal, squareRoot } from '../../src/proof/arithmetic/interval.js';

/** The oracle: a double times 2^1074, found by doubling. */
function scaled(x) {
  let shift = 1074n;
  for (; !Number.isInteger(x); shift--) x *= 2;
  return BigInt(x) << shift;
}

/** Whether numerator / denominator lies in the interval. */
const holds = ({ lower, upper }, numerator, denominator) =>
  (lower === -Infinity || scaled(lower) * denominator <= numerator << 1074n) &&
  (upper === Infinity || scaled(upper) * denominator >= numerator << 1074n);

const UNIT = scaled(1);
const double = fc.oneof(
  fc.double({ noNaN: true, noDefaultInfinity: true }),
  fc.integer({ min: -4000, max: 4000 }).map((n) => n / 100),
  fc.float({ noNaN: true, noDefaultInfinity: true }),
);
const check = (law) => fc.assert(fc.property(double, double, double, law), { numRuns: 1500 });

describe('intervals hold the exact result, through overflow and underflow', () => {
  test('of a sum', () => check((a, b) => holds(add(only(a), only(b)), scaled(a) + scaled(b), UNIT)));

  test('of a product with any member', () =>
    check((a, b, c) => {
      const product = multiply({ lower: Math.min(a, b), upper: Math.max(a, b) }, only(c));
      return [a, b].every((x) => holds(product, scaled(x) * scaled(c), UNIT ** 2n));
    }));

  test('of a power', () =>
    check((a) => [2n, 3n, 6n].every((k) => holds(power(only(a), Number(k)), scaled(a) ** k, UNIT ** k))));

  test('of a reciprocal', () =>
    check((a) => a === 0 || holds(reciprocal(only(a)), a < 0 ? -UNIT : UNIT, scaled(Math.abs(a)))));

  test('of a square root', () =>
    check((a) => {
      const { lower, upper } = squareRoot(only(Math.abs(a)));
      const square = scaled(Math.abs(a)) * UNIT;
      return scaled(lower) ** 2n <= square && square <= scaled(upper) ** 2n;
    }));

  test('and are not widened where nothing was rounded', () => {
    expect(add(only(0.5), only(0.25))).toEqual(only(0.75));
    expect(multiply(only(0.3), only(-1))).toEqual(only(-0.3));
    expect(multiply(only(0), { lower: -Infinity, upper: Infinity })).toEqual(only(0));
    expect(power({ lower: -3, upper: 2 }, 2)).toEqual({ lower: 0, upper: 9 });
  });
});

describe('dyadic numbers', () => {
  test('compute a * b + c with no error', () =>
    check((a, b, c) => {
      const result = plus(times(exact(a), exact(b)), exact(c));
      const expected = scaled(a) * scaled(b) + scaled(c) * UNIT;
      const isExact = result.re << BigInt(result.exponent + 2 * 1074) === expected;
      return isExact && holds(encloseRealPart(result), expected, UNIT ** 2n);
    }));

  test('keep parts of very different sizes, and bound the modulus from above', () =>
    check((a, b) => {
      const modulus = modulusUp(exact(a, b));
      return modulus === Infinity || scaled(modulus) ** 2n >= scaled(a) ** 2n + scaled(b) ** 2n;
    }));

  test('bound the modulus tightly', () => expect(modulusUp(exact(0.3, -0.4))).toBeCloseTo(0.5, 14));

  test.each([NaN, Infinity, -Infinity])('refuse %d', (x) => expect(() => exact(x)).toThrow('not finite'));
});
