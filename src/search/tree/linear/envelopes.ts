import { Constraint } from '../../../conic/simplex/constraint.js';
import type { DualSimplex } from '../../../conic/simplex/dual-simplex.js';
import type { Line } from '../../../proof/tree/cell.js';
import { UNIT } from '../../../proof/tree/columns.js';
import type { End, TreeRow } from '../../../proof/tree/rows.js';
import type { Lifting, Product } from './lifting.js';
import type { Scribe } from './scribe.js';

/** Where a constraint of the linear program comes from. */
export interface Origin {
  readonly row: TreeRow;
  /** Among the scribe's rows; -1 until a proof needs it. */
  place: number;
  /** The product that it encloses, if any. */
  readonly product: Product | undefined;
  /** For a `scaled` row, the end that it was made with. */
  readonly end: number;
}

export type Cut = Constraint<Origin>;

/** A coefficient below this share of a row's largest is what rounding has left. */
const NEGLIGIBLE = 1e-14;

/** A row is added if it is violated by this share of its reach. */
const LEAST_VIOLATION = 1e-7;

/** The sum of values[k] * columns[k] is at least 0, or is 0. Columns may repeat, and may be the unit. */
function cutOf(columns: readonly number[], values: readonly number[], isEquation: boolean, origin: Origin): Cut {
  const [kept, coefficients] = [[] as number[], [] as number[]];
  let constant = 0;
  for (let k = 0; k < columns.length; k++) {
    if (columns[k] === UNIT) constant += values[k];
    else if (values[k] !== 0) {
      kept.push(columns[k]);
      coefficients.push(values[k]);
    }
  }
  return new Constraint(kept, coefficients, -constant, isEquation ? -constant : Infinity, origin);
}

/** The middle of each coefficient's range. */
function middlesOf({ lower, upper, columns }: Line, widths: Float64Array): number[] {
  const middles = lower.map((least, k) => least / 2 + upper[k] / 2);
  const sizes = middles.map((value, k) => (columns[k] === UNIT ? 0 : Math.abs(value) * widths[columns[k]]));
  const largest = middles.reduce((most, value, k) => (columns[k] === UNIT ? most : Math.max(most, Math.abs(value))), 0);
  const widest = sizes.reduce((most, size) => Math.max(most, size), 0);
  const isNoise = (k: number): boolean => Math.abs(middles[k]) < NEGLIGIBLE * largest && sizes[k] < 1e-11 * widest;
  return middles.map((value, k) => (columns[k] !== UNIT && isNoise(k) ? 0 : value));
}

/** A fact's columns and coefficients. */
interface Sparse {
  readonly columns: readonly number[];
  readonly values: readonly number[];
  readonly isEquation: boolean;
}

/** The rows of a lifted problem, as constraints: its facts, and those products of them and of ends that are violated. */
export class Envelopes {
  readonly facts: Cut[];
  /** For each column, whether some row gains if it is too low, and if it is too high. Only such an error matters. */
  readonly gains: { readonly low: Uint8Array; readonly high: Uint8Array };
  /** The columns of the objective, and those that other products rest on. */
  private readonly alwaysMatters: Uint8Array;
  private readonly matters: Uint8Array;
  private readonly truth: Float64Array;
  private readonly nonlinearFacts: Cut[];
  private readonly lines: Sparse[];
  private readonly multiples: { row: number; column: number; products: number[] }[];

  constructor(
    private readonly scribe: Scribe,
    private readonly lifting: Lifting,
    private readonly simplex: DualSimplex<Origin>,
  ) {
    const idle = new Set(lifting.idle.map(({ column }) => column));
    this.lines = lifting.facts.map((_, place) => {
      const line = scribe.line(place);
      const values = middlesOf(line, simplex.widths).map((value, k) => (idle.has(line.columns[k]) ? 0 : value));
      return { columns: line.columns, values, isEquation: line.isEquation };
    });
    this.facts = this.lines.map(({ columns, values, isEquation }, place) =>
      cutOf(columns, values, isEquation, { row: lifting.facts[place], place, product: undefined, end: 0 }),
    );
    this.multiples = lifting.multiples.map(({ row, column }) => ({
      row,
      column,
      products: this.lines[row].columns.map((other) => scribe.columns.times(other, column)),
    }));
    const { count } = scribe.columns;
    const factors = lifting.products.flatMap(({ a, b }) => [a, b]);
    const shared = [...factors, ...this.multiples.flatMap(({ products }) => products)];
    this.gains = this.findGains(shared);
    [this.alwaysMatters, this.matters, this.truth] = [
      new Uint8Array(count),
      new Uint8Array(count),
      new Float64Array(count),
    ];
    for (const column of [...shared, ...this.facts[0].columns]) this.alwaysMatters[column] = 1;
    const products = new Set(lifting.products.map(({ column }) => column));
    this.nonlinearFacts = this.facts.slice(1).filter(({ columns }) => columns.some((column) => products.has(column)));
  }

  private findGains(shared: readonly number[]): Envelopes['gains'] {
    const [low, high] = [0, 0].map(() => new Uint8Array(this.scribe.columns.count));
    this.lines.forEach(({ columns, values, isEquation }, place) =>
      columns.forEach((column, k) => {
        const isTwoSided = isEquation && place > 0 && values[k] !== 0;
        if (isTwoSided || values[k] < 0) low[column] = 1;
        if (isTwoSided || values[k] > 0) high[column] = 1;
      }),
    );
    for (const column of shared) low[column] = high[column] = 1;
    return { low, high };
  }

  /** Adds the violated rows to the linear program. Returns how many, and how many of those are tangents. */
  separate(): { added: number; tangents: number } {
    let [added, tangents] = [0, 0];
    const offer = (cut: Cut | undefined): void => {
      if (cut === undefined) return;
      const value = cut.valueAt(this.simplex.x);
      if (!this.simplex.pricing.isViolated(cut, Math.max(cut.lower - value, value - cut.upper) / 2)) return;
      this.simplex.addRow(cut);
      added++;
      if (cut.source!.row[0] === 'tangent') tangents++;
    };
    const matters = this.findWhatMatters();
    for (const product of this.lifting.products) if (matters[product.column] === 1) offer(this.envelopeOf(product));
    if (added === tangents) for (const multiple of this.multiples) offer(this.multipleOf(multiple));
    return { added, tangents };
  }

  /** The error of a column is harmless if every fact that has it would hold with the true products. */
  private findWhatMatters(): Uint8Array {
    const { matters, truth, simplex } = this;
    matters.set(this.alwaysMatters);
    truth.set(simplex.x);
    for (const { a, b, column } of this.lifting.products) truth[column] = simplex.x[a] * simplex.x[b];
    for (const fact of this.nonlinearFacts) {
      const value = fact.valueAt(truth);
      if (value < fact.lower || value > fact.upper) for (const column of fact.columns) matters[column] = 1;
    }
    return matters;
  }

  private envelopeOf(product: Product): Cut | undefined {
    const { x, widths } = this.simplex;
    const { lower, upper } = this.scribe.cell;
    const { a, b, column } = product;
    const excess = x[column] - x[a] * x[b];
    const least = LEAST_VIOLATION * Math.min(1, widths[a] * widths[b]);
    const { low, high } = this.gains;
    if (a === b && low[column] === 1 && (excess < -least || this.scribe.cell.isWhole[a])) {
      const support = this.supportOf(product, excess, least);
      if (support !== undefined) return support;
    }
    if ((excess < 0 ? low : high)[column] === 0) return undefined;
    // Of the two corners on the side of the excess, the nearer one is violated more.
    const [aboveA, belowA, aboveB, belowB] = [x[a] - lower[a], upper[a] - x[a], x[b] - lower[b], upper[b] - x[b]];
    const first = excess < 0 ? aboveA * aboveB : aboveA * belowB;
    const second = excess < 0 ? belowA * belowB : belowA * aboveB;
    const endOfA: End = first <= second || Number.isNaN(second) ? 1 : -1;
    if (!(Math.abs(excess) - (endOfA > 0 ? first : second) > least)) return undefined;
    const endOfB = (excess < 0 ? endOfA : -endOfA) as End;
    const [p, q, sign] = [endOfA > 0 ? lower[a] : upper[a], endOfB > 0 ? lower[b] : upper[b], endOfA * endOfB];
    const origin = { row: ['corner', a, endOfA, b, endOfB] as const, place: -1, product, end: 0 };
    return new Constraint([column, a, b], [sign, -sign * q, -sign * p], -sign * p * q, Infinity, origin);
  }

  /** A tangent of a square, at a short number near the point; or for a whole column the chord there. */
  private supportOf(product: Product, excess: number, least: number): Cut | undefined {
    const { a, column } = product;
    const [value, isWhole] = [this.simplex.x[a], this.scribe.cell.isWhole[a]];
    const grid = isWhole ? 1 : 2 ** Math.floor(Math.log2(-excess) / 2 - 2);
    const p = isWhole ? Math.floor(value) : Math.round(value / grid) * grid;
    const q = isWhole ? p + 1 : p;
    if (!(excess + (value - p) * (value - q) < -least && Math.abs(p) < 2 ** 50)) return undefined;
    const origin = { row: [isWhole ? 'chord' : 'tangent', a, p] as const, place: -1, product, end: 0 };
    return new Constraint([column, a], [1, -p - q], -p * q, Infinity, origin);
  }

  private multipleOf({ row, column, products }: Envelopes['multiples'][number]): Cut | undefined {
    const { x, widths } = this.simplex;
    const { columns, values, isEquation } = this.lines[row];
    let [value, scaled] = [0, 0];
    for (let k = 0; k < columns.length; k++) {
      value += values[k] * x[columns[k]];
      scaled += values[k] * x[products[k]];
    }
    const least = 100 * LEAST_VIOLATION * Math.min(1, this.facts[row].reach * widths[column]);
    if (isEquation) {
      if (!(Math.abs(scaled) > least)) return undefined;
      return cutOf(products, values, true, { row: ['multiple', row, column], place: -1, product: undefined, end: 0 });
    }
    const { lower, upper } = this.scribe.cell;
    const sign = scaled - lower[column] * value < -least ? 1 : -1;
    const end = sign > 0 ? lower[column] : upper[column];
    if (!(sign * (scaled - end * value) < -least && Number.isFinite(end))) return undefined;
    const coefficients = [...values.map((a) => sign * a), ...values.map((a) => -sign * end * a)];
    const origin = { row: ['scaled', row, column, sign] as const, place: -1, product: undefined, end };
    return cutOf([...products, ...columns], coefficients, false, origin);
  }
}
