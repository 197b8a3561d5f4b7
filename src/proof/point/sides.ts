import { fromDouble, type Written } from '../../algebra/written.js';
import { premiseOf, type FactId } from '../../problem/fact.js';
import type { Model, Row } from '../../problem/model.js';
import { demand } from '../rejection.js';

/**
 * One bound of a row. Its excess is sign * (value - limit), with both squared for a modulus, and a point obeys it if
 * that is not negative.
 */
export interface RowSide {
  readonly row: Row;
  readonly sign: 1 | -1;
  readonly limit: Written;
}

export const limitOf = (row: Row, side: 'lower' | 'upper'): Written =>
  (side === 'lower' ? row.writtenLower : row.writtenUpper) ?? fromDouble(row[side]);

/** The sides that can exclude a point. */
export function sidesOf(row: Row): ('lower' | 'upper')[] {
  const { re, exact, radius } = limitOf(row, 'lower');
  const isNotPositive = exact === undefined ? re <= -(radius?.re ?? 0) : exact.re <= 0n;
  const sides: ('lower' | 'upper')[] =
    row.lower === -Infinity || (row.part === 'abs' && isNotPositive) ? [] : ['lower'];
  if (row.upper !== Infinity) sides.push('upper');
  return sides;
}

/** Rows for points alone are among those that may be cited. */
export function sideOf(model: Model, id: FactId): RowSide {
  const { row: index, side } = premiseOf(id);
  const row = Number.isInteger(id) && id < 0 ? model.rows[index] : undefined;
  demand(row !== undefined, 'a constraint does not exist');
  demand((side === 'lower' || side === 'upper') && Number.isFinite(row[side]), 'a cited side is no finite bound');
  return { row, sign: side === 'lower' ? 1 : -1, limit: limitOf(row, side) };
}
