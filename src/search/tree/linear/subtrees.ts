import type { Box, Model } from '../../../problem/model.js';
import { Premises } from '../../../proof/premises.js';
import type { TreeRow } from '../../../proof/tree/rows.js';
import type { Budget } from '../../../runtime/budget.js';
import { Explorer } from './explorer.js';
import type { Lifting } from './lifting.js';
import { Scribe } from './scribe.js';
import { renumberRows } from './transcript.js';
import { TreeNode, type Finding } from './tree.js';

/** What another thread needs to work on a tree. */
export interface TreeSetting {
  readonly lifting: Lifting;
  readonly box: Box;
  readonly rootWidths: Float64Array;
}

/** Open nodes: each is a case of a finding whose `changes` lead all the way from the root. */
export interface Loan {
  readonly cases: readonly { readonly outer: Finding; readonly side: 0 | 1 }[];
  readonly cap: number;
  readonly scale: number;
  readonly mostNodes?: number;
}

/** What was found below them. Nodes are numbered as they arise: the loan's, and then the cases of each finding. */
export interface Growth {
  readonly findings: readonly { readonly node: number; readonly finding: Finding }[];
  /** What the thread's table of rows has gained. */
  readonly rows: readonly TreeRow[];
  /** Points of relaxations that may be feasible, or near it. */
  readonly points: readonly Float64Array[];
}

/** Takes every other one of the lowest open nodes, up to so many. */
export function lend(explorer: Explorer, most: number): { nodes: TreeNode[]; loan: Loan } {
  const { queue, scribe, cap, lent } = explorer;
  const lowest: TreeNode[] = [];
  while (lowest.length < 2 * most && queue.lowest < cap) lowest.push(queue.pop());
  lowest.forEach((node, k) => (k % 2 === 0 ? queue.push(node) : lent.add(node)));
  const nodes = lowest.filter((node) => lent.has(node));
  const cases = nodes.map(({ parent, side, bound }) => {
    explorer.goTo(parent);
    return { outer: { ...parent!.finding!, moves: [], bounding: [], changes: scribe.changesSince(0), bound }, side };
  });
  return { nodes, loan: { cases, cap, scale: explorer.solver.relaxation.scale } };
}

/** Takes back the nodes, with what has grown from them. `places` are those of the thread's rows here, and are extended. */
export function graft(
  explorer: Explorer,
  lent: readonly TreeNode[],
  growth: Growth | undefined,
  places: number[],
): void {
  const nodes = [...lent];
  for (const row of growth?.rows ?? []) places.push(explorer.scribe.place(row));
  for (const { node, finding } of growth?.findings ?? []) {
    for (const moves of [finding.moves, finding.bounding]) renumberRows(moves, (place) => places[place]);
    explorer.tree.record(nodes[node], finding);
    nodes.push(...nodes[node].cases);
  }
  for (const node of lent) explorer.lent.delete(node);
  for (const node of nodes) if (node.finding === undefined) explorer.queue.push(node);
}

/** Grows subtrees in another thread. It keeps its pseudo-costs from one loan to the next. */
export class Grower {
  private readonly explorer: Explorer;
  private rowsSent: number;

  constructor(model: Model, { lifting, box, rootWidths }: TreeSetting) {
    this.explorer = new Explorer(Scribe.of(lifting, new Premises(model), box), lifting);
    this.explorer.solver.candidates.rootWidths = rootWidths;
    this.rowsSent = lifting.facts.length;
  }

  grow({ cases, cap, scale, mostNodes = Infinity }: Loan, budget: Budget): Growth {
    const { explorer } = this;
    const numbers = new Map<TreeNode, number>();
    [explorer.cap, explorer.solver.relaxation.scale] = [cap, scale];
    explorer.solver.relaxation.simplex.mayContinue = () => !budget.isSpent;
    for (const { outer, side } of cases) {
      const parent = new TreeNode(undefined, 0);
      explorer.tree.record(parent, outer);
      numbers.set(parent.cases[side], numbers.size);
      explorer.queue.push(parent.cases[side]);
    }
    const findings: Growth['findings'][number][] = [];
    const [feasible, latest] = [[] as { point: Float64Array; value: number }[], [] as Float64Array[]];
    while (explorer.hasWork && findings.length < mostNodes && !budget.isSpent) {
      const { node, outcome } = explorer.step(() => false);
      const { kind, point, value, isWhole } = outcome;
      findings.push({ node: numbers.get(node)!, finding: node.finding! });
      for (const inner of node.cases) numbers.set(inner, numbers.size);
      if (kind === 'stuck' && point) feasible.push({ point, value });
      else if (isWhole && point) latest[0] = point;
    }
    explorer.clear();
    const rows = explorer.scribe.table.slice(this.rowsSent);
    this.rowsSent += rows.length;
    return {
      findings,
      rows,
      points: [...feasible.sort((a, b) => a.value - b.value).map(({ point }) => point), ...latest],
    };
  }
}
