import FlatQueue from 'flatqueue';
import { UndirectedGraph } from 'graphology';

/** An undirected graph whose node keys are whole numbers. */
export type SparsityGraph = UndirectedGraph;

/** The graph in which the members of each set are all joined. */
export function sparsityGraph(sets: Iterable<readonly number[]>): SparsityGraph {
  const graph = new UndirectedGraph();
  for (const set of sets) {
    if (set.length === 1) graph.mergeNode(set[0]);
    for (let i = 1; i < set.length; i++) for (let j = 0; j < i; j++) graph.mergeEdge(set[j], set[i]);
  }
  return graph;
}

/** The maximal cliques, each ascending, of the chordal extension that greedy minimum fill gives, or `improve` of that. */
export function chordalCliques(
  graph: SparsityGraph,
  improve?: (eliminated: number[][], neighbours: () => readonly ReadonlySet<number>[]) => number[][],
): number[][] {
  const { keys, neighbours } = numberNodes(graph);
  const elimination = new Elimination(neighbours);
  const eliminated: number[][] = [];
  for (let node = elimination.next(); node >= 0; node = elimination.next())
    eliminated.push(elimination.eliminate(node));
  return maximalCliques(improve?.(eliminated, () => numberNodes(graph).neighbours) ?? eliminated).map((clique) =>
    clique.map((node) => keys[node]).sort((a, b) => a - b),
  );
}

/** The graph with its nodes numbered from 0. */
export function numberNodes(graph: SparsityGraph): { keys: number[]; neighbours: Set<number>[] } {
  const names = graph.nodes();
  const indexOf = new Map(names.map((name, index) => [name, index]));
  const neighbours = names.map((name) => new Set(graph.mapNeighbors(name, (other) => indexOf.get(other)!)));
  return { keys: names.map(Number), neighbours };
}

/** Each entry is an eliminated node followed by its neighbours at that time. */
function maximalCliques(eliminated: readonly number[][]): number[][] {
  const turnOf = new Int32Array(eliminated.length);
  eliminated.forEach(([node], turn) => (turnOf[node] = turn));
  const isContained = new Uint8Array(eliminated.length);
  for (const clique of eliminated) {
    if (clique.length === 1) continue;
    const parent = clique.slice(1).reduce((first, node) => Math.min(first, turnOf[node]), Infinity);
    if (eliminated[parent].length === clique.length - 1) isContained[parent] = 1;
  }
  return eliminated.filter((_, turn) => !isContained[turn]);
}

/** Eliminates nodes one by one, keeping for each the number of edges that its elimination would add. */
export class Elimination {
  private readonly fill: number[];
  private readonly isGone: Uint8Array;
  private readonly queue = new FlatQueue<number>();
  private readonly changed = new Set<number>();

  constructor(readonly neighbours: Set<number>[]) {
    this.isGone = new Uint8Array(neighbours.length);
    this.fill = neighbours.map((around, node) => {
      let joinedTwice = 0;
      for (const other of around) joinedTwice += this.common(node, other).length;
      return (around.size * (around.size - 1) - joinedTwice) / 2;
    });
    neighbours.forEach((_, node) => this.queue.push(node, this.priority(node)));
  }

  /** The node to eliminate now, or -1 if none is left. */
  next(): number {
    while (this.queue.length > 0) {
      const queuedAt = this.queue.peekValue();
      const node = this.queue.pop()!;
      if (!this.isGone[node] && queuedAt === this.priority(node)) return node;
    }
    return -1;
  }

  /** Makes a clique of these nodes. */
  join(nodes: readonly number[]): void {
    for (let i = 1; i < nodes.length; i++) {
      for (let j = 0; j < i; j++) if (!this.neighbours[nodes[i]].has(nodes[j])) this.addEdge(nodes[i], nodes[j]);
    }
  }

  /** Takes an edge from the node that is eliminated next. */
  dropEdge(node: number, other: number): void {
    const { neighbours, fill, changed } = this;
    const common = this.common(node, other);
    neighbours[node].delete(other);
    neighbours[other].delete(node);
    for (const third of common) {
      fill[third]++;
      changed.add(third);
    }
    fill[node] -= neighbours[node].size - common.length;
    fill[other] -= neighbours[other].size - common.length;
    changed.add(other);
  }

  /** Least fill first, then least degree. */
  private priority(node: number): number {
    return this.fill[node] * this.neighbours.length + this.neighbours[node].size;
  }

  /** Returns the node, followed by its neighbours. */
  eliminate(node: number): number[] {
    const { neighbours, fill, changed } = this;
    const around = [...neighbours[node]];
    if (fill[node] > 0) this.join(around);
    this.isGone[node] = 1;
    for (const other of around) {
      fill[other] -= neighbours[other].size - around.length;
      neighbours[other].delete(node);
      changed.add(other);
    }
    for (const other of changed) this.queue.push(other, this.priority(other));
    changed.clear();
    return [node, ...around];
  }

  private addEdge(a: number, b: number): void {
    const { neighbours, fill } = this;
    const common = this.common(a, b);
    for (const node of common) {
      fill[node]--;
      this.changed.add(node);
    }
    fill[a] += neighbours[a].size - common.length;
    fill[b] += neighbours[b].size - common.length;
    neighbours[a].add(b);
    neighbours[b].add(a);
  }

  private common(a: number, b: number): number[] {
    const [small, large] = this.neighbours[a].size < this.neighbours[b].size ? [a, b] : [b, a];
    const common: number[] = [];
    for (const node of this.neighbours[small]) if (this.neighbours[large].has(node)) common.push(node);
    return common;
  }
}
