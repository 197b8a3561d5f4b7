import type { SparseVector } from '../../proof/point/singular-value.js';
import { dot, type NormalMatrix } from './normal-matrix.js';

const MOST_ITERATIONS = 50;
/** Of the largest violation: what may remain of it. */
const ACCURACY = 1e-3;
const TO_BOUNDARY = 0.995;
/** Multipliers beyond this, in units of the violation, show that the inequalities leave no room. */
const DIVERGED = 1e13;

/** rows[i] d = targets[i] for the first `equationCount` rows, and >= for the others. */
export interface Polyhedron {
  readonly rows: readonly SparseVector[];
  readonly matrix: NormalMatrix;
  readonly targets: Float64Array;
  readonly equationCount: number;
}

/**
 * The point of the polyhedron that is about nearest to `from`, in units in which 0 violates it by 1, by a primal-dual
 * interior-point method on d = from + A' y. Without a point, the largest multipliers are those of the rows at fault.
 */
export function project(
  polyhedron: Polyhedron,
  from: Float64Array,
  pull: number,
): { step?: Float64Array; multipliers: Float64Array } {
  const { rows, matrix, targets, equationCount } = polyhedron;
  const [y, slacks, diagonal, rhs] = [0, 1, 2, 3].map(() => new Float64Array(rows.length));
  const start = Math.max(1, pull / 10);
  for (let i = equationCount; i < rows.length; i++) {
    slacks[i] = Math.max(start, -targets[i]);
    y[i] = (start * start) / slacks[i];
  }
  const step = matrix.combine(y).map((value, j) => value + from[j]);
  let centring = 0.1;
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    let [gap, violation, largest] = [0, 0, 0];
    for (let i = 0; i < rows.length; i++) {
      rhs[i] = targets[i] - dot(rows[i], step);
      violation = Math.max(violation, i < equationCount ? Math.abs(rhs[i]) : rhs[i]);
      largest = Math.max(largest, Math.abs(y[i]));
      gap += (slacks[i] * y[i]) / Math.max(1, rows.length - equationCount);
    }
    if (violation <= ACCURACY && gap <= 1) return { step, multipliers: y };
    if (!(largest < DIVERGED)) break;

    const mu = Math.max(centring * gap, 0.1);
    for (let i = equationCount; i < rows.length; i++) {
      diagonal[i] = slacks[i] / y[i];
      rhs[i] += mu / y[i];
    }
    matrix.factor(diagonal);
    const dy = matrix.solve(rhs);
    const slackChange = (i: number): number => mu / y[i] - slacks[i] - diagonal[i] * dy[i];
    let length = 1;
    for (let i = equationCount; i < rows.length; i++) {
      const fall = Math.max(-dy[i] / y[i], -slackChange(i) / slacks[i]);
      if (fall * length > TO_BOUNDARY) length = TO_BOUNDARY / fall;
    }
    for (let i = 0; i < rows.length; i++) {
      if (i >= equationCount) slacks[i] += length * slackChange(i);
      y[i] += length * dy[i];
    }
    const change = matrix.combine(dy);
    for (let j = 0; j < step.length; j++) step[j] += length * change[j];
    centring = Math.min(0.5, Math.max(0.02, (1 - length) ** 2));
  }
  return { multipliers: y };
}
