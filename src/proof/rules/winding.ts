import { symbolOf } from '../../algebra/monomial.js';
import type { Point } from '../../algebra/terms.js';
import type { Model } from '../../problem/model.js';
import { findTurns, phasesAt } from '../../problem/winding.js';
import { spend } from '../budget.js';
import { demand, Rejection } from '../rejection.js';

/** Above 90 sqrt(2). A move of d < |z| turns z by at most asin(d / |z|), which is at most 90 d / |z| degrees. */
const DEGREES_PER_SHARE = 128;

/** Every point within `radius` times its scale of this one, in each coordinate, has true phases within their limits. */
export function checkWinding(
  { phaseLimits = [], names }: Model,
  point: Point,
  radius: number,
  scales?: ArrayLike<number>,
): void {
  if (phaseLimits.length === 0) return;
  spend(names.length + phaseLimits.length);
  const turns = findTurns(phaseLimits, phasesAt(point), (variable) => {
    const size = Math.max(Math.abs(point[symbolOf(variable)]), Math.abs(point[symbolOf(variable) + 1]));
    const reach = radius * (scales?.[variable] ?? 1);
    demand(reach >= 0 && 2 * reach < size && size < Infinity, `${names[variable]} is too near 0 to have a phase`);
    return DEGREES_PER_SHARE * (reach / size);
  });
  if (typeof turns === 'string') throw new Rejection(`the true phases cannot meet their limits, near ${turns}`);
}
