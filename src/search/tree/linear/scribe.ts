import type { Box } from '../../../problem/model.js';
import type { Premises } from '../../../proof/premises.js';
import type { Cell, Line } from '../../../proof/tree/cell.js';
import { Columns, OBJECTIVE } from '../../../proof/tree/columns.js';
import { imposeProduct } from '../../../proof/tree/product.js';
import { Rows, type TreeRow } from '../../../proof/tree/rows.js';
import { MOVE } from '../../../proof/tree/walk.js';
import type { Lifting, Product } from './lifting.js';

/** A row's place, its weight, and how far the row's value can move in the cell. */
export interface Share {
  readonly place: number;
  readonly weight: number;
  readonly reach: number;
}

const POWERS_OF_TEN = Array.from({ length: 23 }, (_, k) => Number(`1e${k}`));

/** The nearest multiple of a power of ten that is at most `unit`. It is written in few digits. */
function shortened(value: number, unit: number): number {
  const places = -Math.floor(Math.log10(unit));
  const power = POWERS_OF_TEN[Math.abs(places)];
  if (power === undefined) return value;
  return places >= 0 ? Math.round(value * power) / power : Math.round(value / power) * power;
}

/**
 * Makes the moves of a tree with the checker's own code, and writes down those that change the cell. So the search
 * knows nothing that the checker will not find again.
 */
export class Scribe {
  readonly cell: Cell;
  readonly table: TreeRow[] = [];
  /** Where moves are written. */
  moves: number[] = [];
  private readonly places = new Map<string, number>();

  private constructor(
    readonly columns: Columns,
    private readonly rows: Rows,
  ) {
    this.cell = columns.root();
  }

  /** Starts with the lifting's facts as its rows, and the whole box as its cell. */
  static of(lifting: Lifting, premises: Premises, { lower, upper }: Box): Scribe {
    const columns = new Columns(lifting, premises, (variable) => ({ lower: lower[variable], upper: upper[variable] }));
    const scribe = new Scribe(columns, new Rows(columns, (id) => premises.fact(id)));
    for (const row of lifting.facts) scribe.add(row);
    return scribe;
  }

  /** The least objective in the cell. */
  get bound(): number {
    return this.cell.isEmpty ? Infinity : this.cell.lower[OBJECTIVE];
  }

  private add(row: TreeRow): number {
    this.table.push(row);
    return this.rows.add(row);
  }

  /** Adds the row unless it has been placed before. */
  place(row: TreeRow): number {
    const key = row.join();
    if (!this.places.has(key)) this.places.set(key, this.add(row));
    return this.places.get(key)!;
  }

  line(place: number): Line {
    return this.rows.line(place);
  }

  cap(value: number): void {
    if (!(value < this.cell.upper[OBJECTIVE])) return;
    this.cell.restrict(OBJECTIVE, -Infinity, value);
    this.moves.push(MOVE.cap, value);
  }

  imposeRow(place: number): void {
    const mark = this.cell.trail.length;
    this.cell.impose(this.rows.line(place));
    if (this.hasChanged(mark)) this.moves.push(MOVE.row, place);
  }

  imposeProduct({ a, b, column }: Product): void {
    const mark = this.cell.trail.length;
    imposeProduct(this.cell, a, b, column);
    if (this.hasChanged(mark)) this.moves.push(MOVE.product, a, b);
  }

  /** A `bound` or `combine` move, with its weights rounded so that the sum loses about `loss`. */
  sumOf(move: number, shares: readonly Share[], loss: number): number[] {
    const numbers = [move, 0];
    for (const { place, weight, reach } of shares) {
      const short = shortened(weight, loss / (shares.length * reach));
      if (short !== 0) numbers.push(place, short);
    }
    numbers[1] = numbers.length / 2 - 1;
    return numbers;
  }

  /** Makes such a move, and leaves it to the caller to write it down or undo it. */
  try(sum: readonly number[]): void {
    this.cell.impose(this.rows.combine(sum, 2, sum[1], this.cell), OBJECTIVE, sum[0] === MOVE.bound);
  }

  write(move: readonly number[]): void {
    for (const number of move) this.moves.push(number);
  }

  /** Each column that has been narrowed since the trail had this length, and its two ends. */
  changesSince(mark: number): number[] {
    const { trail, lower, upper } = this.cell;
    const [changed, changes] = [new Set<number>(), [] as number[]];
    for (let at = mark; at < trail.length; at += 3) changed.add(trail[at]);
    for (const column of changed) changes.push(column, lower[column], upper[column]);
    return changes;
  }

  private hasChanged(mark: number): boolean {
    return this.cell.isEmpty || this.cell.trail.length > mark;
  }
}
