import type { FactId } from '../../problem/fact.js';
import { exact } from '../arithmetic/dyadic.js';
import { RealPolynomial } from '../arithmetic/exact-polynomial.js';
import { occupy } from '../budget.js';
import type { ExactFact } from '../premises.js';
import { demand } from '../rejection.js';
import type { Cell, Line } from './cell.js';
import type { Columns } from './columns.js';
import { LineSum } from './line-sum.js';

/** 1 stands for the factor column - lower end, and -1 for upper end - column. The ends are those of the cell at hand. */
export type End = 1 | -1;

/**
 * Something linear in the columns that is not negative, or is 0.
 * - `fact`: a fact, or with null the equation 0 = 0. Each [column, weight] adds the weight times that column less what
 *   it stands for.
 * - `corner`: the product of two ends (McCormick 1976).
 * - `tangent`: (column - at)^2.
 * - `chord`: (column - at) (column - at - 1), for a whole column and a whole number.
 * - `multiple`: an earlier equation times a column.
 * - `scaled`: an earlier `fact` times an end (Sherali and Adams 1990).
 */
export type TreeRow =
  | readonly [kind: 'fact', fact: FactId | null, through: readonly (readonly [column: number, weight: number])[]]
  | readonly [kind: 'corner', a: number, endOfA: End, b: number, endOfB: End]
  | readonly [kind: 'tangent' | 'chord', column: number, at: number]
  | readonly [kind: 'multiple', row: number, column: number]
  | readonly [kind: 'scaled', row: number, column: number, end: End];

interface Prepared {
  readonly isEquation: boolean;
  /** Of a `fact`. */
  readonly line?: Line;
  addTo(sum: LineSum, weight: number, cell: Cell): void;
}

const endOf = (cell: Cell, column: number, end: End): number => (end > 0 ? cell.lower[column] : cell.upper[column]);

/** The rows of a tree, by their places in its list. */
export class Rows {
  private readonly prepared: Prepared[] = [];
  private readonly sum: LineSum;

  constructor(
    private readonly columns: Columns,
    private readonly fact: (id: FactId) => ExactFact,
  ) {
    this.sum = new LineSum(columns.count);
  }

  /** Returns the row's place. Throws a Rejection if it need not hold. */
  add(row: TreeRow): number {
    occupy(200);
    return this.prepared.push(this.prepare(row)) - 1;
  }

  line(place: number): Line {
    const line = this.prepared[place]?.line;
    demand(line !== undefined, 'a row is cited as a fact, and is none');
    return line;
  }

  /** The sum that `count` pairs of a place and a weight give, from `start` on in `numbers`. */
  combine(numbers: readonly number[], start: number, count: number, cell: Cell): Line {
    for (let at = start; at < start + 2 * count; at += 2) {
      const [row, weight] = [this.prepared[numbers[at]], numbers[at + 1]];
      demand(row !== undefined, 'a row does not exist');
      demand(Number.isFinite(weight) && (weight >= 0 || row.isEquation), 'an inequality has a negative weight');
      row.addTo(this.sum, weight, cell);
    }
    return this.sum.take();
  }

  private prepare(row: TreeRow): Prepared {
    if (row[0] === 'fact') return this.prepareFact(row[1], row[2]);
    if (row[0] === 'corner') return this.prepareCorner(row[1], row[2], row[3], row[4]);
    if (row[0] === 'multiple') return this.prepareMultiple(row[1], row[2]);
    if (row[0] === 'scaled') return this.prepareScaled(row[1], row[2], row[3]);
    const [kind, column, at] = row;
    const square = this.columns.times(column, column);
    const next = kind === 'tangent' ? at : at + 1;
    demand(Number.isFinite(at), 'a tangent has no place');
    if (kind !== 'tangent')
      demand(this.columns.isWhole[column] && [at, next].every(Number.isSafeInteger), 'a chord is not on whole numbers');
    return { isEquation: false, addTo: (sum, weight) => sum.addProduct(weight, column, at, column, next, square) };
  }

  private prepareFact(id: FactId | null, through: readonly (readonly [number, number])[]): Prepared {
    const fact = id === null ? undefined : this.fact(id);
    const stated = new Map(through);
    const rest = new RealPolynomial();
    if (fact !== undefined) rest.addAll(fact.polynomial);
    stated.forEach((weight, column) => rest.addAll(this.columns.polynomial(column), exact(-weight)));
    const line = this.columns.lineOf(rest, stated, fact?.kind !== 'inequality');
    return { line, isEquation: line.isEquation, addTo: (sum, weight) => sum.addLine(line, weight) };
  }

  private prepareCorner(a: number, endOfA: End, b: number, endOfB: End): Prepared {
    const product = this.columns.times(a, b);
    const sign = endOfA > 0 === endOfB > 0 ? 1 : -1;
    return {
      isEquation: false,
      addTo(sum, weight, cell) {
        const [p, q] = [endOf(cell, a, endOfA), endOf(cell, b, endOfB)];
        if (Number.isFinite(p) && Number.isFinite(q)) sum.addProduct(sign * weight, a, p, b, q, product);
      },
    };
  }

  private prepareMultiple(place: number, column: number): Prepared {
    const line = this.line(place);
    demand(line.isEquation, 'a column of any sign multiplies an inequality');
    const products = this.productsOf(line, column);
    return { isEquation: true, addTo: (sum, weight) => sum.addLine(line, weight, products) };
  }

  private prepareScaled(place: number, column: number, end: End): Prepared {
    const line = this.line(place);
    const products = this.productsOf(line, column);
    const sign = end > 0 ? 1 : -1;
    return {
      isEquation: false,
      addTo(sum, weight, cell) {
        const at = endOf(cell, column, end);
        if (!Number.isFinite(at)) return;
        sum.addLine(line, sign * weight, products);
        sum.addScaledLine(line, sign * weight, -at);
      },
    };
  }

  private productsOf(line: Line, column: number): number[] {
    occupy(8 * line.columns.length);
    this.columns.checked(column);
    return line.columns.map((other) => this.columns.times(other, column));
  }
}
