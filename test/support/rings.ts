import fc from 'fast-check';
import { complex, Polynomial, Problem } from '../../src/index.js';

const SIZE = 4;
const voltages = Array.from({ length: SIZE }, (_, k) => complex(`z${k}`));
const between = (min, max) => fc.integer({ min: 100 * min, max: 100 * max }).map((hundredths) => hundredths / 100);
const perLink = (arbitrary) => fc.array(arbitrary, { minLength: SIZE, maxLength: SIZE });

/**
 * Complex variables on a ring, with the kinds of constraint that a power network has but no equations, so that
 * feasible points can be sampled. The objective rewards what only a relaxation can do: a short W = z_i conj(z_j).
 */
export function ring({ weights, tilts, angle, rating }) {
  const problem = new Problem().declare(voltages);
  const costs = voltages.map((z, k) => {
    const next = voltages[(k + 1) % SIZE];
    const product = z.mul(next.conj());
    problem.subjectTo(`size${k}`, z.abs2().between(0.81, 1.21));
    problem.subjectTo(
      `ahead${k}`,
      product
        .mul({ re: Math.cos(angle), im: Math.sin(angle) })
        .im()
        .ge(0),
    );
    problem.subjectTo(
      `behind${k}`,
      product
        .mul({ re: Math.cos(angle), im: -Math.sin(angle) })
        .im()
        .le(0),
    );
    problem.subjectTo(`flow${k}`, z.mul(z.sub(next).conj()).abs().le(rating));
    return product.mul({ re: weights[k], im: tilts[k] }).re().sub(z.abs2().mul(weights[k]));
  });
  return problem.minimize(Polynomial.sum(costs).mul(10));
}

export const rings = fc
  .record({
    weights: perLink(between(1, 3)),
    tilts: perLink(between(-1, 1)),
    angle: between(0.25, 0.5),
    rating: between(0.25, 0.5),
  })
  .map(ring);

export const SOME_RING = { weights: [1, 2, 3, 1.5], tilts: [0.1, -0.2, 0.05, 0.3], angle: 0.4, rating: 0.35 };

/** Points about the ring's feasible set, many of them on its faces. */
export function samplePoints(random, count) {
  const nearEnds = () => Math.max(0, Math.min(1, 1.6 * random() - 0.3));
  return Array.from({ length: count }, () =>
    Float64Array.from(
      voltages.flatMap(() => {
        const [modulus, phase] = [0.9000001 + 0.1999998 * nearEnds(), 0.4 * (random() - 0.5)];
        return [modulus * Math.cos(phase), modulus * Math.sin(phase)];
      }),
    ),
  );
}
