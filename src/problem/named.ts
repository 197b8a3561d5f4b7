import { symbolOf } from '../algebra/monomial.js';
import { toComplexValue, type Values } from '../algebra/polynomial.js';
import type { Point } from '../algebra/terms.js';
import type { Model } from './model.js';
import { modelPoint, statedPoint, statedPrice } from './units/stated.js';
import type { NamedPoint, NamedSolution } from './view.js';

/** A named point is always in the user's units. */
export function namePoint(model: Model, inModel: Point): NamedPoint {
  const point = statedPoint(model, inModel);
  return Object.fromEntries(
    model.names.map((name, variable) => {
      const re = point[symbolOf(variable)];
      return [name, model.kinds[variable] === 'complex' ? { re, im: point[symbolOf(variable) + 1] } : re];
    }),
  );
}

/** The reverse of `namePoint`, with NaN for a variable that has no value. */
export function numberPoint(model: Model, values: Values): Point {
  const point = new Float64Array(2 * model.names.length).fill(NaN);
  model.names.forEach((name, variable) => {
    if (!Object.hasOwn(values, name)) return;
    const { re, im } = toComplexValue(values[name]);
    point.set([re, im], symbolOf(variable));
  });
  return modelPoint(model, point);
}

/** `multipliers` has one entry a row: how fast the model's objective rises with that row's bounds. */
export function nameSolution(model: Model, point: Point, multipliers: Float64Array): NamedSolution {
  const prices = new Map(
    model.rows.map((row, index) => [`${row.part} ${row.name}`, statedPrice(model, index, multipliers[index])]),
  );
  return { point: namePoint(model, point), price: (constraint, part) => prices.get(`${part} ${constraint}`) ?? 0 };
}
