import { evaluateTerms, type Point } from '../algebra/terms.js';
import { rowValue, type Model, type Row } from './model.js';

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
/** A smaller multiplier, as a share of the objective's size, is the solver's own error. */
const LEAST_PRICE = 1e-5;
/** The least size that the objective is taken to have. */
const LEAST_OBJECTIVE = 1e-3;

export const isEquation = ({ lower, upper }: Row): boolean => lower === upper;

/** The objective's largest term at a point. Unlike their sum, it does not grow with the problem. */
const objectiveSize = ({ objective }: Model, point: Point): number =>
  objective.reduce(
    (most, term) => (term.monomial.length === 0 ? most : Math.max(most, Math.abs(evaluateTerms([term], point).re))),
    LEAST_OBJECTIVE,
  );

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
    const size = Math.max(1, Math.abs(value));
    const slack = side === 'lower' ? value - lower : row.upper - value;
    const pull = ((side === 'lower' ? size : -size) * multipliers[index]) / objective;
    const share = slack / Math.min(size, row.upper - row.lower);
    return share <= SLACK.held || (share <= SLACK.near && slack / size <= pull) ? side : undefined;
  });
}

/** The groups whose equations have a price at a local solution: without one of them the objective would improve. */
export function pricedGroups(model: Model, point: Point, multipliers: Float64Array): Set<string> {
  const least = LEAST_PRICE * objectiveSize(model, point);
  const isPriced = (row: Row, index: number): boolean =>
    row.group !== undefined && isEquation(row) && !row.localOnly && Math.abs(multipliers[index]) > least;
  return new Set(model.rows.filter(isPriced).map(({ group }) => group!));
}
