import { addDown, addUp, hypotUp, multiplyUp, only, squareRoot } from '../arithmetic/interval.js';
import { demand } from '../rejection.js';
import type { Linearisation } from './ball.js';
import { reachOf } from './disc.js';
import { leastSingularValue } from './singular-value.js';

/**
 * Throws a Rejection unless the functions F have a common zero in the ball on which they were linearised.
 *
 * Let J be the centres of the slopes, s its least singular value, and d a bound on |F'(y) - J| in the ball. With J+
 * the pseudo-inverse, T(y) = J+ (J y - F(y)) has |T(y)| <= (|F(0)| + d r) / s. If that is at most r, T has a fixed
 * point by Brouwer's theorem, and there J y = J y - F(y). This is Graves's theorem (1950).
 */
export function checkZero(functions: readonly Linearisation[], radius: number, shift: number): void {
  if (functions.length === 0) return;
  const jacobian = functions.map(({ slopes }) => ({
    indices: [...slopes.keys()],
    values: Array.from(slopes.values(), ({ re }) => re),
  }));
  const room = addDown(leastSingularValue(jacobian, shift), -deviationOf(functions));
  const residual = functions.reduce((norm, { value }) => hypotUp(norm, reachOf(value)), 0);
  demand(room > 0 && residual <= -multiplyUp(-room, radius), 'its equations are not shown to have a zero in the ball');
}

/** The 2-norm of a matrix is at most the geometric mean of its largest row sum and its largest column sum. */
function deviationOf(functions: readonly Linearisation[]): number {
  const columnSums = new Map<number, number>();
  let [largestRow, largestColumn] = [0, 0];
  for (const { slopes } of functions) {
    let rowSum = 0;
    slopes.forEach(({ radius }, coordinate) => {
      const columnSum = addUp(columnSums.get(coordinate) ?? 0, radius);
      columnSums.set(coordinate, columnSum);
      largestColumn = Math.max(largestColumn, columnSum);
      rowSum = addUp(rowSum, radius);
    });
    largestRow = Math.max(largestRow, rowSum);
  }
  return squareRoot(only(multiplyUp(largestRow, largestColumn))).upper;
}
