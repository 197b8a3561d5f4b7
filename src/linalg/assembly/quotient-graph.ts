// The graph of a matrix during elimination, with the approximate degrees of Amestoy, Davis and Duff (1996). Cliques
// are kept as elements rather than as edges, from the start, and nodes with equal connections merge.
import { Integers } from './arrays';
import { allocate, newIntegers, newRecord } from './heap';
import { Lists, Pool, transposeLists } from './lists';
import { NodeQueue } from './node-queue';
import { Pattern } from './pattern';

@unmanaged
export class Node {
  /** The number of indices that it stands for; 0 once it is merged or eliminated, and if it is dense. */
  weight: i32;
  /** It takes no part, as it would make every step slow. */
  isDense: bool;
  isPositive: bool;
  /** A bound on the weight of the other nodes that it is joined to. */
  degree: i32;
  /** The weight of the others in the largest element that holds it. They are joined to each other already. */
  cliqueDegree: i32;
  /** The chain of its indices starts at the node itself; -1 ends it. */
  nextMember: i32;
  lastMember: i32;
  /** Its elements and then its neighbours. The list never grows. */
  list: Integers;
  elementCount: i32;
  length: i32;
  hash: u32;
  nextInBucket: i32;
  stamp: i32;
}

/** There is one for each pivot, and after those one for each given clique. */
@unmanaged
class Element {
  /** Its nodes, in `members`. */
  from: i32;
  to: i32;
  weight: i32;
  weightOutside: i32;
  stamp: i32;
}

/** A node with more connections than this many times the square root of the order is dense, as in AMD. */
const DENSE_FACTOR = 10;
const ABSORBED = -1;
const HASH_MULTIPLIER: u32 = 0x9e3779b1;

/** The nodes that the last step touched, and the candidates for the next pivot. */
export let reach = changetype<Integers>(0);
export let reachCount: i32;
export let queue = changetype<NodeQueue>(0);
let members = changetype<Pool>(0);
let bucketHead = changetype<Integers>(0);
let nodeTable: usize;
let elementTable: usize;
let size: i32;
let stamp: i32;
let remaining: i32;

export function nodeAt(index: i32): Node {
  return changetype<Node>(nodeTable + <usize>index * offsetof<Node>());
}

function elementAt(index: i32): Element {
  return changetype<Element>(elementTable + <usize>index * offsetof<Element>());
}

export function buildGraph(pattern: Pattern, neighbours: Lists): void {
  const cliques = pattern.cliques;
  size = pattern.size;
  stamp = 0;
  nodeTable = allocate(<f64>size * offsetof<Node>());
  elementTable = allocate(<f64>(size + cliques.count) * offsetof<Element>());
  reach = newIntegers(size);
  queue = NodeQueue.create(size);
  members = newRecord<Pool>();
  bucketHead = newIntegers(size, -1);
  const holders = transposeLists(cliques, size);
  const lists = newIntegers(holders.end + neighbours.end);
  for (let index = 0; index < size; index++) {
    const node = nodeAt(index);
    node.list = lists.from(holders.start[index] + neighbours.start[index]);
    node.elementCount = holders.length(index);
    for (let at = holders.start[index]; at < holders.start[index + 1]; at++)
      node.list[node.length++] = size + holders.index[at];
    for (let at = neighbours.start[index]; at < neighbours.start[index + 1]; at++)
      node.list[node.length++] = neighbours.index[at];
    node.isDense = <f64>node.length > DENSE_FACTOR * sqrt(<f64>size);
    node.isPositive = pattern.signs[index] > 0;
    node.weight = node.isDense ? 0 : 1;
    node.nextMember = -1;
    node.lastMember = index;
  }
}

/** Merges the nodes that are alike from the start and finds exact degrees. Afterwards `reach` has every node. */
export function prepareGraph(cliques: Lists): void {
  reachAll();
  remaining = reachCount;
  mergeAlike();
  for (let clique = 0; clique < cliques.count; clique++) {
    const element = elementAt(size + clique);
    element.from = members.length;
    for (let at = cliques.start[clique]; at < cliques.start[clique + 1]; at++) {
      const weight = nodeAt(cliques.index[at]).weight;
      if (weight > 0) members.push(cliques.index[at]);
      element.weight += weight;
    }
    element.to = members.length;
  }
  for (let index = 0; index < size; index++) {
    const node = nodeAt(index);
    if (node.weight === 0) continue;
    node.degree = collectReach(node);
    for (let k = 0; k < node.elementCount; k++) {
      node.cliqueDegree = max(node.cliqueDegree, elementAt(node.list[k]).weight - node.weight);
    }
  }
  reachAll();
}

function reachAll(): void {
  reachCount = 0;
  for (let index = 0; index < size; index++) if (nodeAt(index).weight > 0) reach[reachCount++] = index;
}

/** Replaces a node and its elements by one new element. */
export function eliminateNode(pivot: i32): void {
  const node = nodeAt(pivot);
  const element = elementAt(pivot);
  element.weight = collectReach(node);
  for (let k = 0; k < node.elementCount; k++) elementAt(node.list[k]).weight = ABSORBED;
  remaining -= node.weight;
  node.weight = 0;
  for (let k = 0; k < reachCount; k++) measureElements(nodeAt(reach[k]));
  for (let k = 0; k < reachCount; k++) updateNode(nodeAt(reach[k]), pivot);
  mergeAlike();
  element.from = members.length;
  for (let k = 0; k < reachCount; k++) members.push(reach[k]);
  element.to = members.length;
}

/** Lists and stamps the nodes that are joined to one, and returns their weight. */
function collectReach(node: Node): i32 {
  node.stamp = ++stamp;
  reachCount = 0;
  let total = 0;
  for (let k = 0; k < node.elementCount; k++) {
    const element = elementAt(node.list[k]);
    total += addToReach(members.values, element.from, element.to);
  }
  return total + addToReach(node.list, node.elementCount, node.length);
}

function addToReach(indices: Integers, from: i32, to: i32): i32 {
  let total = 0;
  for (let at = from; at < to; at++) {
    const node = nodeAt(indices[at]);
    if (node.weight === 0 || node.stamp === stamp) continue;
    node.stamp = stamp;
    reach[reachCount++] = indices[at];
    total += node.weight;
  }
  return total;
}

/** Over the whole reach this finds, for each element that meets it, the weight of its nodes outside. */
function measureElements(node: Node): void {
  for (let k = 0; k < node.elementCount; k++) {
    const element = elementAt(node.list[k]);
    element.weightOutside = (element.stamp === stamp ? element.weightOutside : element.weight) - node.weight;
    element.stamp = stamp;
  }
}

/** Drops what the new element covers from a node's list, adds that element, and bounds the degree. */
function updateNode(node: Node, pivot: i32): void {
  const list = node.list;
  const reachWeight = elementAt(pivot).weight;
  let kept = 0;
  let outside = 0;
  let largest = reachWeight;
  for (let k = 0; k < node.elementCount; k++) {
    const element = elementAt(list[k]);
    if (element.weightOutside <= 0) continue;
    outside += element.weightOutside;
    largest = max(largest, element.weight);
    list[kept++] = list[k];
  }
  const newPlace = kept;
  for (let k = node.elementCount; k < node.length; k++) {
    const other = nodeAt(list[k]);
    if (other.weight === 0 || other.stamp === stamp) continue;
    outside += other.weight;
    list[kept++] = list[k];
  }
  list[kept] = list[newPlace];
  list[newPlace] = pivot;
  node.elementCount = newPlace + 1;
  node.length = kept + 1;
  node.degree = min(min(node.degree, outside) + reachWeight, remaining) - node.weight;
  node.cliqueDegree = largest - node.weight;
}

/** Merges nodes of the reach that have equal lists and signs, and drops the merged ones from it. */
function mergeAlike(): void {
  let kept = 0;
  for (let k = 0; k < reachCount; k++) {
    const node = nodeAt(reach[k]);
    let hash: u32 = 0;
    for (let at = 0; at < node.length; at++) hash += <u32>node.list[at] * (<u32>node.list[at] + HASH_MULTIPLIER);
    node.hash = hash;
    let twin = bucketHead[bucketOf(node)];
    while (twin >= 0 && !areAlike(nodeAt(twin), node)) twin = nodeAt(twin).nextInBucket;
    if (twin >= 0) {
      merge(twin, reach[k]);
      continue;
    }
    node.nextInBucket = bucketHead[bucketOf(node)];
    bucketHead[bucketOf(node)] = reach[k];
    reach[kept++] = reach[k];
  }
  reachCount = kept;
  for (let k = 0; k < kept; k++) bucketHead[bucketOf(nodeAt(reach[k]))] = -1;
}

function bucketOf(node: Node): i32 {
  return <i32>((node.hash >> 1) % <u32>size);
}

function areAlike(a: Node, b: Node): bool {
  if (a.hash !== b.hash || a.isPositive !== b.isPositive) return false;
  if (a.elementCount === 0 || a.elementCount !== b.elementCount || a.length !== b.length) return false;
  stamp++;
  for (let k = 0; k < a.elementCount; k++) elementAt(a.list[k]).stamp = stamp;
  for (let k = a.elementCount; k < a.length; k++) nodeAt(a.list[k]).stamp = stamp;
  for (let k = 0; k < b.elementCount; k++) if (elementAt(b.list[k]).stamp !== stamp) return false;
  for (let k = b.elementCount; k < b.length; k++) if (nodeAt(b.list[k]).stamp !== stamp) return false;
  return true;
}

function merge(kept: i32, merged: i32): void {
  const host = nodeAt(kept);
  const guest = nodeAt(merged);
  host.degree -= guest.weight;
  host.cliqueDegree = max(0, host.cliqueDegree - guest.weight);
  host.weight += guest.weight;
  nodeAt(host.lastMember).nextMember = merged;
  host.lastMember = guest.lastMember;
  guest.weight = 0;
  queue.remove(merged);
}
