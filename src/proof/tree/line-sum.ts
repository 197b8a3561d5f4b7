import { addDown, addUp, multiplyUp } from '../arithmetic/interval.js';
import { spend } from '../budget.js';
import type { Line } from './cell.js';
import { UNIT } from './columns.js';

/** A weighted sum of lines in the making, rounded outward. */
export class LineSum {
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;
  private readonly isUsed: Uint8Array;
  private columns: number[] = [];

  constructor(count: number) {
    this.lower = new Float64Array(count);
    this.upper = new Float64Array(count);
    this.isUsed = new Uint8Array(count);
  }

  /** Adds weight * [least, most] * column. */
  add(column: number, weight: number, least: number, most: number): void {
    if (this.isUsed[column] === 0) {
      this.isUsed[column] = 1;
      this.lower[column] = this.upper[column] = 0;
      this.columns.push(column);
    }
    this.lower[column] = addDown(this.lower[column], -multiplyUp(-weight, weight > 0 ? least : most));
    this.upper[column] = addUp(this.upper[column], multiplyUp(weight, weight > 0 ? most : least));
  }

  /** Adds weight * line, with its k-th term in the column `targets[k]`. */
  addLine({ columns, lower, upper }: Line, weight: number, targets = columns): void {
    spend(columns.length / 3);
    for (let k = 0; k < columns.length; k++) this.add(targets[k], weight, lower[k], upper[k]);
  }

  /** Adds weight * factor * line. */
  addScaledLine({ columns, lower, upper }: Line, weight: number, factor: number): void {
    spend(columns.length / 2);
    for (let k = 0; k < columns.length; k++) {
      const least = -multiplyUp(-factor, factor > 0 ? lower[k] : upper[k]);
      this.add(columns[k], weight, least, multiplyUp(factor, factor > 0 ? upper[k] : lower[k]));
    }
  }

  /** Adds weight * (a - p) (b - q), where `product` is the column of a b. */
  addProduct(weight: number, a: number, p: number, b: number, q: number, product: number): void {
    spend(2);
    this.add(product, weight, 1, 1);
    this.add(a, weight, -q, -q);
    this.add(b, weight, -p, -p);
    this.add(UNIT, weight, -multiplyUp(-p, q), multiplyUp(p, q));
  }

  /** The sum so far, as an inequality. The next one starts from nothing. */
  take(): Line {
    const { columns } = this;
    const lower: number[] = [];
    const upper: number[] = [];
    for (const column of columns) {
      this.isUsed[column] = 0;
      lower.push(this.lower[column]);
      upper.push(this.upper[column]);
    }
    this.columns = [];
    return { columns, lower, upper, isEquation: false };
  }
}
