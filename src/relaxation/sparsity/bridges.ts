// An incomplete chordal extension. A variable with too many neighbours keeps the strongest in its block, and hands
// each of the others to a bridge: a small block that ties the two to a few neighbours which stay. docs/method.md
// says when that costs the bound nothing.
import { variableOf } from '../../algebra/monomial.js';
import type { Terms } from '../../algebra/terms.js';
import { Elimination, numberNodes, type SparsityGraph } from './chordal.js';

/** The block of two `ends` that share no later block, and of the `piers`, which each of the ends does share one with. */
export interface Bridge {
  readonly ends: readonly [number, number];
  readonly piers: readonly number[];
}

export interface BlockLimits {
  /** The most variables of a block. */
  readonly size: number;
  /** Larger limits, for the blocks that hold these variables. */
  readonly grown?: ReadonlyMap<number, number>;
}

/** More mean that the graph is dense, and then the bridges would cost more than they save. */
const MOST_BRIDGES_PER_NODE = 0.5;

/** A bridge has a pier for so many variables that a block may have. */
const VARIABLES_PER_PIER = 7;

/** What a pier that is not joined to an end counts for, beside the edge that it helps to replace. */
const MISSING_EDGE = 1e-3;

/**
 * Blocks within the limits that hold every edge, each ascending; or undefined where whole cliques serve better. The
 * coefficients of the `couplings` tell how strongly two variables are joined.
 */
export function bridgedBlocks(
  graph: SparsityGraph,
  couplings: () => readonly Terms[],
  { size, grown }: BlockLimits,
): { blocks: number[][]; bridges: Bridge[] } | undefined {
  const { keys, neighbours } = numberNodes(graph);
  const elimination = new Elimination(neighbours);
  let strengths: Strengths | undefined;
  const blocks: number[][] = [];
  const bridges: Bridge[] = [];
  for (let node = elimination.next(); node >= 0; node = elimination.next()) {
    let limit = size;
    if (grown) for (const member of [node, ...neighbours[node]]) limit = Math.max(limit, grown.get(keys[member]) ?? 0);
    while (neighbours[node].size >= limit) {
      strengths ??= new Strengths(keys, couplings(), blocks);
      const [end, ...piers] = handOver(
        elimination,
        strengths,
        node,
        Math.max(1, Math.round(limit / VARIABLES_PER_PIER)),
      );
      blocks.push([node, end, ...piers]);
      bridges.push({ ends: [keys[node], keys[end]], piers: piers.map((pier) => keys[pier]) });
      if (bridges.length > MOST_BRIDGES_PER_NODE * keys.length) return undefined;
    }
    const block = elimination.eliminate(node);
    strengths?.eliminate(block);
    blocks.push(block);
  }
  const named = (block: number[]): number[] => block.map((node) => keys[node]).sort((a, b) => a - b);
  return { blocks: maximalBlocks(blocks, keys.length).map(named), bridges };
}

/** Replaces a node's weakest edge by the strongest paths of two edges. Returns its far end, and then the piers. */
function handOver(elimination: Elimination, strengths: Strengths, node: number, pierCount: number): number[] {
  const around = [...elimination.neighbours[node]].sort((a, b) => strengths.of(node, b) - strengths.of(node, a));
  const end = around.pop()!;
  const dropped = strengths.of(node, end);
  const resistance = (pier: number): number =>
    1 / strengths.of(node, pier) + 1 / (strengths.of(end, pier) + MISSING_EDGE * dropped);
  const piers = around.sort((a, b) => resistance(a) - resistance(b)).slice(0, pierCount);
  const total = piers.reduce((sum, pier) => sum + strengths.of(node, pier), 0);
  for (const pier of piers) strengths.add(end, pier, (dropped * strengths.of(node, pier)) / total);
  elimination.join([end, ...piers]);
  elimination.dropEdge(node, end);
  return [end, ...piers];
}

/** Those that lie in no other, in their order. */
function maximalBlocks(blocks: readonly number[][], nodeCount: number): number[][] {
  const holders = Array.from({ length: nodeCount }, (): number[][] => []);
  const maximal = new Set<number[]>();
  for (const block of blocks.toSorted((a, b) => b.length - a.length)) {
    if (holders[block[0]].some((other) => block.every((node) => other.includes(node)))) continue;
    maximal.add(block);
    for (const node of block) holders[node].push(block);
  }
  return blocks.filter((block) => maximal.has(block));
}

/** The edges as conductances, which an elimination passes on as in Kron's reduction of a network. */
class Strengths {
  /** Of an edge that no coupling has. It is positive, so that every quotient of strengths is finite. */
  private static readonly LEAST = 1e-100;
  private readonly values = new Map<number, number>();
  private readonly count: number;

  constructor(variables: readonly number[], couplings: readonly Terms[], eliminated: readonly number[][]) {
    this.count = variables.length;
    const nodeOf = new Map(variables.map((variable, node) => [variable, node]));
    for (const terms of couplings) {
      for (let t = 0; t < terms.length; t++) {
        const { monomial, re, im } = terms[t];
        if (monomial.length !== 2) continue;
        const a = nodeOf.get(variableOf(monomial[0]));
        const b = nodeOf.get(variableOf(monomial[1]));
        if (a === undefined || b === undefined || a === b) continue;
        this.values.set(this.keyOf(a, b), Math.max(this.of(a, b), Math.abs(re) + Math.abs(im)));
      }
    }
    for (const block of eliminated) this.eliminate(block);
  }

  of(a: number, b: number): number {
    return this.values.get(this.keyOf(a, b)) ?? Strengths.LEAST;
  }

  add(a: number, b: number, strength: number): void {
    this.values.set(this.keyOf(a, b), this.of(a, b) + strength);
  }

  /** Of a node, which is followed by its neighbours. */
  eliminate(block: readonly number[]): void {
    if (block.length < 3) return;
    const own = block.map((other, at) => (at === 0 ? 0 : this.of(block[0], other)));
    const total = own.reduce((sum, strength) => sum + strength);
    for (let i = 2; i < block.length; i++) {
      for (let j = 1; j < i; j++) this.add(block[i], block[j], own[i] * (own[j] / total));
    }
  }

  private keyOf(a: number, b: number): number {
    return Math.min(a, b) * this.count + Math.max(a, b);
  }
}
