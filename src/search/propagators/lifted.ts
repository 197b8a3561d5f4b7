import type { Lifting, Product } from '../tree/linear/lifting.js';
import type { Scribe } from '../tree/linear/scribe.js';

/** How often, on average, each row or product may be imposed before propagation is given up. */
const PASSES = 6;

/** Narrows a cell by the rows and products of a lifted problem, until none gains any more. */
export class LiftedPropagator {
  /** For each column, its rows and products. Products are numbered first. */
  private readonly watchers: number[][];
  private readonly isWaiting: Uint8Array;
  private readonly products: readonly Product[];

  constructor(
    private readonly scribe: Scribe,
    { facts, products: used, idle }: Lifting,
  ) {
    const products = (this.products = [...used, ...idle]);
    this.watchers = Array.from({ length: scribe.columns.count }, () => []);
    this.isWaiting = new Uint8Array(products.length + facts.length);
    products.forEach(({ a, b, column }, k) => new Set([a, b, column]).forEach((c) => this.watchers[c].push(k)));
    facts.forEach((_, row) => scribe.line(row).columns.forEach((c) => this.watchers[c].push(products.length + row)));
  }

  /** Follows up the changes since the cell's trail had the length `since`; without it, imposes everything. */
  propagate(since?: number): void {
    const { scribe, isWaiting, products } = this;
    const { cell } = scribe;
    const queue = since === undefined ? Array.from(isWaiting.fill(1).keys()) : [];
    let seen = since ?? cell.trail.length;
    for (let next = 0, last = -1; !cell.isEmpty && next < PASSES * isWaiting.length; next++) {
      for (; seen < cell.trail.length; seen += 3) {
        for (const watcher of this.watchers[cell.trail[seen]]) {
          if (isWaiting[watcher] === 0 && watcher !== last) queue.push(watcher);
          if (watcher !== last) isWaiting[watcher] = 1;
        }
      }
      if (next === queue.length) break;
      last = queue[next];
      isWaiting[last] = 0;
      if (last < products.length) scribe.imposeProduct(products[last]);
      else scribe.imposeRow(last - products.length);
    }
    for (const watcher of queue) isWaiting[watcher] = 0;
  }
}
