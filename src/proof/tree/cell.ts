import { spend } from '../budget.js';
import { above, addUp, multiplyUp, type Interval } from '../arithmetic/interval.js';

/** At each point in question, the sum of a_k * columns[k] is at least 0, or is 0, for some a_k in [lower_k, upper_k]. */
export interface Line {
  readonly columns: readonly number[];
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  readonly isEquation: boolean;
}

/** An inferred end is taken only if it gains these shares of the range's width and of its own size. */
const LEAST_GAIN = { ofWidth: 2 ** -6, ofSize: 2 ** -30 };

/** The greatest a x, for a in [least, most] and x in [lower, upper]. */
function ceilingOf(least: number, most: number, lower: number, upper: number): number {
  if (least >= 0) return multiplyUp(upper >= 0 ? most : least, upper);
  if (most <= 0) return multiplyUp(lower <= 0 ? least : most, lower);
  return Math.max(multiplyUp(most, upper), multiplyUp(least, lower));
}

/** At least r / a for every a in [least, most], which is positive. */
function quotientUp(r: number, least: number, most: number): number {
  const divisor = r > 0 ? least : most;
  return r === 0 || divisor === 1 ? r : above(r / divisor);
}

/** One part of a tree: a range for each column. Every test is written so that NaN narrows nothing. */
export class Cell {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** If so, it holds no point, and the ranges mean nothing. */
  isEmpty = false;
  /** For each change: the column, and its ends before. */
  readonly trail: number[] = [];
  private readonly ceilings: Float64Array;

  constructor(
    ranges: readonly Interval[],
    readonly isWhole: readonly boolean[],
  ) {
    this.lower = Float64Array.from(ranges, ({ lower }) => lower);
    this.upper = Float64Array.from(ranges, ({ upper }) => upper);
    this.ceilings = new Float64Array(ranges.length);
  }

  range(column: number): Interval {
    return { lower: this.lower[column], upper: this.upper[column] };
  }

  /** Goes back to when the trail had this length, and the cell was not empty. */
  undo(length: number): void {
    const { trail } = this;
    while (trail.length > length) {
      const upper = trail.pop()!;
      const lower = trail.pop()!;
      const column = trail.pop()!;
      this.lower[column] = lower;
      this.upper[column] = upper;
    }
    this.isEmpty = false;
  }

  /** Keeps the points at which the column is in the range. */
  restrict(column: number, from: number, to: number): void {
    const oldLower = this.lower[column];
    const oldUpper = this.upper[column];
    const isWhole = this.isWhole[column];
    const lower = from > oldLower ? (isWhole ? Math.ceil(from) : from) : oldLower;
    const upper = to < oldUpper ? (isWhole ? Math.floor(to) : to) : oldUpper;
    if (lower > upper) this.isEmpty = true;
    else if (lower > oldLower || upper < oldUpper) {
      this.trail.push(column, oldLower, oldUpper);
      this.lower[column] = lower + 0;
      this.upper[column] = upper + 0;
    }
  }

  /** As `restrict`, but passes over an end that gains little. */
  narrow(column: number, from: number, to: number): void {
    const lower = this.lower[column];
    const upper = this.upper[column];
    if (this.isWhole[column] || from > upper || to < lower) return this.restrict(column, from, to);
    const width = upper - lower;
    const least = width < Infinity ? LEAST_GAIN.ofWidth * width : 0;
    const ofSize = width < Infinity ? LEAST_GAIN.ofSize : LEAST_GAIN.ofWidth;
    const raises = from - lower > Math.max(least, ofSize * Math.abs(from));
    const lowers = upper - to > Math.max(least, ofSize * Math.abs(to));
    if (raises || lowers) this.restrict(column, raises ? from : lower, lowers ? to : upper);
  }

  /**
   * Each term of a line must make up for the most that the others can be. The column `sharp` takes any gain, and with
   * `isAlone` no other is narrowed. A line names no column twice.
   */
  impose(line: Line, sharp = -1, isAlone = false): void {
    this.imposeSide(line, 1, sharp, isAlone);
    if (line.isEquation && !this.isEmpty) this.imposeSide(line, -1, sharp, isAlone);
  }

  private imposeSide(line: Line, sign: number, sharp: number, isAlone: boolean): void {
    const { ceilings, lower, upper } = this;
    const { columns } = line;
    const leasts = sign > 0 ? line.lower : line.upper;
    const mosts = sign > 0 ? line.upper : line.lower;
    spend(1 + columns.length / 4);
    let total = 0;
    let unbounded = -1;
    for (let k = 0; k < columns.length; k++) {
      ceilings[k] = ceilingOf(sign * leasts[k], sign * mosts[k], lower[columns[k]], upper[columns[k]]);
      if (ceilings[k] < Infinity) total = addUp(total, ceilings[k]);
      else if (unbounded >= 0) return;
      else unbounded = k;
    }
    if (unbounded < 0 && total < 0) this.isEmpty = true;
    for (let k = 0; k < columns.length && !this.isEmpty; k++) {
      const column = columns[k];
      if ((unbounded >= 0 && k !== unbounded) || (isAlone && column !== sharp)) continue;
      const least = sign * leasts[k];
      const most = sign * mosts[k];
      // A term that cannot fall by the line's slack gains nothing.
      if (unbounded < 0 && Math.max(most, -least) * (upper[column] - lower[column]) < total) continue;
      const rest = unbounded < 0 ? addUp(total, -ceilings[k]) : total;
      const from = least > 0 ? -quotientUp(rest, least, most) : -Infinity;
      const to = most < 0 ? quotientUp(rest, -most, -least) : Infinity;
      if (column === sharp) this.restrict(column, from, to);
      else this.narrow(column, from, to);
    }
  }
}
