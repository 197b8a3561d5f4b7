import type { FactId } from '../../problem/fact.js';
import type { Split } from '../../prover/ledger.js';
import type { Budget } from '../../runtime/budget.js';
import type { Proof } from '../best-bound.js';
import type { SearchNode } from '../node.js';
import type { Search } from '../search.js';
import { relaxNode, type RoundOutcome, type Strengthener } from '../strengthener.js';
import { BoundTightening } from '../tightening/bound-tightening.js';
import type { Disjunction } from './branching-rule.js';

const DEEPEST = 100;
const SPLITS_PER_ROUND = 2;

interface Subtree {
  readonly node: SearchNode;
  readonly depth: number;
  /** The assumption of its case. */
  readonly id: FactId;
  branch?: { readonly split: Split; readonly cases: readonly Subtree[] };
}

/** Branch and bound, lowest bound first. Each leaf is checked as it grows, and the tree joins the proof last. */
export class BranchAndBound implements Strengthener, Proof {
  readonly action = 'branch';
  readonly optimism: number;
  private tree: Subtree | undefined;
  private leaves: Subtree[] = [];
  /** The root's bound when the tree was begun. */
  private plantedAt = -Infinity;
  private isStuck = false;
  private secondsPerSplit: number;

  constructor(
    private readonly search: Search,
    private readonly root: SearchNode,
  ) {
    this.optimism = root.structure.discrete.length > 0 ? 0.5 : 0.02;
    this.secondsPerSplit = 2 * root.secondsPerSolve;
  }

  /** The least bound of the leaves. */
  get bound(): number {
    return this.leaves.reduce((least, { node }) => Math.min(least, node.ledger.bound), Infinity);
  }

  predictSeconds(): number {
    return this.isStuck || this.root.ledger.bound === -Infinity ? Infinity : SPLITS_PER_ROUND * this.secondsPerSplit;
  }

  async apply(budget: Budget): Promise<RoundOutcome> {
    const { search } = this;
    // A tree that the root has overtaken knows less than the root does now.
    const { bound } = this.root.ledger;
    if (this.tree === undefined || (this.bound <= bound && this.plantedAt < bound)) this.plant();
    for (let split = 0; split < SPLITS_PER_ROUND && !budget.isSpent && !search.isClosed && !this.isStuck; split++) {
      const began = search.run.clock.elapsed;
      await this.splitLowest(budget);
      this.secondsPerSplit = search.run.clock.elapsed - began;
    }
    return { detail: `branching, ${this.leaves.length} cases` };
  }

  /** Enters the tree into the proof. */
  finish(): void {
    const join = ({ node, branch }: Subtree): void => {
      if (branch === undefined) return;
      branch.cases.forEach(join);
      node.ledger.joinCases(
        branch.split,
        branch.cases.map((inner) => ({ ledger: inner.node.ledger, id: inner.id })),
      );
    };
    if (this.tree !== undefined) join(this.tree);
    this.tree = undefined;
    this.search.run.bound.unfollow(this);
  }

  private plant(): void {
    this.tree = { node: this.root, depth: 0, id: 0 };
    this.leaves = [this.tree];
    this.plantedAt = this.root.ledger.bound;
    this.search.run.bound.follow(this);
  }

  private async splitLowest(budget: Budget): Promise<void> {
    const { bound, search } = this;
    const leaf = this.leaves.findLast(({ node }) => node.ledger.bound === bound)!;
    const disjunction = leaf.depth < DEEPEST ? this.disjunctionFor(leaf.node) : undefined;
    if (disjunction === undefined) {
      this.isStuck = true;
      return;
    }
    const { quantity, below, above } = disjunction;
    const split = { split: quantity.terms, below, above };
    const cases = ([0, 1] as const).map((side): Subtree => {
      const { ledger, id } = leaf.node.ledger.enterCase(split, side);
      const node = leaf.node.fork(ledger);
      if (side === 0) node.learn(quantity, -1, id, -below);
      else node.learn(quantity, 1, id, above);
      return { node, id, depth: leaf.depth + 1 };
    });
    leaf.branch = { split, cases };
    this.leaves = [...this.leaves.filter((other) => other !== leaf), ...cases];
    for (const { node } of cases) {
      if (budget.isSpent) return;
      node.cutOffAt(search.target.goal);
      node.propagate();
      search.run.nodes++;
      await relaxNode(search, node, budget);
      // Halving one range shrinks the others too, but only probes can tell the cuts so.
      if (above === below && !node.isSettled) await new BoundTightening(search, node).apply(budget);
    }
  }

  private disjunctionFor(node: SearchNode): Disjunction | undefined {
    for (const rule of this.search.plugIns.branchingRules) {
      const disjunction = rule.choose(node);
      if (disjunction !== undefined) return disjunction;
    }
    return undefined;
  }
}
