import type { Spectrum } from '../../linalg/spectrum.js';
import type { Entries } from './lifting.js';

const OVER_RELAXATION = 1.6;
const SWEEPS = 2;

/** The penalty moves toward a share of the dual matrix's norm over the primal one's. A low one favours the bound. */
const PENALTY_SHARE = 0.3;
const PENALTY_PACE = 0.5;

/** A function of the moment matrix that is 0, or at least 0. `values` have been divided by `norm`. */
export interface Row {
  readonly positions: Int32Array;
  readonly values: Float64Array;
  /** The row as a symmetric matrix of norm 1, at the same positions. */
  readonly direction: Float64Array;
  readonly norm: number;
  readonly isEquation: boolean;
  multiplier: number;
}

/** The corner of the moment matrix is 1, so its entry is a row's constant. Undefined if that is all. */
export function rowOf(entries: Entries, size: number, isEquation = false): Row | undefined {
  const positions = Int32Array.from([0, ...[...entries.keys()].filter((at) => at > 0 && entries.get(at) !== 0)]);
  const given = Float64Array.from(positions, (at) => entries.get(at) ?? 0);
  const matrix = given.map((value, k) => (k === 0 ? 0 : positions[k] % (size + 1) === 0 ? value : value / 2));
  const norm = Math.sqrt(matrix.reduce((sum, value, k) => sum + value * given[k], 0));
  if (!(norm > 0)) return undefined;
  const [values, direction] = [given, matrix].map((part) => part.map((value) => value / norm));
  return { positions, values, direction, norm, isEquation, multiplier: 0 };
}

/**
 * The alternating direction method, between the semidefinite cone and the rows (Oliveira, Wolkowicz and Xu, 2018). It
 * projects onto the rows by Hildreth's method, resumed from the last multipliers, so rows come and go at no cost.
 */
export class Splitting {
  rows: readonly Row[] = [];
  penalty: number;
  /** What the cone's projection took away: the dual matrix over minus the penalty. */
  private readonly excess: Float64Array;
  private readonly trial: Float64Array;

  /** `cost` and `moments` are whole symmetric matrices. */
  constructor(
    private readonly spectrum: Spectrum,
    private readonly size: number,
    readonly cost: Float64Array,
    readonly moments: Float64Array,
  ) {
    this.excess = new Float64Array(size ** 2);
    this.trial = new Float64Array(size ** 2);
    this.penalty = Math.sqrt(squaredNorm(cost)) / size || 1;
  }

  /** Starts from the multipliers that the rows have. */
  resume(penalty: number): void {
    this.penalty = penalty;
    const slack = this.dualMatrix();
    this.spectrum.keepPositivePart(slack);
    slack.forEach((value, at) => (this.excess[at] = -value / penalty));
  }

  step(): void {
    const { size, cost, moments, excess, trial, penalty } = this;
    for (let at = 0; at < trial.length; at++) trial[at] = moments[at] - excess[at] - cost[at] / penalty;
    trial[0] = 1;
    for (const row of this.rows) if (row.multiplier !== 0) move(trial, row, row.multiplier / penalty);
    for (let sweep = 0; sweep < SWEEPS; sweep++) this.sweep();
    for (let i = 0; i < size; i++) {
      for (let j = i, at = i * size + i; j < size; j++, at++) {
        const sum = OVER_RELAXATION * trial[at] + (1 - OVER_RELAXATION) * moments[at] + excess[at];
        moments[at] = moments[j * size + i] = excess[at] = excess[j * size + i] = sum;
      }
    }
    this.spectrum.keepPositivePart(moments);
    for (let at = 0; at < excess.length; at++) excess[at] -= moments[at];
  }

  balance(): void {
    const { size, excess } = this;
    const projected = excess.map((value) => -value);
    this.spectrum.keepPositivePart(projected);
    const ratio = PENALTY_SHARE * Math.sqrt(squaredNorm(projected) / Math.max(size, squaredNorm(this.moments)));
    const change = Math.min(2, Math.max(0.5, ratio ** PENALTY_PACE));
    this.penalty *= change;
    for (let at = 0; at < excess.length; at++) excess[at] /= change;
  }

  /** The cost less the rows times their multipliers, and less `value` in the corner. */
  dualMatrix(value = this.dualValue()): Float64Array {
    const { size } = this;
    const matrix = this.cost.slice();
    for (const row of this.rows) move(matrix, row, -row.multiplier);
    matrix[0] = this.dualConstant() - value;
    for (let i = 0; i < size; i++) for (let j = 0; j < i; j++) matrix[i * size + j] = matrix[j * size + i];
    return matrix;
  }

  /** An estimate of the optimum, from the multipliers. It is a bound if the dual matrix is semidefinite. */
  dualValue(): number {
    return this.dualConstant() + this.penalty * (this.excess[0] + this.moments[0] - 1);
  }

  primalValue(): number {
    return this.cost.reduce((sum, cost, at) => sum + cost * (at === 0 ? 1 : this.moments[at]), 0);
  }

  private dualConstant(): number {
    return this.rows.reduce((sum, { multiplier, values }) => sum - multiplier * values[0], this.cost[0]);
  }

  private sweep(): void {
    const { trial, penalty } = this;
    for (const row of this.rows) {
      const { positions, values } = row;
      let value = 0;
      for (let k = 0; k < positions.length; k++) value += values[k] * trial[positions[k]];
      const change = row.isEquation ? -penalty * value : Math.max(-row.multiplier, -penalty * value);
      if (change === 0) continue;
      row.multiplier += change;
      move(trial, row, change / penalty);
    }
  }
}

function move(matrix: Float64Array, { positions, direction }: Row, length: number): void {
  for (let k = 1; k < positions.length; k++) matrix[positions[k]] += length * direction[k];
}

const squaredNorm = (matrix: Float64Array): number => matrix.reduce((sum, value) => sum + value * value, 0);
