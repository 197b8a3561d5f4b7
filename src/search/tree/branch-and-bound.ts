import type { FactId } from '../../problem/fact.js';
import type { Budget } from '../../runtime/budget.js';
import type { Split } from '../../prover/ledger.js';
import type { Search } from '../search.js';
import { CandidateRanking } from '../tightening/candidates.js';
import { DIRECTIONS, sizeOf, type Quantity } from '../ranges.js';
import { relaxNode, type RoundOutcome, type Strengthener } from '../strengthener.js';
import type { SearchNode } from '../node.js';
import { BoundTightening } from '../tightening/bound-tightening.js';

/** A mean this close to a whole number counts as one. */
const INTEGRALITY = 1e-4;

/** A continuous quantity is split at its mean, but no nearer than this share of its range to either end. */
const LEAST_SHARE = 0.2;

const DEEPEST = 100;
const SPLITS_PER_ROUND = 2;

interface Node {
  readonly scope: SearchNode;
  readonly depth: number;
  /** The assumption of its case. */
  readonly id: FactId;
  branch?: { readonly split: Split; readonly cases: readonly Node[] };
}

/** Branch and bound, lowest bound first: on whole-number variables, and then on moduli, angles and real variables. */
export class BranchAndBound implements Strengthener {
  readonly action = 'branch';
  readonly optimism: number;
  private root: Node | undefined;
  private leaves: Node[] = [];
  /** The root's bound when the tree was begun. */
  private plantedAt = -Infinity;
  private isStuck = false;
  private secondsPerSplit: number;

  constructor(
    private readonly search: Search,
    private readonly scope: SearchNode,
  ) {
    const hasDiscrete = scope.structure.discrete.length > 0;
    this.optimism = hasDiscrete ? 0.5 : 0.02;
    this.secondsPerSplit = 2 * scope.secondsPerSolve;
  }

  predictSeconds(): number {
    return this.isStuck || this.search.ledger.bound === -Infinity ? Infinity : SPLITS_PER_ROUND * this.secondsPerSplit;
  }

  async apply(budget: Budget): Promise<RoundOutcome> {
    const { search } = this;
    // A tree that the root has overtaken knows less than the root does now.
    const { bound } = search.ledger;
    if (this.root === undefined || (this.lowestBound <= bound && this.plantedAt < bound)) this.plant();
    for (let split = 0; split < SPLITS_PER_ROUND && !budget.isSpent && !search.isClosed && !this.isStuck; split++) {
      const began = search.run.clock.elapsed;
      await this.splitLowest(budget);
      search.treeBound = this.lowestBound;
      this.secondsPerSplit = search.run.clock.elapsed - began;
    }
    return { detail: `branching, ${this.leaves.length} cases` };
  }

  /** Enters the tree into the proof. */
  finish(): void {
    const join = ({ scope, branch }: Node): void => {
      if (branch === undefined) return;
      branch.cases.forEach(join);
      scope.ledger.joinCases(
        branch.split,
        branch.cases.map((node) => ({ ledger: node.scope.ledger, id: node.id })),
      );
    };
    if (this.root !== undefined) join(this.root);
    this.root = undefined;
  }

  private plant(): void {
    this.root = { scope: this.scope, depth: 0, id: 0 };
    this.leaves = [this.root];
    this.plantedAt = this.search.ledger.bound;
  }

  private get lowestBound(): number {
    return this.leaves.reduce((least, { scope }) => Math.min(least, scope.ledger.bound), Infinity);
  }

  private async splitLowest(budget: Budget): Promise<void> {
    const { lowestBound } = this;
    const node = this.leaves.findLast(({ scope }) => scope.ledger.bound === lowestBound)!;
    const choice = node.depth < DEEPEST ? (discreteSplit(node.scope) ?? continuousSplit(node.scope)) : undefined;
    if (choice === undefined) {
      this.isStuck = true;
      return;
    }
    const { quantity, below, above } = choice;
    const split = { split: quantity.terms, below, above };
    const cases = ([0, 1] as const).map((side): Node => {
      const { ledger, id } = node.scope.ledger.enterCase(split, side);
      const scope = node.scope.fork(ledger);
      if (side === 0) scope.learn(quantity, -1, id, -below);
      else scope.learn(quantity, 1, id, above);
      return { scope, id, depth: node.depth + 1 };
    });
    node.branch = { split, cases };
    this.leaves = [...this.leaves.filter((leaf) => leaf !== node), ...cases];
    for (const { scope } of cases) {
      if (budget.isSpent) return;
      scope.cutOffAt(this.search.goal);
      await relaxNode(this.search, scope, budget);
      // Halving one range shrinks the others too, but only probes can tell the cuts so.
      if (above === below && !scope.isSettled) await new BoundTightening(this.search, scope).apply(budget);
    }
  }
}

interface Choice extends Pick<Split, 'below' | 'above'> {
  readonly quantity: Quantity;
}

/** The variable furthest from a whole number. */
function discreteSplit({ model, structure, mean }: SearchNode): Choice | undefined {
  let [choice, furthest]: [Choice | undefined, number] = [undefined, INTEGRALITY];
  for (const variable of structure.discrete) {
    const quantity = sizeOf(model, variable);
    const value = mean(quantity.terms)?.re ?? 0;
    const distance = Math.abs(value - Math.round(value));
    if (distance > furthest)
      [choice, furthest] = [{ quantity, below: Math.floor(value), above: Math.ceil(value) }, distance];
  }
  return choice;
}

function continuousSplit(scope: SearchNode): Choice | undefined {
  for (const { quantity } of new CandidateRanking(scope).choose(scope.mean, Infinity)) {
    const value = scope.mean(quantity.terms)?.re ?? NaN;
    const [lower, upper] = DIRECTIONS.map(
      (direction) => scope.limits.get(quantity, direction)?.value ?? -direction * Infinity,
    );
    const margin = upper - lower < Infinity ? LEAST_SHARE * (upper - lower) : 0;
    const at = Math.min(upper - margin, Math.max(lower + margin, value));
    if (!(lower < at && at < upper)) continue;
    const isWhole = scope.structure.discrete.some((variable) => sizeOf(scope.model, variable).key === quantity.key);
    return isWhole
      ? { quantity, below: Math.floor(at), above: Math.floor(at) + 1 }
      : { quantity, below: at, above: at };
  }
  return undefined;
}
