import type { Point } from '../algebra/terms.js';
import { objectiveAt, rowValue, type Model, type Row } from './model.js';

export type LimitSide = 'lower' | 'upper';

/** An inequality that a point is held at. */
export interface BindingLimit {
  readonly constraint: string;
  readonly part: Row['part'];
  readonly side: LimitSide;
  /** How fast the objective improves as the limit is loosened. It is never negative. */
  readonly multiplier: number;
  /** Of the limit, so the multiplier is per this unit. Empty for the constraint's own. */
  readonly unit: string;
}

/** As shares of a row's size. An interior-point method stops `held` from a limit, or with a small multiplier `near`. */
const SLACK = { held: 1e-6, near: 1e-3 };
/** The least size that the objective is taken to have. */
const LEAST_OBJECTIVE = 1e-3;

export const isEquation = ({ lower, upper }: Row): boolean => lower === upper;

/** The size against which a change of the objective at a point is small or large. */
export const objectiveSize = (model: Model, point: Point): number =>
  Math.max(LEAST_OBJECTIVE, Math.abs(objectiveAt(model, point)));

/**
 * For each row, the side at which it binds, if it is an inequality and does. Of a slack and its multiplier one is 0 at
 * an optimum, so between the thresholds the smaller is taken for noise. The model's units make this independent of the user's.
 */
export function bindingSides(model: Model, point: Point, multipliers: Float64Array): (LimitSide | undefined)[] {
  const objective = objectiveSize(model, point);
  return model.rows.map((row, index) => {
    if (isEquation(row)) return undefined;
    const value = rowValue(row, point);
    const lower = row.part === 'abs' && row.lower === 0 ? -Infinity : row.lower;
    const side = value - lower < row.upper - value ? 'lower' : 'upper';
    const size = Math.min(Math.max(1, Math.abs(value)), row.upper - row.lower);
    const slack = (side === 'lower' ? value - lower : row.upper - value) / size;
    const pull = ((side === 'lower' ? size : -size) * multipliers[index]) / objective;
    return slack <= SLACK.held || slack <= Math.min(SLACK.near, pull) ? side : undefined;
  });
}
