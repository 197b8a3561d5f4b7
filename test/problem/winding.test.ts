import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findTurns, phaseOf } from '../../src/problem/winding.js';

test('a phase agrees with atan2', () => {
  const part = fc.double({ min: -1e3, max: 1e3, noNaN: true });
  const property = fc.property(part, part, (re, im) => {
    fc.pre(re !== 0 || im !== 0);
    const error = phaseOf(re, im) - (Math.atan2(im, re) * 180) / Math.PI;
    expect(Math.abs(error - 360 * Math.round(error / 360))).toBeLessThan(1e-12);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test('turns are found exactly when a search of all finds some', () => {
  const variable = fc.nat(2);
  const limit = fc
    .tuple(variable, variable, fc.integer({ min: -400, max: 100 }), fc.integer({ min: 0, max: 900 }))
    .map(([from, to, lower, width]) => ({
      name: 'a',
      from,
      to,
      lower: lower - 0.5,
      upper: lower + width + 0.5,
      group: undefined,
    }));
  const phase = fc.integer({ min: -180, max: 180 });
  const choices = Array.from({ length: 17 }, (_, k) => k - 8);
  const property = fc.property(fc.array(limit, { maxLength: 5 }), fc.tuple(phase, phase, phase), (limits, phases) => {
    const fits = (turns) =>
      limits.every(({ from, to, lower, upper }) => {
        const across = phases[from] - phases[to] + 360 * (turns[from] - turns[to]);
        return lower <= across && across <= upper;
      });
    const found = findTurns(limits, Float64Array.from(phases), () => 0);
    if (typeof found === 'string') expect(choices.some((a) => choices.some((b) => fits([0, a, b])))).toBe(false);
    else expect(fits(found)).toBe(true);
  });
  fc.assert(property, { seed: 2, numRuns: 1000 });
});
