import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Checker, Rejection } from '../../src/proof/checker.js';
import { decodeSteps, encodeCertificate } from '../../src/proof/format/encoding.js';
import { pruneSteps } from '../../src/proof/format/prune.js';
import { evaluateExactly } from '../../src/proof/point/evaluation.js';
import { leastSingularValue } from '../../src/proof/point/singular-value.js';
import { existenceAt } from '../../src/proof/rules/existence.js';
import { setUp } from './support.js';

const SEEDED = { seed: 13, numRuns: 1500 };
const fraction = (re, denominator) => ({ re: BigInt(re), im: 0n, denominator: BigInt(denominator) });
const at = (...values) => existenceAt(Float64Array.from(values.flatMap((x) => (Array.isArray(x) ? x : [x, 0]))));

/** x = y = sqrt(2) and b = 1, where `up` and `down` are one equation. */
function root(...more) {
  const given = setUp(
    'real x, y',
    'binary b',
    'minimize x + y',
    'subject to',
    'square: x^2 == 2',
    'up: 0.1*y - 0.1*x + b <= 1',
    'down: 0.3*x - 0.3*y <= 0',
    'sign: x >= 0',
    ...more,
  );
  const [up, down] = [given.side('up', 'upper'), given.side('down', 'upper')];
  const step = {
    rule: 'existence',
    id: 0,
    ...at(Math.SQRT2, Math.SQRT2, 1),
    scales: Float64Array.of(1, 1, 0),
    radius: 1e-12,
    equations: [
      { side: given.side('square', 'upper'), weight: 0.5 },
      { side: up, weight: 10 },
    ],
    shift: 0.5,
    consequences: [{ side: down, multiples: [{ side: up, factor: fraction(-3, 1) }] }],
    objective: 2.82842712475,
  };
  return { ...given, step, up, down };
}

describe('an existence step', () => {
  test('proves an irrational point, also after pruning and storing', () => {
    const { model, checker, step } = root();
    checker.accept({ ...step, id: 1, objective: 3 });
    checker.accept(step);
    expect([checker.attained, checker.bound]).toEqual([step.objective, -Infinity]);
    const stored = JSON.parse(JSON.stringify(encodeCertificate(model, pruneSteps(checker.steps), undefined)));
    expect(decodeSteps(model, stored)).toEqual([step]);
  });

  const { step, up, down, side } = root();
  test.each([
    ['too low an objective', { objective: 2.828427124746 }, /as low as/],
    ['too small a ball', { radius: 1e-17 }, /a zero in the ball/],
    ['a ball in which the Jacobian changes too much', { radius: 1 }, /a zero in the ball/],
    ['a radius that is no number', { radius: NaN }, /radius/],
    ['too large a shift', { shift: 2 }, /independent/],
    ['a shift below rounding', { shift: 1e-18 }, /rounding/],
    ['a repeated equation', { equations: [...step.equations, step.equations[0]] }, /independent/],
    ['a weight of 0', { equations: [{ side: up, weight: 0 }] }, /weight/],
    ['an infinite side', { equations: [{ side: side('sign', 'upper'), weight: 1 }] }, /finite bound/],
    ['an equation left out', { equations: step.equations.slice(1) }, /square/],
    ['a consequence left out', { consequences: [] }, /down/],
    ['a wrong factor', { consequences: [{ side: down, multiples: [{ side: up, factor: fraction(3, 1) }] }] }, /down/],
    [
      'a multiple of an inequality',
      { consequences: [{ side: down, multiples: [{ side: down, factor: fraction(1, 1) }] }] },
      /no equation/,
    ],
    ['a binary that moves', { scales: Float64Array.of(1, 1, 1) }, /fixed and whole/],
    ['a binary that is nearly 1', { point: at(Math.SQRT2, Math.SQRT2, 1 - 1e-16).point }, /fixed and whole/],
    ['a binary of 2', { point: at(Math.SQRT2, Math.SQRT2, 2).point }, /0 or 1/],
    ['an imaginary part', { point: at([Math.SQRT2, 1e-300], Math.SQRT2, 1).point }, /imaginary/],
    ['a missing variable', { point: at(Math.SQRT2, Math.SQRT2).point }, /each variable/],
    ['a fraction elsewhere', { fractions: [{ variable: 0, value: fraction(7, 5) }] }, /round to/],
    ['a negative scale', { scales: Float64Array.of(-1, 1, 0) }, /scale/],
  ])('is rejected with %s', (_, change, reason) => {
    expect(() => root().checker.accept({ ...step, ...change })).toThrow(reason);
  });

  test('is rejected if an inequality holds at the centre and not at the zero', () => {
    // The double is 1.41421356237309515, and the root 1.41421356237309505.
    const { checker, step } = root('near: x >= 1.4142135623730951');
    expect(() => checker.accept(step)).toThrow(/near/);
  });

  test('is rejected inside a case', () => {
    const { checker, terms } = root();
    const inner = checker.enterCase({ split: terms({ b: 1 }), below: 0, above: 1 }, 1, 5);
    expect(() => inner.accept(step)).toThrow(/inside a case/);
  });

  test('tells a decimal from its double', () => {
    const { checker } = setUp('real x', 'minimize x', 'subject to', 'c: x == 0.1');
    expect(() => checker.proveExistence(at(0.1), 0)).toThrow(/not shown to hold/);
    const fractions = [{ variable: 0, value: fraction(1, 10) }];
    expect(checker.proveExistence({ ...at(0.1), fractions }, 0).objective).toBe(0.1);
  });

  test('takes no two bounds that round alike for an equation', () => {
    const given = setUp('real x', 'minimize x', 'subject to', 'c: x == 0.1');
    const rows = [{ ...given.model.rows[0], writtenLower: undefined }];
    const equations = [{ side: given.side('c', 'upper'), weight: 1 }];
    const claim = { ...at(0.1), scales: Float64Array.of(1), radius: 1e-12, shift: 0.5, equations };
    expect(given.checker.proveExistence(claim, 0).objective).toBeCloseTo(0.1, 10);
    expect(() => new Checker({ ...given.model, rows }).proveExistence(claim, 0)).toThrow(/not shown to hold/);
  });

  test('is not deceived by underflow or overflow', () => {
    const { checker } = setUp('real x', 'minimize x', 'subject to', 'c: x^4 <= 0');
    for (const x of [1e-100, 1e-320, 1e100]) expect(() => checker.proveExistence(at(x), 0)).toThrow(Rejection);
  });

  test('when tampered with, is rejected or proves something true', () => {
    // On the unit circle with Re z >= 0.6, the least Im z is -0.8.
    const { model, side } = setUp('complex z', 'minimize im(z)', 'subject to', 'c: abs(z) == 1', 'd: re(z) >= 0.6');
    const size = (least, most) => fc.integer({ min: 4 * least, max: 4 * most }).map((e) => 10 ** (e / 4));
    const offset = fc.tuple(size(-17, 0), fc.constantFrom(-1, 0, 1)).map(([x, sign]) => x * sign);
    const sides = fc.subarray([side('c', 'upper'), side('d', 'lower')]);
    let accepted = 0;
    const holds = (dx, dy, radius, scale, shift, weight, held) => {
      const equations = held.map((side) => ({ side, weight }));
      const claim = { ...at([0.6 + dx, -0.8 + dy]), scales: Float64Array.of(scale), radius, shift, equations };
      const checker = new Checker(model);
      try {
        checker.proveExistence(claim, 0);
      } catch (error) {
        return error instanceof Rejection;
      }
      accepted++;
      return checker.attained > -0.8;
    };
    fc.assert(fc.property(offset, offset, size(-16, 0), size(-1, 1), size(-3, 1), size(-1, 1), sides, holds), SEEDED);
    expect(accepted).toBeGreaterThan(30);
  });
});

test('no singular value is proved for dependent rows, whatever the rounding', () => {
  const row = fc.array(fc.integer({ min: -1e9, max: 1e9 }), { minLength: 4, maxLength: 4 });
  const property = fc.property(row, row, fc.integer({ min: -10, max: 6 }), (a, b, exponent) => {
    const rows = [a, b, a.map((x, k) => 3 * x - b[k])].map((values) => ({ indices: [0, 1, 2, 3], values }));
    expect(() => leastSingularValue(rows, 10 ** exponent)).toThrow(Rejection);
  });
  fc.assert(property, SEEDED);
});

test('the least singular value of a cycle, whose factor fills in, is that of its closed form', () => {
  // Rows e_k + e_(k+1) round a cycle of odd length n have the least singular value 2 sin(pi / 2n).
  const rows = Array.from({ length: 31 }, (_, k) => ({ indices: [(7 * k) % 31, (7 * k + 1) % 31], values: [1, 1] }));
  const least = 2 * Math.sin(Math.PI / 62);
  expect(leastSingularValue(rows, 0.999999 * least ** 2)).toBeCloseTo(least, 6);
  expect(() => leastSingularValue(rows, 1.000001 * least ** 2)).toThrow(/independent/);
});

test('exact evaluation sees what doubles cancel', () => {
  const { model } = setUp('real x, y, z', 'minimize x + y - z', 'subject to', 'c: x + y - z >= 0');
  const { objective, rows } = evaluateExactly(model, at(1e20, -10, 1e20));
  expect([objective, rows]).toEqual([{ lower: -10, upper: -10 }, [{ violation: 10, size: 2e20 }]]);
});
