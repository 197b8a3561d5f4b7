import { sparsityGraph, type SparsityGraph } from './chordal.js';

/**
 * Replaces the cliques of more than `largest` variables by smaller ones. These still hold every edge of the graph,
 * and every pair that a clique which stays shares with one that goes. The bound is weaker, and as true.
 */
export function coverLargeCliques(cliques: readonly number[][], graph: SparsityGraph, largest: number): number[][] {
  const small = cliques.filter((clique) => clique.length <= largest);
  const uncovered = sparsityGraph([]);
  const held = sparsityGraph(small);
  for (const clique of cliques.filter(({ length }) => length > largest)) {
    for (const a of clique) {
      for (const b of clique) if (a < b && (graph.hasEdge(a, b) || held.hasEdge(a, b))) uncovered.mergeEdge(a, b);
    }
  }
  const covers: number[][] = [];
  for (const seed of uncovered.nodes()) {
    while (uncovered.degree(seed) > 0) covers.push(growCover(uncovered, seed, largest));
  }
  return [...small, ...covers];
}

/** Adds, each time, the node that covers the most edges, and takes those edges out of the graph. */
function growCover(uncovered: SparsityGraph, seed: string, largest: number): number[] {
  const members: string[] = [];
  const gains = new Map([[seed, 0]]);
  while (members.length < largest && gains.size > 0) {
    const [node] = [...gains].reduce((best, next) => (next[1] > best[1] ? next : best));
    gains.delete(node);
    for (const member of members) if (uncovered.hasEdge(member, node)) uncovered.dropEdge(member, node);
    members.push(node);
    uncovered.forEachNeighbor(node, (other) => gains.set(other, (gains.get(other) ?? 0) + 1));
  }
  return members.map(Number).sort((a, b) => a - b);
}
