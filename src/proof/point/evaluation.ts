import { evaluateTerms } from '../../algebra/terms.js';
import { difference, intervalOf, partOf, type Written } from '../../algebra/written.js';
import { leastEigenvalue, mapEntries } from '../../problem/matrix.js';
import type { Model, Row } from '../../problem/model.js';
import { magnitude, type Interval } from '../arithmetic/interval.js';
import { valuesOf, type ExactPoint } from './centre.js';
import { limitOf, sidesOf } from './sides.js';
import { excessOf, valueAt } from './substitution.js';

export interface Evaluation {
  /** Holds the model's objective. */
  readonly objective: Interval;
  /** By row: how far its value lies outside its bounds, and the sum of the moduli of its terms. */
  readonly rows: readonly { readonly violation: number; readonly size: number }[];
}

/** Sums in fractions and rounds afterwards, so that no cancellation hides a violation. */
export function evaluateExactly(model: Model, at: ExactPoint): Evaluation {
  const values = valuesOf(at, model.kinds);
  const rows = model.rows.map((row) => ({
    violation: violationOf(row, values, model),
    size: row.body.reduce((total, term) => {
      const { re, im } = evaluateTerms([term], at.point);
      return total + (row.part === 'abs' ? Math.hypot(re, im) : Math.abs(row.part === 're' ? re : im));
    }, 0),
  }));
  return { objective: intervalOf(valueAt(model.objective, values)), rows };
}

/** With radii, the most that it can be. For a matrix it is found in doubles, from the rounded entries. */
function violationOf(row: Row, values: readonly Written[], { kinds }: Model): number {
  if (row.matrix !== undefined) {
    const least = leastEigenvalue(mapEntries(row.matrix, (entry) => valueAt(entry, values)));
    return Number.isNaN(least) ? Infinity : Math.max(0, -least);
  }
  const value = valueAt(row.body, values);
  const shortfalls = sidesOf(row).map((side) => {
    const [limit, sign] = [limitOf(row, side), side === 'lower' ? (1 as const) : (-1 as const)];
    if (row.part !== 'abs') {
      const { lower, upper } = intervalOf(difference(partOf(value, row.part), limit));
      return sign === 1 ? -lower : upper;
    }
    const modulus = Math.hypot(magnitude(intervalOf(value, 're')), magnitude(intervalOf(value, 'im')));
    if (limit.re <= 0) return sign * (limit.re - modulus);
    const squares = excessOf({ row, sign, limit }, (variable) => values[variable], kinds).terms;
    return -intervalOf(valueAt(squares, values)).lower / (modulus + limit.re);
  });
  const violation = Math.max(0, ...shortfalls);
  return Number.isNaN(violation) ? Infinity : violation;
}
