import type { Sides } from '../algebra/relation.js';
import { fromDouble, isDouble } from '../algebra/written.js';
import type { Row } from './model.js';

type RowBounds = Pick<Row, 'lower' | 'upper' | 'writtenLower' | 'writtenUpper'>;

export const rowBounds = ({ lower, upper }: Sides): RowBounds => ({
  lower: lower.re,
  upper: upper.re,
  writtenLower: isDouble(lower) ? undefined : lower,
  writtenUpper: isDouble(upper) ? undefined : upper,
});

/** A row's bounds as written. */
export const rowSides = (row: RowBounds): Sides => ({
  lower: row.writtenLower ?? fromDouble(row.lower),
  upper: row.writtenUpper ?? fromDouble(row.upper),
});
