import { symbolOf } from '../../algebra/monomial.js';
import type { Point } from '../../algebra/terms.js';
import type { Model } from '../../problem/model.js';
import { findTurns, phasesAt } from '../../problem/winding.js';
import { demand, Rejection } from '../rejection.js';

/** Above 90 sqrt(2). A move of d < |z| turns z by at most asin(d / |z|), which is at most 90 d / |z| degrees. */
const DEGREES_PER_SHARE = 128;

/** Every point within `radius` of this one, in each coordinate, has true phases that meet the model's limits on them. */
export function checkWinding({ phaseLimits = [], names }: Model, point: Point, radius: number): void {
  if (phaseLimits.length === 0) return;
  const turns = findTurns(phaseLimits, phasesAt(point), (variable) => {
    const size = Math.max(Math.abs(point[symbolOf(variable)]), Math.abs(point[symbolOf(variable) + 1]));
    demand(radius >= 0 && 2 * radius < size && size < Infinity, `${names[variable]} is too near 0 to have a phase`);
    return DEGREES_PER_SHARE * (radius / size);
  });
  if (typeof turns === 'string') throw new Rejection(`the true phases cannot meet their limits, near ${turns}`);
}
