import { fromDouble, isExact, partOf, radiusOf, rationalOf, type Written } from '../../algebra/written.js';
import { addRationals, type Rational } from '../../algebra/rational.js';
import type { PolynomialMatrix } from '../../problem/matrix.js';
import { addUp } from '../arithmetic/interval.js';
import { isSemidefinite } from '../arithmetic/semidefinite.js';
import type { Ball } from './ball.js';
import { valueAt } from './substitution.js';

/**
 * Whether a matrix is PSD throughout a ball. If it is within e_ij of C there, it exceeds C - diag(sum_j e_ij) by a
 * diagonally dominant matrix. So it is enough that this one is PSD, which is decided exactly.
 */
export function holdsInBall(matrix: PolynomialMatrix, ball: Ball): boolean {
  const errors = matrix.map(() => 0);
  const centre = matrix.map((row, i) =>
    row.slice(i).map((entry, offset): Written => {
      const parts = offset === 0 ? (['re'] as const) : (['re', 'im'] as const);
      const exact = valueAt(entry, ball.centre);
      const value = offset === 0 ? partOf(exact, 're') : exact;
      let error = parts.reduce((sum, part) => plus(sum, ball.variationOf(ball.linearise(entry, part).slopes)), 0);
      if (error === 0 && isExact(value)) return value;
      error = parts.reduce((sum, part) => plus(sum, radiusOf(value)[part]), error);
      for (const at of new Set([i, i + offset])) errors[at] = plus(errors[at], error);
      return fromDouble(value.re, value.im);
    }),
  );
  if (!errors.every(Number.isFinite) || !centre.flat().every(isExact)) return false;
  const lowered = (value: Written, by: number): Rational =>
    addRationals(rationalOf(value), rationalOf(fromDouble(-by)));
  return isSemidefinite(centre.map(([first, ...rest], i) => [lowered(first, errors[i]), ...rest.map(rationalOf)]));
}

/** Rounded up, unless nothing is added. */
const plus = (a: number, b: number): number => (b === 0 ? a : addUp(a, b));
