import { variablesOf } from '../../algebra/terms.js';
import type { Model } from '../../problem/model.js';

/** Each neighbourhood has this many times the variables of the last, or all. */
const GROWTH = 2;

/** The variables of some rows, by their distance in rows from a few suspects. */
export class Neighbourhoods {
  readonly farthestFirst: readonly number[];
  private readonly variables: ReadonlyMap<number, readonly number[]>;
  /** The last ring has the variables that are not connected to a suspect. */
  private readonly rings: number[][];

  constructor(
    model: Model,
    private readonly rows: readonly number[],
    private readonly suspects: readonly number[],
  ) {
    this.variables = new Map(rows.map((row) => [row, variablesOf(model.rows[row].body)]));
    const rowsOf = new Map<number, number[]>();
    for (const [row, variables] of this.variables)
      for (const variable of variables) if (!rowsOf.get(variable)?.push(row)) rowsOf.set(variable, [row]);
    const unseen = new Set(rowsOf.keys());
    const ringOf = (reached: readonly number[]): number[] =>
      [...new Set(reached)].flatMap((row) => this.variablesOf(row)).filter((variable) => unseen.delete(variable));
    this.rings = [];
    for (let ring = ringOf(suspects); ring.length > 0; ring = ringOf(ring.flatMap((variable) => rowsOf.get(variable)!)))
      this.rings.push(ring);
    this.rings.push([...unseen]);
    this.farthestFirst = this.rings.flat().reverse();
  }

  variablesOf(row: number): readonly number[] {
    return this.variables.get(row) ?? [];
  }

  /** The rows within ever more variables. */
  *growing(mostVariables: number): Generator<number[]> {
    const near = new Set<number>();
    let last = -1;
    for (const ring of this.rings) {
      for (const variable of ring) near.add(variable);
      if (near.size > mostVariables) return;
      if (near.size === last || near.size < Math.min(GROWTH * last, this.farthestFirst.length)) continue;
      last = near.size;
      yield this.rows.filter((row) => this.variablesOf(row).every((variable) => near.has(variable)));
    }
  }

  /** By their farthest variable, with the suspects last. */
  sortFarthestFirst(rows: readonly number[]): number[] {
    const ranks = new Map(this.farthestFirst.map((variable, rank) => [variable, rank]));
    const suspects = new Set(this.suspects);
    const rankOf = (row: number): number =>
      suspects.has(row)
        ? ranks.size
        : this.variablesOf(row).reduce((least, v) => Math.min(least, ranks.get(v)!), ranks.size);
    return rows.toSorted((a, b) => rankOf(a) - rankOf(b));
  }
}
