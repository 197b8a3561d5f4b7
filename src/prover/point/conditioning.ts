import { normOf, type NormalMatrix } from './normal-matrix.js';
import type { Tangent } from './tangent.js';

/** What the checker will find of some equations, once they hold to rounding. */
export interface Conditioning {
  /** Further factors for the tangents. The rest is of the rows so weighted. */
  readonly weights: Float64Array;
  readonly singularValue: number;
  readonly noise: number;
  /** The equation that is most involved in the least singular value. */
  readonly weakest: number;
}

export const NO_EQUATIONS: Conditioning = { weights: new Float64Array(), singularValue: 1, noise: 0, weakest: -1 };

/** Unequal weights lower the singular value, and are not worth taking it near the rounding of the checker's test. */
const LEAST_WHEN_WEIGHTED = 4e-6;

/**
 * The ball's radius is noise / singular value. With v the weakest left singular vector, that is about
 * |W noise| |v / W| / s, which is least for W^2 = |v| / noise. `matrix` must be factored.
 */
export function conditioningOf(equations: readonly Tangent[], matrix: NormalMatrix): Conditioning {
  const ones = new Float64Array(equations.length).fill(1);
  const noises = Float64Array.from(equations, ({ noise }) => noise);
  const { value, vector } = matrix.weakest(ones);
  const weakest = vector.reduce((best, entry, i) => (Math.abs(entry) > Math.abs(vector[best]) ? i : best), 0);
  const plain = { weights: ones, singularValue: value, noise: normOf(noises), weakest };

  // The floors keep the other singular vectors in view.
  const floor = 0.1 / Math.sqrt(equations.length);
  const ideal = vector.map((entry, i) => Math.sqrt((Math.abs(entry) + floor) / (noises[i] / plain.noise + floor)));
  const largest = ideal.reduce((most, weight) => Math.max(most, weight), 0);
  const weights = ideal.map((weight) => weight / largest);
  const [singularValue, noise] = [matrix.weakest(weights).value, normOf(noises.map((own, i) => own * weights[i]))];
  const isBetter = singularValue > LEAST_WHEN_WEIGHTED && noise / singularValue < plain.noise / value;
  return isBetter ? { weights, singularValue, noise, weakest } : plain;
}
