import { variableOf } from '../../algebra/monomial.js';
import type { FactId } from '../../problem/fact.js';
import type { Model } from '../../problem/model.js';
import type { Ball, Linearisation } from '../../proof/point/ball.js';
import { UNIT_ROUNDOFF } from '../../proof/point/disc.js';
import { equationOf } from '../../proof/point/feasibility.js';
import { sideOf } from '../../proof/point/sides.js';
import type { SparseVector } from '../../proof/point/singular-value.js';
import { normOf } from './normal-matrix.js';

/** The excess of a side near a point, times the weight that makes its gradient of length 1: so it is a distance. */
export interface Tangent extends SparseVector {
  readonly side: FactId;
  /** Infinity where there is no gradient. */
  readonly weight: number;
  readonly distance: number;
  /** How uncertain the distance is, by rounding and radii, and by the spacing of the doubles near the point. */
  readonly noise: number;
  /** The part of the noise that the checker sees. */
  readonly rounding: number;
}

/** Rounding in doubles beyond this many times the spacing is cancellation, which fractions avoid. */
const CANCELLATION = 1000;

/** `spacings` has, by variable, the scaled distance to the next double. */
export function tangentOf(
  side: FactId,
  { value, slopes }: Linearisation,
  spacings: Float64Array,
): Tangent & { cancels: boolean } {
  const [indices, values]: number[][] = [[], []];
  let spacing = 0;
  slopes.forEach(({ re }, coordinate) => {
    indices.push(coordinate);
    values.push(re);
    spacing += Math.abs(re) * spacings[variableOf(coordinate)];
  });
  const weight = 1 / normOf(values);
  if (weight < Infinity) for (let k = 0; k < values.length; k++) values[k] *= weight;
  const cancels = value.radius > CANCELLATION * spacing;
  return {
    side,
    indices,
    values,
    weight,
    distance: value.re * weight,
    noise: (value.radius + spacing) * weight,
    rounding: value.radius * weight,
    cancels,
  };
}

/** Gives the tangents of sides at the centre of a ball. */
export function tangentsAt(
  model: Model,
  ball: Ball,
  scales: Float64Array,
): (side: FactId, known?: Linearisation) => Tangent {
  const spacings = scales.map((scale, v) => (UNIT_ROUNDOFF * Math.hypot(ball.centre[v].re, ball.centre[v].im)) / scale);
  return (id, known) => {
    const side = sideOf(model, id);
    const tangent = tangentOf(id, ball.excess(side, known), spacings);
    const isUnclear = tangent.cancels && Math.abs(tangent.distance) < CANCELLATION * tangent.noise;
    return isUnclear ? tangentOf(id, equationOf(side, ball), spacings) : tangent;
  };
}
