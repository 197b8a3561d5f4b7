// Lays out the fronts of an assembly tree in memory, and finds the places in them of a pattern's entries.
import { Doubles, Integers } from './arrays';
import { cliquesByFront, entriesByFront, laterPivot, Tree } from './assembly-tree';
import { expectSigns } from './elimination';
import { allocateScratch, Front, Home, panelLength, scratchOf } from './front';
import { allocate, newDoubles, newIntegers } from './heap';
import { groupByKey, Lists } from './lists';
import { Pattern } from './pattern';
import { Plan, planStorage } from './plan';
import { mostThreads } from './tasks';

/** The fronts of the one matrix that this instance factors. */
export let tree = changetype<Tree>(0);
export let plan = changetype<Plan>(0);
export let frontTable: usize;
/** By front: its single entries and its cliques. */
export let frontEntries = changetype<Lists>(0);
export let frontCliques = changetype<Lists>(0);
/** The row and the column in the front for each place in `frontEntries`, and the row for each index of each clique. */
export let entryPlaces = changetype<Integers>(0);
export let cliquePlaces = changetype<Integers>(0);
/** By pivot: the front that was last entered and has it as a row, and which row. */
let holder = changetype<Integers>(0);
let rowOf = changetype<Integers>(0);
/** Scratch: a whole vector in elimination order. */
export let orderedVector = changetype<Doubles>(0);

export function frontAt(index: i32): Front {
  return changetype<Front>(frontTable + <usize>index * offsetof<Front>());
}

export function storeFronts(fronts: Tree, signs: Doubles): void {
  const size = fronts.pivots.end;
  tree = fronts;
  plan = planStorage(fronts);
  const fixedUpdates = allocateDoubles(plan.homeSizes[Home.Fixed]);
  let panel = allocateDoubles(plan.factorSize);
  let largest = 0;
  let largestInSubtree = 0;
  frontTable = allocate(<f64>tree.pivots.count * offsetof<Front>());
  holder = newIntegers(size, -1);
  rowOf = newIntegers(size);
  orderedVector = newDoubles(size);
  for (let index = 0; index < tree.pivots.count; index++) {
    const front = frontAt(index);
    front.index = index;
    front.first = tree.pivots.start[index];
    front.pivots = tree.pivots.length(index);
    front.size = front.pivots + tree.boundaries.length(index);
    front.boundary = tree.boundaries.index.from(tree.boundaries.start[index]);
    front.panel = panel;
    front.home = plan.home[index];
    front.offset = <i32>plan.offset[index];
    if (front.home === Home.Fixed) front.update = fixedUpdates.from(front.offset);
    panel = panel.from(<i32>panelLength(front.pivots, front.size));
    largest = max(largest, front.size);
    if (!plan.isTop[index]) largestInSubtree = max(largestInSubtree, front.size);
  }
  linkChildren();
  allocateScratch(largest, largestInSubtree);
  for (let owner = 0; owner < mostThreads; owner++) {
    const sizes = owner === 0 ? plan.homeSizes : plan.subtreeStackSizes;
    scratchOf(owner).evenStack = allocateDoubles(sizes[Home.EvenStack]);
    scratchOf(owner).oddStack = allocateDoubles(sizes[Home.OddStack]);
  }
  const orderedSigns = newDoubles(size);
  for (let pivot = 0; pivot < size; pivot++) orderedSigns[pivot] = signs[tree.pivots.index[pivot]];
  expectSigns(orderedSigns);
}

function allocateDoubles(count: f64): Doubles {
  return changetype<Doubles>(allocate(8 * count));
}

function linkChildren(): void {
  const boundaries = tree.boundaries;
  const children = groupByKey(tree.parent, boundaries.count, boundaries.count);
  const places = newIntegers(boundaries.end);
  for (let index = 0; index < boundaries.count; index++) {
    const front = enter(index);
    front.firstChild = -1;
    for (let k = children.start[index]; k < children.start[index + 1]; k++) {
      const child = children.index[k];
      for (let at = boundaries.start[child]; at < boundaries.start[child + 1]; at++)
        places[at] = rowOf[boundaries.index[at]];
      frontAt(child).placeInParent = places.from(boundaries.start[child]);
      frontAt(child).nextSibling = front.firstChild;
      front.firstChild = child;
    }
  }
}

function enter(index: i32): Front {
  const front = frontAt(index);
  for (let row = 0; row < front.size; row++) {
    const pivot = row < front.pivots ? front.first + row : front.boundary[row - front.pivots];
    holder[pivot] = index;
    rowOf[pivot] = row;
  }
  return front;
}

/** False if the pattern, which need not be the one that was analysed, does not fit in the fronts. */
export function placePattern(pattern: Pattern): bool {
  const cliques = pattern.cliques;
  frontEntries = entriesByFront(tree, pattern);
  frontCliques = cliquesByFront(tree, cliques);
  entryPlaces = newIntegers(2 * pattern.entryCount);
  cliquePlaces = newIntegers(cliques.end);
  for (let front = 0; front < tree.pivots.count; front++) {
    enter(front);
    for (let at = frontEntries.start[front]; at < frontEntries.start[front + 1]; at++) {
      const entry = frontEntries.index[at];
      const later = laterPivot(tree, pattern, entry);
      if (holder[later] !== front) return false;
      entryPlaces[2 * at] = rowOf[later];
      entryPlaces[2 * at + 1] = rowOf[min(tree.pivotOf[pattern.rows[entry]], tree.pivotOf[pattern.columns[entry]])];
    }
    for (let k = frontCliques.start[front]; k < frontCliques.start[front + 1]; k++) {
      const clique = frontCliques.index[k];
      for (let at = cliques.start[clique]; at < cliques.start[clique + 1]; at++) {
        const pivot = tree.pivotOf[cliques.index[at]];
        if (holder[pivot] !== front) return false;
        cliquePlaces[at] = rowOf[pivot];
      }
    }
  }
  return true;
}
