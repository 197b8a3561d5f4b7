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

/** The maximal cliques, each ascending, of the chordal extension that greedy minimum fill gives. */
export function chordalCliques(graph: SparsityGraph): number[][] {
  const keys = graph.nodes();
  const indexOf = new Map(keys.map((key, index) => [key, index]));
  const elimination = new Elimination(
    keys.map((key) => new Set(graph.mapNeighbors(key, (other) => indexOf.get(other)!))),
  );
  return maximalCliques(elimination.run()).map((clique) =>
    clique.map((node) => Number(keys[node])).sort((a, b) => a - b),
  );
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
class Elimination {
  private readonly fill: number[];
  private readonly isGone: Uint8Array;
  private readonly queue = new FlatQueue<number>();
  private readonly changed = new Set<number>();

  constructor(private readonly neighbours: Set<number>[]) {
    this.isGone = new Uint8Array(neighbours.length);
    this.fill = neighbours.map((around, node) => {
      let joinedTwice = 0;
      for (const other of around) joinedTwice += this.common(node, other).length;
      return (around.size * (around.size - 1) - joinedTwice) / 2;
    });
    neighbours.forEach((_, node) => this.queue.push(node, this.priority(node)));
  }

  run(): number[][] {
    const eliminated: number[][] = [];
    while (this.queue.length > 0) {
      const queuedAt = this.queue.peekValue();
      const node = this.queue.pop()!;
      if (!this.isGone[node] && queuedAt === this.priority(node)) eliminated.push(this.eliminate(node));
    }
    return eliminated;
  }

  /** Least fill first, then least degree. */
  private priority(node: number): number {
    return this.fill[node] * this.neighbours.length + this.neighbours[node].size;
  }

  private eliminate(node: number): number[] {
    const { neighbours, fill, changed } = this;
    const around = [...neighbours[node]];
    for (let i = 1; fill[node] > 0 && i < around.length; i++) {
      for (let j = 0; j < i; j++) if (!neighbours[around[i]].has(around[j])) this.addEdge(around[i], around[j]);
    }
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
