import type { Kinds } from '../../algebra/monomial.js';
import type { Spectrum } from '../../linalg/spectrum.js';
import type { Fact } from '../../relaxation/facts.js';
import { Face } from './face.js';
import type { Lifting } from './lifting.js';
import { Sides, type Product } from './separation.js';
import { rowOf, Splitting, type Row } from './splitting.js';

const STEPS_PER_ROUND = 20;
const NEW_CUTS_PER_VARIABLE = 10;

/** A product is added if it is violated by this much, and by this share of the least one that the last round took. */
const LEAST_VIOLATION = 1e-6;
const VIOLATION_SHARE = 0.3;

/** What a case hands to the cases within it. */
export interface WarmStart {
  readonly lifting: Lifting;
  readonly moments: Float64Array;
  readonly penalty: number;
  readonly products: readonly { readonly product: Product; readonly weight: number }[];
  readonly weights: ReadonlyMap<Fact | number, number>;
}

/** The first-order relaxation of one case as a single matrix, with the products of its sides that matter. */
export class ProductRelaxation {
  readonly sides: Sides;
  readonly face: Face;
  readonly splitting: Splitting;
  /** The rows of the facts, and by variable those of the secants, which for a binary are 0. */
  readonly fixedRows = new Map<Fact | number, Row>();
  readonly products = new Map<string, { product: Product; row: Row }>();
  private threshold = 0.05;

  constructor(
    readonly lifting: Lifting,
    kinds: Kinds,
    readonly spectrum: Spectrum,
    start?: WarmStart,
  ) {
    const { size, problem } = lifting;
    this.sides = new Sides(lifting);
    this.face = new Face(
      size,
      problem.linearEquations.map(({ body }) => lifting.form(body)),
    );
    spectrum.resize(size, this.face.projector);
    const add = (key: Fact | number, row: Row | undefined): void => {
      if (row === undefined) return;
      row.multiplier = (start?.weights.get(key) ?? 0) * row.norm;
      this.fixedRows.set(key, row);
    };
    for (const fact of [...problem.curved, ...problem.linearInequalities])
      add(fact, rowOf(lifting.entries(fact.body), size, fact.kind === 'zero'));
    lifting.free.forEach((variable) => {
      const secant = lifting.product(lifting.limit(variable, 1), lifting.limit(variable, -1));
      add(variable, rowOf(secant, size, kinds[variable] === 'binary'));
    });
    const moments = start ? lifting.carry(start.lifting, start.moments) : new Float64Array(size ** 2);
    this.splitting = new Splitting(spectrum, size, this.costMatrix(), moments);
    for (const { product, weight } of start?.products ?? []) {
      const carried = this.sides.carry(product, start!.lifting);
      if (carried !== undefined) this.addProduct(carried, weight);
    }
    this.listRows();
    if (start) this.splitting.resume(start.penalty);
  }

  get warmStart(): WarmStart {
    const weightOf = ({ multiplier, norm }: Row): number => multiplier / norm;
    return {
      lifting: this.lifting,
      moments: this.splitting.moments,
      penalty: this.splitting.penalty,
      products: Array.from(this.products.values(), ({ product, row }) => ({ product, weight: weightOf(row) })),
      weights: new Map(Array.from(this.fixedRows, ([key, row]) => [key, weightOf(row)])),
    };
  }

  /** Some steps; then the slack products are dropped and violated ones added. Returns a bound, true up to rounding. */
  round(): number {
    const { splitting } = this;
    for (let step = 0; step < STEPS_PER_ROUND; step++) splitting.step();
    splitting.balance();
    this.separate();
    const { values } = this.spectrum.decompose(splitting.dualMatrix());
    const { lifting } = this;
    const largestTrace = lifting.free.reduce((sum, variable) => sum + (1 + Math.abs(lifting.offset(variable))) ** 2, 1);
    return splitting.dualValue() + largestTrace * Math.min(0, ...values);
  }

  private separate(): void {
    for (const [key, { row }] of this.products) if (row.multiplier === 0) this.products.delete(key);
    const room = NEW_CUTS_PER_VARIABLE * this.lifting.size;
    const most = this.products.size + room;
    const violated = this.sides.violated(this.splitting.moments, this.threshold);
    for (const product of violated) if (this.products.size < most) this.addProduct(product, 0);
    if (this.products.size < most) this.threshold = Math.max(LEAST_VIOLATION, VIOLATION_SHARE * this.threshold);
    else if (violated.length > most + room) this.threshold *= 2;
    this.listRows();
  }

  private addProduct(product: Product, weight: number): void {
    const key = product.join();
    const row = this.products.get(key)?.row ?? rowOf(this.sides.entries(product), this.lifting.size);
    if (row === undefined) return;
    row.multiplier += weight * row.norm;
    this.products.set(key, { product, row });
  }

  private listRows(): void {
    this.splitting.rows = [...Array.from(this.products.values(), ({ row }) => row), ...this.fixedRows.values()];
  }

  private costMatrix(): Float64Array {
    const { size, problem } = this.lifting;
    const cost = new Float64Array(size ** 2);
    for (const [at, value] of this.lifting.entries(problem.objective)) {
      cost[at] += value / 2;
      cost[(at % size) * size + Math.floor(at / size)] += value / 2;
    }
    return cost;
  }
}
