// A quadratic program whose rows may be violated at a price, so that it always has a solution.
import { SparseLdl } from '../../linalg/ldl.js';

/** lower <= values . x <= upper, or else `price` for each unit outside. */
export interface ElasticRow {
  readonly indices: readonly number[];
  readonly values: readonly number[];
  readonly lower: number;
  readonly upper: number;
  readonly price: number;
}

/** A variable within bounds, which costs price x + curvature (x - centre)^2 / 2. */
export interface Column {
  readonly lower: number;
  readonly upper: number;
  readonly centre: number;
  readonly curvature: number;
  readonly price?: number;
}

/** A variable that enters one row only: the row's own value, or its excess on one side. */
interface Slack {
  readonly row: number;
  readonly sign: 1 | -1;
}

const MOST_ITERATIONS = 80;
const LAST_MU = 1e-8;
const TO_BOUNDARY = 0.995;
const REGULARISATION = { columns: 1e-9, rows: 1e-7 };

/** By a primal-dual interior-point method, with the slacks eliminated from its Newton system. */
export function solveElastic(given: readonly Column[], rows: readonly ElasticRow[]): Float64Array {
  const { columns, slacks, x, targets } = withSlacks(given, rows);
  const [n, m] = [given.length, rows.length];
  const sides = columns.flatMap(({ lower, upper }, at) => [
    ...(lower > -Infinity ? [{ at, sign: 1, gap: x[at] - lower, dual: 0, change: 0 }] : []),
    ...(upper < Infinity ? [{ at, sign: -1, gap: upper - x[at], dual: 0, change: 0 }] : []),
  ]);
  for (const side of sides) side.dual = columns[side.at].price ?? 1 / side.gap;
  const system = new NewtonSystem(n, rows);
  const y = new Float64Array(m);
  let centring = 0.1;
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const mean = sides.reduce((sum, { gap, dual }) => sum + gap * dual, 0) / sides.length;
    if (!(mean > LAST_MU)) break;
    const mu = centring * mean;
    const stiffness = Float64Array.from(columns, ({ curvature }) => curvature + REGULARISATION.columns);
    const force = x.map((value, j) => -(columns[j].price ?? 0) - columns[j].curvature * (value - columns[j].centre));
    for (const { at, sign, gap, dual } of sides) {
      stiffness[at] += dual / gap;
      force[at] += (sign * mu) / gap;
    }
    const [diagonal, rhs] = [new Float64Array(n + m), new Float64Array(n + m)];
    rows.forEach(({ indices, values }, i) => {
      rhs[n + i] = targets[i];
      diagonal[n + i] = -REGULARISATION.rows;
      for (let k = 0; k < indices.length; k++) {
        rhs[n + i] -= values[k] * x[indices[k]];
        force[indices[k]] -= values[k] * y[i];
      }
    });
    slacks.forEach(({ row, sign }, k) => {
      force[n + k] -= sign * y[row];
      rhs[n + row] -= sign * (x[n + k] + force[n + k] / stiffness[n + k]);
      diagonal[n + row] -= 1 / stiffness[n + k];
    });
    diagonal.set(stiffness.subarray(0, n));
    rhs.set(force.subarray(0, n));
    system.solve(diagonal, rhs);
    if (!rhs.every(Number.isFinite)) break;
    const step = force.map((pull, j) =>
      j < n ? rhs[j] : (pull - slacks[j - n].sign * rhs[n + slacks[j - n].row]) / stiffness[j],
    );

    let [primal, dual] = [1, 1];
    for (const side of sides) {
      const closing = -side.sign * step[side.at];
      side.change = (mu + side.dual * closing) / side.gap - side.dual;
      if (primal * closing > TO_BOUNDARY * side.gap) primal = (TO_BOUNDARY * side.gap) / closing;
      if (-dual * side.change > TO_BOUNDARY * side.dual) dual = (-TO_BOUNDARY * side.dual) / side.change;
    }
    for (let j = 0; j < x.length; j++) x[j] += primal * step[j];
    for (let i = 0; i < m; i++) y[i] += dual * rhs[n + i];
    for (const side of sides) {
      side.gap += primal * side.sign * step[side.at];
      side.dual += dual * side.change;
    }
    centring = Math.min(0.5, Math.max(0.02, (1 - Math.min(primal, dual)) ** 2));
  }
  return x.subarray(0, n);
}

/** Each row becomes an equation, which the start meets. */
function withSlacks(
  given: readonly Column[],
  rows: readonly ElasticRow[],
): { columns: Column[]; slacks: Slack[]; x: Float64Array; targets: number[] } {
  const [columns, slacks, start] = [[...given], [] as Slack[], given.map(({ centre }) => centre)];
  const add = (slack: Slack, value: number, bounds: Pick<Column, 'lower' | 'upper' | 'price'>): void => {
    slacks.push(slack);
    start.push(value);
    columns.push({ ...bounds, centre: 0, curvature: 0 });
  };
  const targets = rows.map(({ indices, values, lower, upper, price }, row) => {
    const value = values.reduce((sum, entry, k) => sum + entry * start[indices[k]], 0);
    const margin = Math.min(1, (upper - lower) / 4);
    const inside = Math.min(Math.max(value, lower + margin), upper - margin);
    if (margin > 0) add({ row, sign: -1 }, inside, { lower, upper });
    for (const sign of [1, -1] as const)
      add({ row, sign }, Math.max(0, sign * (inside - value)) + 1, { lower: 0, upper: Infinity, price });
    return margin > 0 ? 0 : lower;
  });
  return { columns, slacks, x: Float64Array.from(start), targets };
}

/** [D A'; A -E], for diagonals that change and an A that stays. */
class NewtonSystem {
  private readonly ldl: SparseLdl;
  private readonly first: Int32Array;
  private readonly second: Int32Array;
  private readonly entries: Float64Array;

  constructor(n: number, rows: readonly ElasticRow[]) {
    const diagonal = Array.from({ length: n + rows.length }, (_, at) => at);
    this.first = Int32Array.from(diagonal.concat(rows.flatMap(({ indices }, i) => indices.map(() => n + i))));
    this.second = Int32Array.from(diagonal.concat(rows.flatMap(({ indices }) => indices)));
    this.entries = Float64Array.from(diagonal.concat(rows.flatMap(({ values }) => values)));
    const signs = Int8Array.from(diagonal, (at) => (at < n ? 1 : -1));
    this.ldl = new SparseLdl(diagonal.length, this.first, this.second, signs);
  }

  /** In place. The pivots are static, so the solution is refined. */
  solve(diagonal: Float64Array, rhs: Float64Array): void {
    const { ldl, first, second, entries } = this;
    entries.set(diagonal);
    ldl.factor(entries, 'force');
    const original = rhs.slice();
    ldl.solve(rhs);
    for (let pass = 0; pass < 2; pass++) {
      const residual = original.slice();
      for (let k = 0; k < entries.length; k++) {
        residual[first[k]] -= entries[k] * rhs[second[k]];
        if (first[k] !== second[k]) residual[second[k]] -= entries[k] * rhs[first[k]];
      }
      ldl.solve(residual);
      for (let at = 0; at < rhs.length; at++) rhs[at] += residual[at];
    }
  }
}
