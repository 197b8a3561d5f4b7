import { symbolOf } from '../../algebra/monomial.js';
import type { Point } from '../../algebra/terms.js';
import { isContinuous, type Model } from '../../problem/model.js';
import type { Budget } from '../../runtime/budget.js';
import { seededRandom } from '../../runtime/random.js';
import type { Explorer } from '../tree/linear/explorer.js';
import { columnOfVariable } from '../tree/linear/lifting.js';
import { Grower, type TreeSetting } from '../tree/linear/subtrees.js';
import type { Finding } from '../tree/linear/tree.js';

/** The share of the whole variables that is fixed: at first, how it moves after each search, and its limits. */
const FIXED = { first: 0.6, step: 0.05, least: 0.2, most: 0.9 };

/** No search of a neighbourhood has more nodes. */
const NODES = 150;

/**
 * Searches small trees around the best point. Whole variables are fixed at it, first those on which a relaxation's
 * point agrees (Danna, Rothberg and Le Pape 2005). Fewer are fixed after a search that ended, more after one that did not.
 */
export class Neighbourhoods {
  private grower: Grower | undefined;
  private share = FIXED.first;
  private readonly wholes: number[];
  private readonly random: () => number;

  constructor(
    private readonly model: Model,
    private readonly explorer: Explorer,
    private readonly setting: Omit<TreeSetting, 'rootWidths'>,
    seed: number,
  ) {
    this.wholes = model.kinds.flatMap((kind, variable) => (isContinuous(kind) ? [] : [variable]));
    this.random = seededRandom(seed);
  }

  get isUseful(): boolean {
    return this.wholes.length > 2;
  }

  /** Points near `best` that may be feasible and better. `relaxed` is a node's point. */
  search(best: Point, relaxed: Float64Array, budget: Budget): readonly Float64Array[] {
    const { explorer } = this;
    const { candidates, relaxation } = explorer.solver;
    const root = explorer.tree.root.finding!;
    const valueOf = (variable: number): number => Math.round(best[symbolOf(variable)]);
    const ranked = this.wholes.map((variable) => {
      const differs = Math.abs(relaxed[columnOfVariable(variable)] - valueOf(variable)) > 0.1;
      return { variable, rank: this.random() + (differs ? 0.7 : 0) };
    });
    const fixed = ranked.sort((a, b) => a.rank - b.rank).slice(0, Math.round(this.share * ranked.length));
    const ranges = new Map<number, number[]>();
    for (let at = 0; at < root.changes.length; at += 3)
      ranges.set(root.changes[at], root.changes.slice(at + 1, at + 3));
    const fixings = fixed.flatMap(({ variable }) => {
      const [lower, upper] = ranges.get(columnOfVariable(variable)) ?? [-Infinity, Infinity];
      const value = Math.min(upper, Math.max(lower, valueOf(variable)));
      return [columnOfVariable(variable), value, value];
    });

    this.grower ??= new Grower(this.model, { ...this.setting, rootWidths: candidates.rootWidths });
    const changes = [...root.changes, ...fixings];
    const outer: Finding = { ...root, kind: 'unfinished', split: undefined, moves: [], bounding: [], changes };
    const loan = { cases: [{ outer, side: 0 as const }], cap: explorer.cap, scale: relaxation.scale };
    const { findings, points } = this.grower.grow({ ...loan, mostNodes: NODES }, budget);
    const step = findings.length < NODES && !budget.isSpent ? -FIXED.step : FIXED.step;
    this.share = Math.min(FIXED.most, Math.max(FIXED.least, this.share + step));
    return points;
  }
}
