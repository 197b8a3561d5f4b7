// The finite bounds of a standard form, each as gap = sign * (w - limit) >= 0, and the barrier that they make.
import { Doubles, Integers } from '../../linalg/assembly/arrays';
import { newDoubles, newIntegers, newRecord } from '../../linalg/assembly/heap';

/** A linear pull towards a lone bound, which keeps the barrier from driving a variable to infinity. */
const DAMPING = 1e-5;
/** How far a multiplier may stray from mu / gap, as a factor. */
const MULTIPLIER_SPREAD = 1e10;
/** The same, for a start from given multipliers. */
const WARM_SPREAD = 1e3;
/** The least gap, beside its bound, that rounding still resolves. */
const LEAST_GAP = 2 * f64.EPSILON;

@unmanaged
class Bounds {
  count: i32;
  entries: Integers;
  signs: Doubles;
  limits: Doubles;
  dampings: Doubles;

  add(entry: i32, sign: f64, limit: f64, width: f64): void {
    if (!isFinite(limit)) return;
    const k = this.count++;
    this.entries[k] = entry;
    this.signs[k] = sign;
    this.limits[k] = limit;
    this.dampings[k] = width === Infinity ? DAMPING : 0;
  }

  @inline gap(k: i32, w: Doubles): f64 {
    return this.signs[k] * (w[this.entries[k]] - this.limits[k]);
  }

  /** The Newton step in z that goes with dw. */
  @inline multiplierStep(k: i32, w: Doubles, dw: Doubles, z: Doubles, mu: f64): f64 {
    return (mu - z[k] * this.signs[k] * dw[this.entries[k]]) / this.gap(k, w) - z[k];
  }
}

export function newBounds(size: i32, lower: Doubles, upper: Doubles): Bounds {
  const bounds = newRecord<Bounds>();
  bounds.entries = newIntegers(2 * size);
  bounds.signs = newDoubles(2 * size);
  bounds.limits = newDoubles(2 * size);
  bounds.dampings = newDoubles(2 * size);
  for (let i = 0; i < size; i++) {
    bounds.add(i, 1, lower[i], upper[i] - lower[i]);
    bounds.add(i, -1, upper[i], upper[i] - lower[i]);
  }
  return bounds;
}

export function countBounds(bounds: Bounds): i32 {
  return bounds.count;
}

/** The nearest value that is inside each bound by a share of its size, or of their distance if that is less. */
export function pushInside(values: Doubles, lower: Doubles, upper: Doubles, count: i32, share: f64): void {
  for (let i = 0; i < count; i++) {
    const width = upper[i] - lower[i];
    const least = lower[i] + share * reachOf(lower[i], width);
    values[i] = max(least, min(upper[i] - share * reachOf(upper[i], width), values[i]));
  }
}

function reachOf(bound: f64, width: f64): f64 {
  return isFinite(bound) ? min(max(1, abs(bound)), width) : 0;
}

/** Gives way where rounding has put w on a bound. */
export function keepInterior(bounds: Bounds, w: Doubles): void {
  for (let k = 0; k < bounds.count; k++) {
    const least = LEAST_GAP * abs(bounds.limits[k]) + f64.MIN_VALUE;
    if (bounds.gap(k, w) < least) bounds.limits[k] = w[bounds.entries[k]] - bounds.signs[k] * 2 * least;
  }
}

/** The barrier term for mu = 1. */
export function barrierAt(bounds: Bounds, w: Doubles): f64 {
  let sum: f64 = 0;
  for (let k = 0; k < bounds.count; k++) {
    const gap = bounds.gap(k, w);
    sum += bounds.dampings[k] * gap - Math.log(max(gap, LEAST_GAP * abs(bounds.limits[k])));
  }
  return sum;
}

export function addBarrierGradient(bounds: Bounds, w: Doubles, mu: f64, sum: Doubles): void {
  for (let k = 0; k < bounds.count; k++)
    sum[bounds.entries[k]] += bounds.signs[k] * mu * (bounds.dampings[k] - 1 / bounds.gap(k, w));
}

/** The bounds' part of the Lagrangian's gradient. */
export function addMultiplierGradient(bounds: Bounds, z: Doubles, mu: f64, sum: Doubles): void {
  for (let k = 0; k < bounds.count; k++) sum[bounds.entries[k]] += bounds.signs[k] * (mu * bounds.dampings[k] - z[k]);
}

export function addBarrierCurvature(bounds: Bounds, w: Doubles, z: Doubles, diagonal: Doubles): void {
  for (let k = 0; k < bounds.count; k++) diagonal[bounds.entries[k]] += z[k] / bounds.gap(k, w);
}

export function complementarityError(bounds: Bounds, w: Doubles, z: Doubles, mu: f64): f64 {
  let worst: f64 = 0;
  for (let k = 0; k < bounds.count; k++) {
    const unresolved = 4 * LEAST_GAP * abs(bounds.limits[k]) * z[k];
    worst = max(worst, abs(bounds.gap(k, w) * z[k] - mu) - unresolved);
  }
  return worst;
}

/** The longest step, up to 1, that uses no more than `share` of any gap. */
export function stepWithinBounds(bounds: Bounds, w: Doubles, dw: Doubles, share: f64): f64 {
  let step: f64 = 1;
  for (let k = 0; k < bounds.count; k++) {
    const approach = -bounds.signs[k] * dw[bounds.entries[k]];
    const room = share * bounds.gap(k, w);
    if (step * approach > room) step = room / approach;
  }
  return step;
}

/** The multipliers that are central for mu, but no larger than `largest`. */
export function centreMultipliers(bounds: Bounds, w: Doubles, z: Doubles, mu: f64, largest: f64): void {
  for (let k = 0; k < bounds.count; k++) z[k] = min(largest, mu / bounds.gap(k, w));
}

/** Raises the multiplier of each nearly active bound to the slope that presses against it. */
export function absorbGradient(bounds: Bounds, gradient: Doubles, z: Doubles): void {
  for (let k = 0; k < bounds.count; k++)
    z[k] = max(z[k], min(bounds.signs[k] * gradient[bounds.entries[k]], WARM_SPREAD * z[k]));
}

/** Takes the Newton step in z that goes with dw, as far as it leaves 1 - `share` of every multiplier. */
export function advanceMultipliers(bounds: Bounds, w: Doubles, dw: Doubles, z: Doubles, mu: f64, share: f64): void {
  let step: f64 = 1;
  for (let k = 0; k < bounds.count; k++) {
    const dz = bounds.multiplierStep(k, w, dw, z, mu);
    if (-step * dz > share * z[k]) step = (-share * z[k]) / dz;
  }
  for (let k = 0; k < bounds.count; k++) z[k] += step * bounds.multiplierStep(k, w, dw, z, mu);
}

export function limitMultipliers(bounds: Bounds, w: Doubles, z: Doubles, mu: f64): void {
  for (let k = 0; k < bounds.count; k++) {
    const central = mu / bounds.gap(k, w);
    z[k] = max(central / MULTIPLIER_SPREAD, min(central * MULTIPLIER_SPREAD, z[k]));
  }
}
