import { OBJECTIVE } from '../../../proof/tree/columns.js';
import { enterCase, MOVE } from '../../../proof/tree/walk.js';
import type { Candidate } from './branching.js';
import type { Cut } from './envelopes.js';
import type { Lifting } from './lifting.js';
import { NodeQueue } from './node-queue.js';
import { NodeSolver, type Outcome } from './node-solver.js';
import { tighten } from './root-tightening.js';
import type { Scribe } from './scribe.js';

/** A plunge goes on while its bound is within this share of the way from the lowest bound to the cap. */
const PLUNGE_SHARE = 0.5;

/** Passes of tightening go on while they take this share off the ranges. */
const TIGHTENING = { worthwhile: 0.05, mostPasses: 12 };

/** Open nodes keep their bases until these hold so many constraints in all. */
const MOST_KEPT = 1e7;

export interface TreeNode {
  readonly parent: TreeNode | undefined;
  readonly side: 0 | 1;
  readonly depth: number;
  /** Proved, by its own `bounding` or an ancestor's. */
  bound: number;
  /** Once it is solved: its moves, the ranges that they changed, and how it is split. */
  moves?: number[];
  changes?: number[];
  bounding?: readonly number[];
  split?: Candidate;
  value: number;
  /** A node that was interrupted has no split, and one case that carries on. */
  cases?: TreeNode[];
  basis?: readonly Cut[];
  /** How many of its cases have yet to be solved, and how many hold a leaf that is not empty. */
  unsolved: number;
  unsettled: number;
}

const nodeUnder = (parent: TreeNode | undefined, side: 0 | 1): TreeNode => ({
  parent,
  side,
  depth: parent ? parent.depth + 1 : 0,
  bound: parent?.bound ?? -Infinity,
  moves: undefined,
  changes: undefined,
  bounding: undefined,
  split: undefined,
  value: -Infinity,
  cases: undefined,
  basis: undefined,
  unsolved: 2,
  unsettled: 2,
});

/** Grows a tree, lowest bound first and with plunges. */
export class Explorer {
  readonly root = nodeUnder(undefined, 0);
  readonly solver: NodeSolver;
  nodes = 0;
  /** How many numbers the moves take. */
  size = 0;
  /** Only points with an objective up to this are of interest. */
  private cap = Infinity;
  private readonly queue = new NodeQueue<TreeNode>();
  private next: TreeNode | undefined = this.root;
  /** The nodes whose changes the cell has, with the length of its trail before each. */
  private readonly path: { node: TreeNode; mark: number }[] = [];
  /** The least bound of the leaves that cannot be split. */
  private stuckAt = Infinity;
  private kept = 0;

  constructor(
    readonly scribe: Scribe,
    private readonly lifting: Lifting,
  ) {
    this.solver = new NodeSolver(scribe, lifting);
  }

  get bound(): number {
    return Math.min(this.cap, this.stuckAt, this.next?.bound ?? Infinity, this.queue.lowest);
  }

  get open(): number {
    return this.queue.size + Number(this.next !== undefined);
  }

  get isDone(): boolean {
    return Math.min(this.next?.bound ?? Infinity, this.queue.lowest) >= this.cap;
  }

  /** Whether tightening has left every column of the root with a finite range. */
  isBounded = false;

  /** From now on only objectives up to `cap` are of interest. `best` is that of the best point. */
  aimAt(cap: number, best: number): void {
    this.cap = Math.min(this.cap, cap);
    if (best < Infinity) this.solver.relaxation.scale = Math.max(Math.abs(best), 1e3 * (best - cap), 1e-6);
  }

  /** Solves one node. Tightening at the root stops when `mayContinue` says so. */
  step(mayContinue: () => boolean): Outcome {
    const { scribe, solver } = this;
    const { cell } = scribe;
    const node = this.next ?? this.queue.pop();
    const { parent } = node;
    this.next = undefined;
    this.goTo(parent);
    const mark = cell.trail.length;
    node.moves = scribe.moves = [];
    if (parent?.split !== undefined) enterCase(cell, parent.split.move, 0, node.side);
    scribe.cap(this.cap);
    if (parent === undefined) this.tightenRoot(mayContinue);
    const outcome = solver.solve(mark, parent?.basis);
    if (!outcome.isUnfinished) this.nodes++;
    if (parent !== undefined) this.learn(parent, node.side, outcome.value);

    node.bound = Math.max(node.bound, outcome.bound);
    node.bounding = outcome.bound > (parent?.bound ?? -Infinity) ? outcome.bounding : undefined;
    this.size += node.moves.length + (node.bounding?.length ?? 0) + 2;
    if (outcome.split === undefined && !outcome.isUnfinished) {
      this.stuckAt = Math.min(this.stuckAt, node.bound);
      if (cell.isEmpty) this.settle(node);
      cell.undo(mark);
    } else this.branch(node, outcome, mark);
    return outcome;
  }

  private tightenRoot(mayContinue: () => boolean): void {
    const { scribe, solver } = this;
    solver.propagator.propagate();
    for (let pass = 0; pass < TIGHTENING.mostPasses && !scribe.cell.isEmpty; pass++)
      if (tighten(solver, this.lifting, mayContinue) < TIGHTENING.worthwhile) break;
    solver.relaxation.simplex.setBounds(scribe.cell.lower, scribe.cell.upper);
    solver.relaxation.simplex.basis.reset();
    solver.candidates.measure();
    this.isBounded = solver.isBounded;
  }

  private learn(parent: TreeNode, side: 0 | 1, value: number): void {
    if (parent.split) this.solver.pseudoCosts.observe(parent.split, side, Math.min(value, this.cap) - parent.value);
    if (--parent.unsolved > 0) return;
    this.kept -= parent.basis?.length ?? 0;
    if (parent !== this.root) parent.basis = undefined;
  }

  /** A subtree whose leaves are all empty needs no bounds of its own. */
  private settle(leaf: TreeNode): void {
    for (let node = leaf.parent; node !== undefined && --node.unsettled === 0; node = node.parent) {
      this.size -= node.bounding?.length ?? 0;
      node.bounding = node.changes = undefined;
    }
    leaf.unsettled = 0;
  }

  private branch(node: TreeNode, { split, value, basis, point }: Outcome, mark: number): void {
    const { trail, lower, upper } = this.scribe.cell;
    const changed = new Set<number>();
    for (let at = mark; at < trail.length; at += 3) changed.add(trail[at]);
    node.changes = [];
    for (const column of changed) node.changes.push(column, lower[column], upper[column]);
    this.path.push({ node, mark });
    [node.split, node.value] = [split, value];
    node.basis = this.kept < MOST_KEPT ? basis : this.root.basis;
    this.kept += basis!.length;
    if (split === undefined) {
      node.unsolved = node.unsettled = 1;
      node.cases = [(this.next = nodeUnder(node, 0))];
      return;
    }
    node.cases = [nodeUnder(node, 0), nodeUnder(node, 1)];

    const [move, column, at] = split.move;
    const isWhole = this.scribe.cell.isWhole[column];
    const first = move === MOVE.split && point![column] > at + (isWhole ? 0.3 : 0) ? 1 : 0;
    const lowest = Math.min(node.bound, this.queue.lowest);
    this.queue.push(node.cases[1 - first]);
    const isPromising = !(node.bound - lowest > PLUNGE_SHARE * (upper[OBJECTIVE] - lowest));
    if (isPromising && (isWhole || node.depth % 16 !== 15)) this.next = node.cases[first];
    else this.queue.push(node.cases[first]);
  }

  /** Gives the cell the ranges that a solved node left it with. */
  private goTo(target: TreeNode | undefined): void {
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
      const changes = next.changes!;
      for (let at = 0; at < changes.length; at += 3) cell.restrict(changes[at], changes[at + 1], changes[at + 2]);
    }
  }
}
