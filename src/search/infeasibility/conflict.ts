// A deletion filter (Chinneck and Dravnieks, 1991) in which a row goes only if the rest are proved to admit no point.
import type { Budget } from '../../runtime/budget.js';
import type { Search } from '../search.js';
import { Neighbourhoods } from './neighbourhoods.js';
import { refute, type Effort, type Refutation } from './trial.js';

/** A trial that needs the search may take this long, and this many times what the proof for all rows took. */
const TRIAL = { seconds: 0.5, factor: 2 };
/** With so many limits a conflict is worth further attempts: fewer are easily read, and more have a cause that is spread. */
const IMPROVABLE = { least: 9, most: 30 };
/** The most variables of a neighbourhood in which the search looks for a cause that the relaxation misses. */
const FEW_VARIABLES = 12;

export interface ConflictTask {
  /** Rows that admit no point. */
  readonly rows: readonly number[];
  /** Those near which the cause is likely to lie. */
  readonly suspects: readonly number[];
  /** Whether a row would have to be named. The others are the equations, which may stay. */
  readonly isLimit: (row: number) => boolean;
  /** Some rows, less those that were derived from limits that are not among them. */
  readonly founded: (rows: readonly number[]) => readonly number[];
  readonly proofSeconds: number;
}

/** `couplings` are the limits on several variables, and `bounds` those on one. */
type Deletion = 'couplings' | 'variables' | 'bounds' | 'near bounds';

/** What is left depends on the order of deletion. Bounds go last, since a proof may need them for its remainder. */
const ORDERS: readonly (readonly Deletion[])[] = [
  ['couplings', 'variables', 'bounds'],
  ['variables', 'couplings', 'bounds'],
  ['couplings', 'variables', 'near bounds'],
];

export class ConflictFilter {
  /** Whether every limit had its turn before the budget was spent. */
  isComplete = false;
  private readonly found: { refutation: Refutation; limits: number }[] = [];
  private readonly around: Neighbourhoods;
  private rows: readonly number[];
  private effort: Effort = 'relaxation';

  constructor(
    private readonly search: Search,
    private readonly task: ConflictTask,
    private readonly budget: Budget,
  ) {
    this.rows = task.rows;
    this.around = new Neighbourhoods(search.run.model, task.rows, task.suspects);
  }

  /** Sets of rows with their proofs, from the fewest limits to the most. */
  async run(): Promise<Refutation[]> {
    if (!(await this.localise(Infinity))) {
      this.effort = 'search';
      await this.localise(FEW_VARIABLES);
    }
    const start = this.rows;
    await this.filter(start, ORDERS[0]);
    this.isComplete = !this.budget.isSpent;
    // A neighbourhood that cuts through the cause makes up for what it lacks with other limits.
    const wider = [...this.around.growing(Infinity)].filter((rows) => rows.length > start.length).slice(0, 2);
    if (wider.length > 0 && this.isImprovable) await this.filter(wider.at(-1)!, ORDERS[0]);
    for (const order of ORDERS.slice(1)) if (this.isImprovable) await this.filter(start, order);
    if (this.isImprovable && this.effort === 'relaxation') {
      this.effort = 'search';
      if (await this.localise(FEW_VARIABLES)) await this.filter(this.rows, ORDERS[0]);
    }
    return this.found.toSorted((a, b) => a.limits - b.limits).map(({ refutation }) => refutation);
  }

  private get isImprovable(): boolean {
    const fewest = Math.min(...this.found.map(({ limits }) => limits));
    return fewest >= IMPROVABLE.least && fewest <= IMPROVABLE.most;
  }

  /** A local cause in a large problem then needs only small trials. */
  private async localise(mostVariables: number): Promise<boolean> {
    for (const rows of this.around.growing(mostVariables)) if (await this.shrinkTo(rows)) return true;
    return false;
  }

  private async filter(start: readonly number[], order: readonly Deletion[]): Promise<void> {
    const { around, task } = this;
    this.rows = start;
    for (const deletion of order) {
      if (deletion === 'variables') {
        // A variable goes with every row that holds it, so those that stay keep all the equations that bound them.
        await this.deleteInBlocks(around.farthestFirst, (row) => around.variablesOf(row));
      } else {
        const isOfKind = (row: number): boolean => around.variablesOf(row).length > 1 === (deletion === 'couplings');
        const limits = around.sortFarthestFirst(this.rows.filter((row) => task.isLimit(row) && isOfKind(row)));
        await this.deleteInBlocks(deletion === 'near bounds' ? limits.reverse() : limits, (row) => [row]);
      }
    }
  }

  /** Deletes items with the rows that they are part of. A block doubles after a success and halves after a failure. */
  private async deleteInBlocks(items: readonly number[], partsOf: (row: number) => readonly number[]): Promise<void> {
    let [left, size] = [items, items.length];
    while (!this.budget.isSpent) {
      const present = new Set(this.rows.flatMap(partsOf));
      left = left.filter((item) => present.has(item));
      if (left.length === 0) return;
      const block = new Set(left.slice(0, size));
      const isDeleted = await this.shrinkTo(this.rows.filter((row) => !partsOf(row).some((part) => block.has(part))));
      if (!isDeleted && block.size === 1) left = left.slice(1);
      size = isDeleted ? 2 * block.size : Math.ceil(block.size / 2);
    }
  }

  private async shrinkTo(rows: readonly number[]): Promise<boolean> {
    if (rows.length === 0) return false;
    const { search, effort, task } = this;
    search.run.report('looking for a conflict');
    const seconds = effort === 'search' ? TRIAL.seconds + TRIAL.factor * task.proofSeconds : Infinity;
    const refutation = await refute(search, task.founded(rows), effort, this.budget.atMost(seconds));
    if (refutation === undefined) return false;
    this.found.push({ refutation, limits: rows.filter(task.isLimit).length });
    this.rows = rows;
    return true;
  }
}
