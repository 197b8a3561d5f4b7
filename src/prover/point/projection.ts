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
  const iterate = new Iterate(polyhedron, from, Math.max(1, pull / 10));
  const { step, y } = iterate;
  let centring = 0.1;
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const { gap, violation, largest } = iterate.measure();
    if (violation <= ACCURACY && gap <= 1) return { step, multipliers: y };
    if (!(largest < DIVERGED)) break;
    const mu = Math.max(centring * gap, 0.1);
    const dy = iterate.direction(mu);
    const length = iterate.longestStep(dy, mu);
    iterate.advance(dy, mu, length);
    centring = Math.min(0.5, Math.max(0.02, (1 - length) ** 2));
  }
  return { multipliers: y };
}

class Iterate {
  readonly step: Float64Array;
  readonly y: Float64Array;
  private readonly slacks: Float64Array;
  private readonly diagonal: Float64Array;
  private readonly residuals: Float64Array;

  constructor(
    private readonly polyhedron: Polyhedron,
    from: Float64Array,
    start: number,
  ) {
    const { rows, matrix, targets, equationCount } = polyhedron;
    [this.y, this.slacks, this.diagonal, this.residuals] = [0, 1, 2, 3].map(() => new Float64Array(rows.length));
    for (let i = equationCount; i < rows.length; i++) {
      this.slacks[i] = Math.max(start, -targets[i]);
      this.y[i] = (start * start) / this.slacks[i];
    }
    this.step = matrix.combine(this.y).map((value, j) => value + from[j]);
  }

  /** Sets the residuals. `largest` is of the multipliers. */
  measure(): { gap: number; violation: number; largest: number } {
    const { rows, targets, equationCount } = this.polyhedron;
    const { y, slacks, residuals } = this;
    let gap = 0;
    let violation = 0;
    let largest = 0;
    for (let i = 0; i < rows.length; i++) {
      residuals[i] = targets[i] - dot(rows[i], this.step);
      violation = Math.max(violation, i < equationCount ? Math.abs(residuals[i]) : residuals[i]);
      largest = Math.max(largest, Math.abs(y[i]));
      gap += slacks[i] * y[i];
    }
    return { gap: gap / Math.max(1, rows.length - equationCount), violation, largest };
  }

  /** The Newton step in y. It uses up the residuals. */
  direction(mu: number): Float64Array {
    const { matrix, equationCount } = this.polyhedron;
    const { y, slacks, diagonal, residuals } = this;
    for (let i = equationCount; i < y.length; i++) {
      diagonal[i] = slacks[i] / y[i];
      residuals[i] += mu / y[i];
    }
    matrix.factor(diagonal);
    return matrix.solve(residuals);
  }

  longestStep(dy: Float64Array, mu: number): number {
    let length = 1;
    for (let i = this.polyhedron.equationCount; i < dy.length; i++) {
      const fall = Math.max(-dy[i] / this.y[i], -this.slackChange(i, dy, mu) / this.slacks[i]);
      if (fall * length > TO_BOUNDARY) length = TO_BOUNDARY / fall;
    }
    return length;
  }

  advance(dy: Float64Array, mu: number, length: number): void {
    const { matrix, equationCount } = this.polyhedron;
    const { y, slacks, step } = this;
    for (let i = equationCount; i < y.length; i++) slacks[i] += length * this.slackChange(i, dy, mu);
    for (let i = 0; i < y.length; i++) y[i] += length * dy[i];
    const change = matrix.combine(dy);
    for (let j = 0; j < step.length; j++) step[j] += length * change[j];
  }

  private slackChange(i: number, dy: Float64Array, mu: number): number {
    return mu / this.y[i] - this.slacks[i] - this.diagonal[i] * dy[i];
  }
}
