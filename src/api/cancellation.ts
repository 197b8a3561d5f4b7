import { symbolOf, variableOf } from '../algebra/monomial.js';
import type { Point } from '../algebra/terms.js';
import type { Model } from '../problem/model.js';
import { gapUnit } from '../problem/gap.js';

/** Rounding below this, relative to the objective, is within what every result allows for. */
const NOTABLE = 1e-6;

/** Expanding and evaluating round a coefficient several times. */
const ROUNDINGS = 4;

/**
 * How much rounding may change the objective near a point, or 0 if that is too little to matter. Far from the origin
 * the terms of an expanded polynomial cancel, and a proof about its coefficients says less about the one written.
 */
export function cancellationAt({ objective }: Model, point: Point, value: number): number {
  const modulusOf = (symbol: number): number => {
    const at = symbolOf(variableOf(symbol));
    return Math.hypot(point[at], point[at + 1]);
  };
  const size = objective.reduce(
    (sum, { monomial, re, im }) =>
      sum + monomial.reduce((term, symbol) => term * modulusOf(symbol), Math.hypot(re, im)),
    0,
  );
  const error = ROUNDINGS * Number.EPSILON * size;
  return error > NOTABLE * gapUnit(value) ? error : 0;
}

export const cancellationWarning = (error: number): string =>
  `The objective's terms cancel so much that rounding may change it by ${error.toPrecision(2)}, and the bounds are ` +
  'widened by that. Shift the variables so that the solution lies near 0.';
