import type { Candidate } from './branching.js';
import type { Cut } from './envelopes.js';

/** What solving a node has shown. It is plain data. */
export interface Finding {
  /** `stuck`: it cannot be split. `unfinished`: the time ran out, and its one case carries on. */
  readonly kind: 'empty' | 'stuck' | 'split' | 'unfinished';
  readonly moves: number[];
  /** Each column that the moves narrowed, and its two ends. */
  changes: number[];
  /** The move that proves `bound`. No other move rests on it. */
  bounding: number[];
  readonly bound: number;
  /** The value of its relaxation. */
  readonly value: number;
  readonly split: Candidate | undefined;
}

export class TreeNode {
  readonly depth: number;
  /** Proved, by its own `bounding` or an ancestor's. */
  bound: number;
  finding: Finding | undefined;
  cases: readonly TreeNode[] = [];
  /** From which its cases are solved. */
  basis: readonly Cut[] | undefined;
  /** How many of its cases hold a leaf that is not empty. */
  unsettled = 0;

  constructor(
    readonly parent: TreeNode | undefined,
    readonly side: 0 | 1,
  ) {
    this.depth = parent ? parent.depth + 1 : 0;
    this.bound = parent?.bound ?? -Infinity;
  }
}

const CASES = { empty: [], stuck: [], unfinished: [0], split: [0, 1] } as const;

/** The nodes of a tree, and what they add up to. */
export class Tree {
  readonly root = new TreeNode(undefined, 0);
  solved = 0;
  /** How many numbers its moves take. */
  size = 0;
  /** The least bound of the leaves that cannot be split. */
  stuckAt = Infinity;

  /** Gives a node its finding, and its cases. */
  record(node: TreeNode, finding: Finding): void {
    if (!(finding.bound > node.bound)) finding.bounding = [];
    node.finding = finding;
    node.bound = Math.max(node.bound, finding.bound);
    node.cases = CASES[finding.kind].map((side) => new TreeNode(node, side));
    node.unsettled = node.cases.length;
    this.size += finding.moves.length + finding.bounding.length + 2;
    if (finding.kind !== 'unfinished') this.solved++;
    if (finding.kind === 'stuck') this.stuckAt = Math.min(this.stuckAt, node.bound);
    if (finding.kind !== 'empty') return;
    // A subtree whose leaves are all empty needs no bounds of its own.
    for (let outer = node.parent; outer !== undefined && --outer.unsettled === 0; outer = outer.parent) {
      this.size -= outer.finding!.bounding.length;
      outer.finding!.bounding = outer.finding!.changes = [];
    }
  }
}
