// A cheaper chordal extension, by simulated annealing on the top of the elimination tree. The work of a solve grows
// with the sixth power of a clique's size, and a greedy order leaves the largest cliques to chance.
import { seededRandom } from '../../runtime/random.js';

/** Nodes with more neighbours than this are moved, and so are their ancestors. */
const CORE_DEGREE = 8;
/** The search takes a small share of the solve's time: one move for so many flops of a factorisation. */
const FLOPS_PER_MOVE = 2000;
const MOVES_PER_NODE = { least: 500, most: 5000 };
/** No order would make a relaxation with larger cliques solvable. */
const LARGEST_CLIQUE = 100;
/** In neighbours of one node. */
const TEMPERATURE = { first: 5, last: 0.5 };

/** Of eliminating a complex variable's moments with its neighbours from the Newton matrix. */
function flopsOf(degree: number): number {
  const [pivots, rest] = [2 * degree + 1, degree * degree];
  return pivots * (rest * (rest + pivots) + (pivots * pivots) / 3);
}

const totalFlops = (eliminated: readonly number[][]): number =>
  eliminated.reduce((sum, { length }) => sum + flopsOf(length - 1), 0);

/** An elimination that costs no more than the given one. Each entry is a node, followed by its neighbours then. */
export function anneal(eliminated: number[][], graph: () => readonly ReadonlySet<number>[]): number[][] {
  const isCore = new Uint8Array(eliminated.length);
  for (const clique of eliminated) {
    if (clique.length > LARGEST_CLIQUE) return eliminated;
    if (clique.length > CORE_DEGREE + 1 || isCore[clique[0]]) for (const node of clique) isCore[node] = 1;
  }
  const core = eliminated.filter(([node]) => isCore[node]);
  const flops = totalFlops(core);
  const moves = Math.min(flops / FLOPS_PER_MOVE, MOVES_PER_NODE.most * core.length);
  if (moves <= MOVES_PER_NODE.least * core.length) return eliminated;

  const below = eliminated.filter(([node]) => !isCore[node]);
  const neighbours = graph();
  const tree = new EliminationTree(core);
  for (const [node] of core) for (const other of neighbours[node]) if (isCore[other]) tree.join(node, other);
  for (const clique of below) {
    for (const a of clique) for (const b of clique) if (isCore[a] && isCore[b]) tree.join(a, b);
  }
  const random = seededRandom(0);
  for (let move = 0; move < moves; move++) {
    const temperature = TEMPERATURE.first + ((TEMPERATURE.last - TEMPERATURE.first) * move) / moves;
    tree.rotate(Math.floor(random() * core.length), -temperature * Math.log(random()));
  }
  const annealed = tree.eliminations();
  return totalFlops(annealed) < flops ? [...below, ...annealed] : eliminated;
}

function countBits(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** Nodes are numbered by their turn in the first order, and sets of them are rows of bits. */
class EliminationTree {
  private readonly nodes: readonly number[];
  private readonly turnOf: ReadonlyMap<number, number>;
  private readonly words: number;
  /** By node: its neighbours in the graph, and those that it has when it is eliminated. */
  private readonly adjacent: Int32Array;
  private readonly boundary: Int32Array;
  private readonly degree: Int32Array;
  private readonly parent: Int32Array;
  private readonly children: number[][];
  private readonly trial: Int32Array;

  constructor(eliminated: readonly number[][]) {
    const count = eliminated.length;
    this.nodes = eliminated.map(([node]) => node);
    this.turnOf = new Map(this.nodes.map((node, turn) => [node, turn]));
    this.words = Math.ceil(count / 32);
    this.adjacent = new Int32Array(count * this.words);
    this.boundary = new Int32Array(count * this.words);
    this.trial = new Int32Array(this.words);
    this.degree = Int32Array.from(eliminated, ({ length }) => length - 1);
    this.parent = new Int32Array(count).fill(-1);
    this.children = eliminated.map(() => []);
    eliminated.forEach((clique, turn) => {
      const later = clique.slice(1).map((node) => this.turnOf.get(node)!);
      for (const other of later) this.boundary[turn * this.words + (other >> 5)] |= 1 << other;
      if (later.length > 0) this.children[(this.parent[turn] = Math.min(...later))].push(turn);
    });
  }

  /** Notes that b is a neighbour of a. Both are numbered as in the graph. */
  join(a: number, b: number): void {
    const other = this.turnOf.get(b)!;
    this.adjacent[this.turnOf.get(a)! * this.words + (other >> 5)] |= 1 << other;
  }

  /**
   * Lets a node's parent go before it, unless the one that goes first then has more than `slack` further neighbours.
   * The one that goes second has the parent's old boundary, so no other boundary changes.
   */
  rotate(node: number, slack: number): void {
    const { words, adjacent, boundary, trial, degree, children } = this;
    const parent = this.parent[node];
    if (parent < 0) return;
    const [own, siblings] = [children[node], children[parent]];
    for (let w = 0; w < words; w++) trial[w] = adjacent[parent * words + w] & boundary[parent * words + w];
    for (let k = 0; k < siblings.length; k++) if (siblings[k] !== node) this.addToTrial(siblings[k]);
    for (let k = 0; k < own.length; k++) if (this.touches(own[k], parent)) this.addToTrial(own[k]);
    trial[parent >> 5] &= ~(1 << parent);
    trial[node >> 5] |= 1 << node;
    let size = 0;
    for (let w = 0; w < words; w++) size += countBits(trial[w]);
    if (size > degree[node] + slack) return;

    for (let w = 0; w < words; w++) {
      boundary[node * words + w] = boundary[parent * words + w];
      boundary[parent * words + w] = trial[w];
    }
    degree[node] = degree[parent];
    degree[parent] = size;
    this.moveChild(node, this.parent[parent]);
    for (let k = own.length - 1; k >= 0; k--) if (this.touches(own[k], parent)) this.moveChild(own[k], parent);
    this.moveChild(parent, node);
  }

  /** Children before parents, numbered as in the graph. */
  eliminations(): number[][] {
    const turns = [...this.parent.keys()];
    const order = turns.filter((node) => this.parent[node] < 0);
    for (const node of order) order.push(...this.children[node]);
    return order
      .reverse()
      .map((node) => [node, ...turns.filter((other) => this.touches(node, other))].map((turn) => this.nodes[turn]));
  }

  private touches(node: number, other: number): boolean {
    return (this.boundary[node * this.words + (other >> 5)] & (1 << other)) !== 0;
  }

  private addToTrial(node: number): void {
    const { words, boundary, trial } = this;
    for (let w = 0; w < words; w++) trial[w] |= boundary[node * words + w];
  }

  private moveChild(child: number, to: number): void {
    if (this.parent[child] >= 0) {
      const siblings = this.children[this.parent[child]];
      siblings[siblings.indexOf(child)] = siblings[siblings.length - 1];
      siblings.pop();
    }
    this.parent[child] = to;
    if (to >= 0) this.children[to].push(child);
  }
}
