import { Integers } from './arrays';
import { newIntegers } from './heap';
import { inversePermutation, Lists, newLists } from './lists';
import { neighbourLists, Pattern } from './pattern';
import { buildGraph, eliminateNode, nodeAt, prepareGraph, queue, reach, reachCount } from './quotient-graph';

/**
 * A fill-reducing order, dense rows last. Each list of the result holds indices that are eliminated together.
 *
 * A negative pivot of a saddle-point matrix is near zero until positive neighbours have been eliminated. It waits for
 * one that no other pivot has claimed, or with `waitForAll` for all of them, which is stabler and may fill in more.
 */
export function orderPivots(pattern: Pattern, waitForAll: bool): Lists {
  const neighbours = neighbourLists(pattern);
  return postponeNegatives(minimumFill(pattern, neighbours), neighbours, waitForAll);
}

/** Approximate minimum fill (Rothberg and Eisenstat, 1998). */
function minimumFill(pattern: Pattern, neighbours: Lists): Lists {
  const groups = newLists(0, newIntegers(pattern.size + 1), newIntegers(pattern.size));
  buildGraph(pattern, neighbours);
  prepareGraph(pattern.cliques);
  let placed = 0;
  for (enqueueReach(); queue.length > 0; enqueueReach()) {
    const pivot = queue.pop();
    eliminateNode(pivot);
    for (let member = pivot; member >= 0; member = nodeAt(member).nextMember) groups.index[placed++] = member;
    groups.start[++groups.count] = placed;
  }
  if (placed === pattern.size) return groups;
  for (let sign = 1; sign >= -1; sign -= 2) {
    for (let i = 0; i < pattern.size; i++)
      if (nodeAt(i).isDense && pattern.signs[i] === sign) groups.index[placed++] = i;
  }
  groups.start[++groups.count] = placed;
  return groups;
}

function enqueueReach(): void {
  for (let k = 0; k < reachCount; k++) {
    const node = nodeAt(reach[k]);
    const degree = <f64>node.degree;
    const joined = min(degree, <f64>node.cliqueDegree);
    // A node that stands for several indices spreads its fill over them.
    queue.set(reach[k], (degree * (degree - 1) - joined * (joined - 1)) / sqrt(<f64>node.weight));
  }
}

/** A negative pivot whose turn comes too early joins the group of the positive one that frees it. */
function postponeNegatives(given: Lists, neighbours: Lists, waitForAll: bool): Lists {
  const size = neighbours.count;
  const groups = newLists(0, newIntegers(size + 1), newIntegers(size));
  const turns = inversePermutation(given.index, size);
  const awaited = countAwaited(neighbours);
  let placed = 0;
  for (let group = 0; group < given.count; group++) {
    for (let turn = given.start[group]; turn < given.start[group + 1]; turn++) {
      const index = given.index[turn];
      if (awaited[index] > 0) continue;
      groups.index[placed++] = index;
      if (!nodeAt(index).isPositive) continue;
      const claimed = waitForAll ? -1 : neediestOf(index, neighbours, awaited);
      for (let at = neighbours.start[index]; at < neighbours.start[index + 1]; at++) {
        const other = neighbours.index[at];
        if (awaited[other] === 0) continue;
        awaited[other] = other === claimed ? 0 : awaited[other] - 1;
        if (awaited[other] === 0 && turns[other] < turn) groups.index[placed++] = other;
      }
    }
    if (placed > groups.end) groups.start[++groups.count] = placed;
  }
  return groups;
}

/** By negative index: its positive neighbours that are still to come; 0 once it is free to go. */
function countAwaited(neighbours: Lists): Integers {
  const awaited = newIntegers(neighbours.count);
  for (let index = 0; index < neighbours.count; index++) {
    const node = nodeAt(index);
    if (node.isPositive || node.isDense) continue;
    for (let at = neighbours.start[index]; at < neighbours.start[index + 1]; at++) {
      const other = nodeAt(neighbours.index[at]);
      if (other.isPositive && !other.isDense) awaited[index] += 1;
    }
  }
  return awaited;
}

/** Of the waiting neighbours, the one with the fewest others left, or -1. A claim by one less close is less stable. */
function neediestOf(positive: i32, neighbours: Lists, awaited: Integers): i32 {
  let neediest = -1;
  for (let at = neighbours.start[positive]; at < neighbours.start[positive + 1]; at++) {
    const other = neighbours.index[at];
    if (awaited[other] === 1) return other;
    if (awaited[other] > 0 && (neediest < 0 || awaited[other] <= awaited[neediest])) neediest = other;
  }
  return neediest;
}
