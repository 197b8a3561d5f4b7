import { enterCase, MOVE } from '../../../proof/tree/walk.js';
import type { Lifting } from './lifting.js';
import { NodeQueue } from './node-queue.js';
import { NodeSolver, type Outcome } from './node-solver.js';
import { tighten } from './root-tightening.js';
import type { Scribe } from './scribe.js';
import { Tree, type Finding, type TreeNode } from './tree.js';

/** A plunge goes on while its bound is within this share of the way from the lowest bound to the cap. */
const PLUNGE_SHARE = 0.5;

/** A real variable can be split for ever, so such a plunge ends at each multiple of this depth. */
const SPATIAL_PLUNGE = 16;

/** Passes of tightening go on while they take this share off the ranges. */
const TIGHTENING = { worthwhile: 0.05, mostPasses: 12 };

/** Open nodes keep their bases until these hold so many constraints in all. */
const MOST_KEPT = 1e7;

/** Grows a tree, lowest bound first and with plunges. */
export class Explorer {
  readonly solver: NodeSolver;
  readonly tree = new Tree();
  readonly queue = new NodeQueue<TreeNode>();
  /** Open nodes that other threads are working on. */
  readonly lent = new Set<TreeNode>();
  /** Only points with an objective up to this are of interest. */
  cap = Infinity;
  /** Whether tightening has left every column of the root with a finite range. */
  isBounded = false;
  /** The case with which a plunge goes on. */
  private next: TreeNode | undefined;
  /** The nodes whose changes the cell has, with the length of its trail before each. */
  private readonly path: { node: TreeNode; mark: number }[] = [];
  private kept = 0;

  constructor(
    readonly scribe: Scribe,
    private readonly lifting: Lifting,
  ) {
    this.solver = new NodeSolver(scribe, lifting);
  }

  get bound(): number {
    return Math.min(this.cap, this.tree.stuckAt, this.lowest, ...Array.from(this.lent, ({ bound }) => bound));
  }

  get open(): number {
    return this.queue.size + this.lent.size + Number(this.next !== undefined);
  }

  get hasWork(): boolean {
    return this.lowest < this.cap;
  }

  private get lowest(): number {
    return Math.min(this.next?.bound ?? Infinity, this.queue.lowest);
  }

  /** Solves one node. Tightening at the root stops when `mayTighten` says so. */
  step(mayTighten: () => boolean): { node: TreeNode; outcome: Outcome } {
    const { scribe, solver } = this;
    const node = this.next ?? this.queue.pop();
    const { parent } = node;
    this.next = undefined;
    this.goTo(parent);
    const mark = scribe.cell.trail.length;
    const split = parent?.finding!.split;
    scribe.moves = [];
    if (split !== undefined) enterCase(scribe.cell, split.move, 0, node.side);
    scribe.cap(this.cap);
    if (parent === undefined) this.tightenRoot(mayTighten);
    // The last basis may have rows that hold in another cell alone.
    const basis = parent?.basis ?? this.tree.root.basis;
    if (basis === undefined) solver.relaxation.simplex.basis.reset();
    // Ranges that are given to a root that is not split have yet to be propagated.
    const outcome = solver.solve(node.depth === 1 && split === undefined ? 0 : mark, basis);
    if (split !== undefined)
      solver.pseudoCosts.observe(split, node.side, Math.min(outcome.value, this.cap) - parent!.finding!.value);

    this.tree.record(node, this.findingOf(outcome, mark));
    if (node.cases.length === 0) scribe.cell.undo(mark);
    else this.descend(node, outcome, mark);
    if (parent?.parent !== undefined && parent.cases.every(({ finding }) => finding)) {
      this.kept -= parent.basis?.length ?? 0;
      parent.basis = undefined;
    }
    return { node, outcome };
  }

  /** Gives the cell the ranges that a solved node left it with. */
  goTo(target: TreeNode | undefined): void {
    const { path } = this;
    const { cell } = this.scribe;
    const missing: TreeNode[] = [];
    let node = target;
    for (; node !== undefined && path[node.depth]?.node !== node; node = node.parent) missing.push(node);
    const shared = node === undefined ? 0 : node.depth + 1;
    if (shared < path.length) cell.undo(path[shared].mark);
    path.length = shared;
    for (const next of missing.reverse()) {
      path.push({ node: next, mark: cell.trail.length });
      const { changes } = next.finding!;
      for (let at = 0; at < changes.length; at += 3) cell.restrict(changes[at], changes[at + 1], changes[at + 2]);
    }
  }

  /** Forgets the open nodes. */
  clear(): void {
    while (this.queue.size > 0) this.queue.pop();
    [this.next, this.kept] = [undefined, 0];
  }

  private findingOf({ kind, bounding = [], bound, value, split }: Outcome, mark: number): Finding {
    const { cell, moves } = this.scribe;
    const changes = kind === 'empty' || kind === 'stuck' ? [] : this.scribe.changesSince(mark);
    return { kind, moves, changes, bounding, bound: cell.isEmpty ? Infinity : bound, value, split };
  }

  private tightenRoot(mayContinue: () => boolean): void {
    const { scribe, solver } = this;
    const { simplex } = solver.relaxation;
    solver.propagator.propagate();
    for (let pass = 0; pass < TIGHTENING.mostPasses && !scribe.cell.isEmpty; pass++)
      if (tighten(solver, this.lifting, mayContinue) < TIGHTENING.worthwhile) break;
    simplex.setBounds(scribe.cell.lower, scribe.cell.upper);
    simplex.basis.reset();
    solver.candidates.rootWidths = simplex.widths.slice();
    this.isBounded = solver.isBounded;
  }

  private descend(node: TreeNode, { split, basis, point }: Outcome, mark: number): void {
    this.path.push({ node, mark });
    if (this.kept < MOST_KEPT) node.basis = basis;
    this.kept += node.basis?.length ?? 0;
    if (split === undefined) {
      this.next = node.cases[0];
      return;
    }
    const [move, column, at] = split.move;
    const isWhole = this.scribe.cell.isWhole[column];
    // Rounding up decides more, so it is favoured.
    const first = move === MOVE.split && point![column] > at + (isWhole ? 0.3 : 0) ? 1 : 0;
    const lowest = Math.min(node.bound, this.queue.lowest);
    const isPromising = !(node.bound - lowest > PLUNGE_SHARE * (this.cap - lowest));
    this.queue.push(node.cases[1 - first]);
    if (isPromising && (isWhole || (node.depth + 1) % SPATIAL_PLUNGE !== 0)) this.next = node.cases[first];
    else this.queue.push(node.cases[first]);
  }
}
