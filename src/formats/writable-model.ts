import { halfUlp } from '../algebra/rounding.js';
import { mapCoefficients } from '../algebra/written-terms.js';
import { difference, fromDecimal, fromDouble, fromParts, radiusOf, type Written } from '../algebra/written.js';
import { mapEntries } from '../problem/matrix.js';
import type { Model } from '../problem/model.js';
import { rowBounds, rowSides } from '../problem/row-bounds.js';

const ROUNDED_COMMENT =
  '# Some numbers have no exact form here and are rounded: this problem differs slightly from the original.';

/** The shortest decimal of a double if that is surely within the radius, or else the double. */
function decimalWithin(double: number, radius: number): Written {
  const decimal = fromDecimal(`${double}`);
  const isWithin = radius >= halfUlp(double) || 2 * Math.abs(difference(decimal, fromDouble(double)).re) < radius;
  return isWithin ? decimal : fromDouble(double);
}

/**
 * A model whose numbers a format can all write, and the comment that the file needs if any has changed. No format can
 * write a radius, and `canWrite` may refuse other numbers.
 */
export function writableModel(
  model: Model,
  canWrite: (value: Written) => boolean = () => true,
): { model: Model; comments: string[] } {
  let isChanged = false;
  const settle = (value: Written): Written => {
    if (value.radius === undefined && canWrite(value)) return value;
    isChanged = true;
    const radius = radiusOf(value);
    return fromParts(decimalWithin(value.re, radius.re), decimalWithin(value.im, radius.im));
  };
  const objective = mapCoefficients(model.objective, settle);
  const rows = model.rows.map((row) => {
    const { lower, upper } = rowSides(row);
    const bounds = rowBounds({ lower: settle(lower), upper: settle(upper) });
    if (row.matrix) return { ...row, matrix: mapEntries(row.matrix, (entry) => mapCoefficients(entry, settle)) };
    return { ...row, body: mapCoefficients(row.body, settle), ...bounds };
  });
  const quotients = model.quotients?.map((quotient) => ({
    ...quotient,
    numerator: mapCoefficients(quotient.numerator, settle),
    denominator: mapCoefficients(quotient.denominator, settle),
  }));
  return { model: { ...model, objective, rows, quotients }, comments: isChanged ? [ROUNDED_COMMENT] : [] };
}
