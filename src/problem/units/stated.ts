// From a model's units back to those that the user stated, and the reverse.
import type { Point } from '../../algebra/terms.js';
import { fromDouble, intervalOf, product, quotient } from '../../algebra/written.js';
import { bracket, type Bracket } from '../gap.js';
import { maxViolation, rowValue, type Model } from '../model.js';
import { pointIn } from './change.js';

export const statedPoint = ({ units }: Model, point: Point): Point =>
  units ? point.map((value, at) => value * units.variables[at >> 1] + (at & 1 ? 0 : units.origins[at >> 1])) : point;

export const modelPoint = ({ units }: Model, stated: Point): Point => (units ? pointIn(units, stated) : stated);

/** A value of the model's objective as one of the user's, in the user's sense. */
export const statedValue = ({ units, sense }: Model, value: number): number => sense * value * (units?.objective ?? 1);

/** A value of the objective in another unit, rounded to one side. */
export function inUnit(value: number, from: Model, unit: number, side: 'lower' | 'upper'): number {
  const own = from.units?.objective ?? 1;
  if (own === unit || !Number.isFinite(value)) return value;
  const rounded = intervalOf(quotient(product(fromDouble(value), fromDouble(own)), fromDouble(unit)))[side];
  // An infinite lower bound would say that there is no point.
  return side === 'lower' ? Math.min(rounded, Number.MAX_VALUE) : Math.max(rounded, -Number.MAX_VALUE);
}

/** A bound and the cost of a point as the user's lower and upper bound, rounded outward. */
export const statedBracket = (model: Model, bound: number, cost: number): Bracket =>
  bracket(model.sense, inUnit(bound, model, 1, 'lower'), inUnit(cost, model, 1, 'upper'));

/** How fast the user's objective rises with the bounds of a row, from that row's multiplier in the model. */
export const statedPrice = (model: Model, row: number, multiplier: number): number =>
  statedValue(model, multiplier) / (model.units?.rows[row] ?? 1);

/** `maxViolation` in the user's units. The rows are evaluated in the model's, where their terms cancel less. */
export function statedViolation(model: Model, point: Point): number {
  const { units, rows } = model;
  if (units === undefined) return maxViolation(model, point);
  const ofDomains = maxViolation({ ...model, rows: [] }, point);
  const worst = rows.reduce((most, row, index) => {
    const value = rowValue(row, point);
    return Math.max(most, (row.lower - value) * units.rows[index], (value - row.upper) * units.rows[index]);
  }, ofDomains);
  return Number.isNaN(worst) ? Infinity : worst;
}
