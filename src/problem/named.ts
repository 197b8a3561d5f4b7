import { symbolOf } from '../algebra/monomial.js';
import { toComplexValue, type Values } from '../algebra/polynomial.js';
import { fillQuotient } from '../algebra/quotient.js';
import type { Point } from '../algebra/terms.js';
import { bindingSides, isEquation, type BindingLimit } from './binding.js';
import type { Model } from './model.js';
import { modelPoint, statedPoint, statedPrice } from './units/stated.js';
import type { NamedPoint, NamedSolution } from './view.js';

/** The variables that the user wrote: all but those of quotients. */
export function statedVariables({ names, quotients = [] }: Model): number[] {
  const auxiliary = new Set(quotients.map(({ variable }) => variable));
  return [...names.keys()].filter((variable) => !auxiliary.has(variable));
}

/** Gives each quotient its value, in a point in the user's units. Where one has none, its rows fail. */
export function completeQuotients({ quotients = [] }: Model, point: Point): Point {
  for (const quotient of quotients) fillQuotient(quotient, point);
  return point;
}

/** A named point is always in the user's units, and of the user's variables. */
export function namePoint(model: Model, inModel: Point): NamedPoint {
  const point = statedPoint(model, inModel);
  return Object.fromEntries(
    statedVariables(model).map((variable) => {
      const [name, re] = [model.names[variable], point[symbolOf(variable)]];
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
  return modelPoint(model, completeQuotients(model, point));
}

/** `multipliers` has one entry a row: how fast the model's objective rises with that row's bounds. */
export function nameSolution(model: Model, point: Point, multipliers: Float64Array): NamedSolution {
  const sides = bindingSides(model, point, multipliers);
  const prices = { re: new Map<string, number>(), im: new Map<string, number>(), abs: new Map<string, number>() };
  const binding: BindingLimit[] = [];
  model.rows.forEach((row, index) => {
    const [{ name, part }, side] = [row, sides[index]];
    if (side === undefined && !isEquation(row)) return;
    const price = statedPrice(model, index, multipliers[index]);
    prices[part].set(name, price);
    // A row for the local solver alone is no limit of the problem.
    if (side === undefined || row.localOnly) return;
    const multiplier = Math.max(0, model.sense * (side === 'lower' ? price : -price));
    binding.push({ constraint: name, part, side, multiplier, unit: '' });
  });
  return { point: namePoint(model, point), binding, price: (constraint, part) => prices[part].get(constraint) ?? 0 };
}
