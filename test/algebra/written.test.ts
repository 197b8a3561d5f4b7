import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { cosine, phasor, PI, sine, squareRoot } from '../../src/algebra/elementary.js';
import { exactNumeral } from '../../src/algebra/numeral.js';
import * as written from '../../src/algebra/written.js';

const { fromDecimal, fromDouble, fromParts, intervalOf, withRadius } = written;

// The oracle: unreduced fractions [numerator, denominator], with doubles read from their bits.
const plus = ([a, b], [c, d]) => [a * d + c * b, b * d];
const minus = (x, [c, d]) => plus(x, [-c, d]);
const times = ([a, b], [c, d]) => [a * c, b * d];
const over = ([a, b], [c, d]) => (c < 0n ? [-a * d, -b * c] : [a * d, b * c]);
const atMost = ([a, b], [c, d]) => a * d <= c * b;
const equal = (x, y) => atMost(x, y) && atMost(y, x);

function fraction(double) {
  const [bits] = new BigUint64Array(Float64Array.of(double).buffer);
  const [exponent, mantissa] = [(bits >> 52n) & 0x7ffn, bits & (2n ** 52n - 1n)];
  const size = exponent === 0n ? mantissa : (mantissa + 2n ** 52n) << (exponent - 1n);
  return [bits >> 63n ? -size : size, 2n ** 1074n];
}

function holds(number, part, truth) {
  const { lower, upper } = intervalOf(number, part);
  if (lower === -Infinity || upper === Infinity) return true;
  if (!atMost(fraction(lower), truth) || !atMost(truth, fraction(upper))) return false;
  if (number.exact) return equal([number.exact[part], number.exact.denominator], truth);
  const [centre, radius] = [fraction(number[part]), fraction(number.radius?.[part] ?? 0)];
  return atMost(minus(centre, radius), truth) && atMost(truth, plus(centre, radius));
}

const doubles = fc.oneof(
  fc.integer({ min: -4, max: 4 }),
  fc.integer().map((n) => n / 1e7),
  fc.double({ min: -1e150, max: 1e150, noNaN: true }),
);
const decimals = fc.tuple(fc.bigInt(-(10n ** 25n), 10n ** 25n), fc.integer({ min: -420, max: 100 }));

/** A real number, and a true value that it may stand for: with a radius, one at an end. */
const reals = fc.oneof(
  doubles.map((x) => [fromDouble(x), fraction(x)]),
  decimals.map(([n, e]) => [fromDecimal(`${n}e${e}`), e < 0 ? [n, 10n ** BigInt(-e)] : [n * 10n ** BigInt(e), 1n]]),
  fc.tuple(doubles, fc.constantFrom(1e-17, -1e-17, 0.3, -0.3)).map(([x, share]) => {
    return [withRadius(x, 0, Math.abs(x * share), 0), plus(fraction(x), fraction(x * share))];
  }),
);
const numbers = fc.tuple(reals, reals).map(([[x, re], [y, im]]) => ({ number: fromParts(x, y), re, im }));

const multiply = (a, b) => ({
  re: minus(times(a.re, b.re), times(a.im, b.im)),
  im: plus(times(a.re, b.im), times(a.im, b.re)),
});
const conjugate = ({ re, im }) => ({ re, im: minus([0n, 1n], im) });

function divide(a, b) {
  const [{ re, im }, norm] = [multiply(a, conjugate(b)), multiply(b, conjugate(b)).re];
  return { re: over(re, norm), im: over(im, norm) };
}

describe('arithmetic on numbers as written', () => {
  test.each([
    ['sum', (a, b) => ({ re: plus(a.re, b.re), im: plus(a.im, b.im) })],
    ['difference', (a, b) => ({ re: minus(a.re, b.re), im: minus(a.im, b.im) })],
    ['product', multiply],
    ['quotient', divide],
  ])('a %s holds the true value', (name, oracle) => {
    const property = fc.property(numbers, numbers, (a, b) => {
      let result;
      try {
        result = written[name](a.number, b.number);
      } catch (error) {
        fc.pre(!/^division by/.test(error.message));
        throw error;
      }
      const { re, im } = oracle(a, b);
      return holds(result, 're', re) && holds(result, 'im', im);
    });
    fc.assert(property, { numRuns: 500 });
  });

  test('a decimal rounds as JavaScript rounds it, and prints as itself', () => {
    fc.assert(
      fc.property(fc.bigInt(1n, 10n ** 19n), fc.integer({ min: -300, max: 280 }), (n, e) => {
        const number = fromDecimal(`${n}e${e}`);
        expect(number.re).toBe(Number(`${n}e${e}`));
        expect(fromDecimal(exactNumeral(number))).toEqual(number);
      }),
    );
  });

  test('exact operands give an exact result, which is a double again where it can be', () => {
    const [tenth, third] = [fromDecimal('0.1'), written.reciprocal(fromDouble(3))];
    expect(written.product(tenth, fromDouble(10))).toEqual({ re: 1, im: 0 });
    expect(written.sum(tenth, third).exact).toEqual({ re: 13n, im: 0n, denominator: 30n });
  });

  test('a decimal too long to hold is enclosed', () => {
    expect(holds(fromDecimal(`0.${'3'.repeat(5000)}`), 're', [10n ** 5000n / 3n, 10n ** 5000n])).toBe(true);
    expect(written.isZero(fromDecimal('1e-999999999'))).toBe(false);
    expect(fromDecimal('1e999999999').re).toBe(Infinity);
  });
});

describe('irrational numbers', () => {
  test('the ends of a square root square to either side', () => {
    fc.assert(
      fc.property(reals, ([number, truth]) => {
        fc.pre(intervalOf(number).lower > 0);
        const { lower, upper } = intervalOf(squareRoot(number));
        const [least, most] = [fraction(Math.max(0, lower)), fraction(upper)];
        return atMost(times(least, least), truth) && atMost(truth, times(most, most));
      }),
    );
  });

  test('a phasor holds a far longer series, tightly', () => {
    const unit = 10n ** 80n;
    fc.assert(
      fc.property(fc.integer({ min: -7000, max: 7000 }), (thousandths) => {
        const sums = [0n, 0n, 0n, 0n];
        for (let k = 0, term = unit; k < 120; term = (term * BigInt(thousandths)) / BigInt(1000 * ++k))
          sums[k % 4] += term;
        const result = phasor(fromDecimal(`${thousandths}e-3`));
        expect(holds(result, 're', [sums[0] - sums[2], unit]) && holds(result, 'im', [sums[1] - sums[3], unit])).toBe(
          true,
        );
        expect(written.radiusOf(result).re).toBeLessThan(2e-14);
      }),
    );
  });

  test('a third of pi has cosine one half, and a sixth that sine', () => {
    expect(holds(cosine(written.quotient(PI, fromDouble(3))), 're', [1n, 2n])).toBe(true);
    expect(holds(sine(written.quotient(PI, fromDouble(6))), 're', [1n, 2n])).toBe(true);
  });
});
