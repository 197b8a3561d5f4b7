import { variableOf } from '../../../algebra/monomial.js';
import type { Cell } from '../../../proof/tree/cell.js';
import { FIRST_MONOMIAL } from '../../../proof/tree/columns.js';
import { MOVE } from '../../../proof/tree/walk.js';
import { columnOfVariable, type Lifting, type Product } from './lifting.js';
import type { LinearRelaxation } from './relaxation.js';

/** A way to split a cell, and how much of the relaxation's error each case removes. */
export interface Candidate {
  readonly move: readonly [move: number, a: number, b: number];
  /** Candidates with one key share their pseudo-costs. */
  readonly key: number;
  readonly errors: readonly [number, number];
}

/** A value this close to a whole number counts as one. */
const INTEGRALITY = 1e-6;

/** A range is split this far from the relaxation's point towards its middle. */
const PULL_TO_MIDDLE = 0.4;

/** How errors count: by their multipliers, by the rows that they spoil, and by their size alone. */
const SHARES = [1, 1, 0.01];

/** A range below this share of its size is not split. */
const NARROWEST = 1e-9;

/** Finds the splits that would cut off the point of a linear relaxation. */
export class Candidates {
  /** For each column, the variables or the form in it. */
  private readonly splittable: number[][];
  private readonly wholes: number[];
  /** The widths by which later ones are measured. */
  rootWidths: Float64Array;

  constructor(
    private readonly lifting: Lifting,
    private readonly cell: Cell,
    private readonly relaxation: LinearRelaxation,
  ) {
    this.splittable = Array.from(cell.lower, (_, column) => {
      const monomial = lifting.monomials[column - FIRST_MONOMIAL];
      return monomial ? [...new Set(monomial)].map((symbol) => columnOfVariable(variableOf(symbol))) : [column];
    });
    this.wholes = lifting.monomials.flatMap(({ length }, k) =>
      length === 1 && cell.isWhole[FIRST_MONOMIAL + k] ? [FIRST_MONOMIAL + k] : [],
    );
    this.rootWidths = relaxation.simplex.widths.slice();
  }

  fractional(): Candidate[] {
    const { x } = this.relaxation;
    return this.wholes.flatMap((column): Candidate[] => {
      const [floor, fraction] = [Math.floor(x[column]), x[column] - Math.floor(x[column])];
      const isInside = floor >= this.cell.lower[column] && floor < this.cell.upper[column];
      if (!isInside || Math.min(fraction, 1 - fraction) < INTEGRALITY) return [];
      return [{ move: [MOVE.split, column, floor], key: column, errors: [fraction, 1 - fraction] }];
    });
  }

  /** Each product's error goes to its variables, weighed by what the multipliers make it cost and by the rows it spoils. */
  spatial(): Candidate[] {
    const { rootWidths, cell } = this;
    const { x, simplex } = this.relaxation;
    const errorOf = ({ a, b, column }: Product): number => {
      const error = Math.abs(x[column] - x[a] * x[b]);
      return error > 1e-10 * (Math.abs(x[column]) + Math.min(1, simplex.widths[column])) ? error : 0;
    };
    const wrong = this.lifting.products.filter((product) => errorOf(product) > 0);
    const measures = [this.priced(), this.blamed(), rootWidths.map((width) => 1 / width)];
    const totals = measures.map((weights) => wrong.reduce((sum, p) => sum + errorOf(p) * weights[p.column], 0));
    const unit = totals[0] > 0 ? totals[0] : 1e-3 * this.relaxation.scale;
    const weightOf = (column: number): number =>
      measures.reduce(
        (sum, weights, k) => sum + (totals[k] > 0 ? (SHARES[k] * unit * weights[column]) / totals[k] : 0),
        0,
      );

    const [errors, candidates] = [new Map<number, number>(), [] as Candidate[]];
    for (const product of wrong) {
      const { a, b, column } = product;
      const error = errorOf(product) * weightOf(column);
      if (a !== b && cell.lower[column] === 0 && cell.upper[column] === 0 && this.isOpen(a) && this.isOpen(b)) {
        candidates.push({ move: [MOVE.either, a, b], key: column, errors: [error, error] });
        continue;
      }
      const columns = this.splittable[a === b ? a : column].filter((variable) => this.isOpen(variable));
      const shareOf = (variable: number): number => simplex.widths[variable] / rootWidths[variable];
      const widest = Math.max(...columns.map(shareOf));
      for (const variable of columns)
        errors.set(variable, (errors.get(variable) ?? 0) + (error * shareOf(variable)) / widest);
    }
    errors.forEach((error, column) =>
      candidates.push({ move: [MOVE.split, column, this.pointIn(column)], key: -column, errors: [error, error] }),
    );
    return candidates;
  }

  /** For a relaxation whose point shows no error, and whose bound is not proved all the same. */
  widest(): Candidate[] {
    const { widths } = this.relaxation.simplex;
    const columns = new Set([
      ...this.wholes,
      ...this.lifting.products.flatMap(({ column }) => this.splittable[column]),
    ]);
    const shareOf = (column: number): number => widths[column] / this.rootWidths[column];
    const [column] = [...columns]
      .filter((c) => this.isOpen(c) && c < this.lifting.monomials.length + FIRST_MONOMIAL)
      .sort((a, b) => shareOf(b) - shareOf(a));
    return column === undefined ? [] : [{ move: [MOVE.split, column, this.pointIn(column)], key: 0, errors: [1, 1] }];
  }

  /** For each product's column, the multipliers of the rows that hold it in. */
  private priced(): Float64Array {
    const prices = this.relaxation.objective.map(Math.abs);
    this.relaxation.simplex.forEachMultiplier(({ source }, multiplier) => {
      const column = source!.product?.column;
      if (column !== undefined) prices[column] = Math.max(prices[column], Math.abs(multiplier));
    });
    return prices;
  }

  /** For each column, its share in the facts that fail once every product has its true value. */
  private blamed(): Float64Array {
    const { x, envelopes } = this.relaxation;
    const { products } = this.lifting;
    const [truth, blame] = [x.slice(), new Float64Array(x.length)];
    for (const { a, b, column } of products) truth[column] = truth[a] * truth[b];
    for (const fact of envelopes.facts.slice(1)) {
      const value = fact.valueAt(truth);
      const shortfall = Math.max(fact.lower - value, value - fact.upper);
      if (!(shortfall > 0)) continue;
      const { columns, values } = fact;
      const spoilt = columns.reduce((sum, c, k) => sum + Math.abs(values[k] * (truth[c] - x[c])), shortfall);
      const severity = shortfall / fact.sizeAt(this.rootWidths);
      columns.forEach((column, k) => (blame[column] += (Math.abs(values[k]) * severity) / spoilt));
    }
    for (let k = products.length - 1; k >= 0; k--) {
      const { a, b, column } = products[k];
      blame[a] = Math.max(blame[a], blame[column] * Math.abs(x[b]));
      blame[b] = Math.max(blame[b], blame[column] * Math.abs(x[a]));
    }
    return blame;
  }

  private isOpen(column: number): boolean {
    const [lower, upper] = [this.cell.lower[column], this.cell.upper[column]];
    const near = Math.max(lower, -upper, 0);
    return upper - lower > NARROWEST * Math.max(1e-3, near) && near < 2 ** 40;
  }

  private pointIn(column: number): number {
    const [lower, upper] = [this.cell.lower[column], this.cell.upper[column]];
    // A solve that has broken down leaves NaN, at which the checker refuses to split.
    const value = Math.min(upper, Math.max(lower, this.relaxation.x[column] || 0));
    let point = value + PULL_TO_MIDDLE * ((lower + upper) / 2 - value);
    // An unbounded range is split at 0, or else some times further out than its end.
    const near = Math.max(lower, -upper);
    if (upper - lower === Infinity) point = near < 0 ? 0 : Math.sign(lower + upper) * (4 * near + 1);
    if (this.cell.isWhole[column])
      return Math.max(lower, Math.min(upper - 1, Math.floor(upper - lower < Infinity ? value : point)));
    const grid = 2 ** Math.floor(Math.log2(Math.min(upper - lower, 1 + Math.abs(point)) / 64));
    return Math.round(point / grid) * grid;
  }
}
