// Splits an assembly tree into subtrees for threads and the fronts above them, and finds room for each update.
import { Doubles, Integers } from './arrays';
import { frontFlops, Tree } from './assembly-tree';
import { Home, panelLength, updateLength } from './front';
import { newDoubles, newIntegers, newRecord } from './heap';
import { groupByKey } from './lists';
import { mostThreads } from './tasks';

/** What a front costs besides its arithmetic, in flops: once, and for each entry of its square. */
const FRONT_FLOPS = 3000;
const ENTRY_FLOPS = 20;
/** More subtrees even out the threads' loads, but the updates of all their roots must be held at once. */
const SUBTREES_PER_THREAD = 4;
const FLOPS_WORTH_SPLITTING = 2e6;
/** Subtrees are sorted by their cost to within a part in so many of the greatest. */
const COST_CLASSES = 64;

/** What a factorisation needs. Sizes count doubles. */
@unmanaged
export class Plan {
  flops: f64;
  /** With the time of assembly counted as flops. */
  cost: f64;
  factorSize: f64;
  /** By `Home`. A helper's stacks serve subtrees alone. */
  homeSizes: Doubles;
  subtreeStackSizes: Doubles;
  /** By front: where its update lies, the first front of its subtree, and whether it is in `top`. */
  home: Integers;
  offset: Doubles;
  firstBelow: Integers;
  isTop: Integers;
  frontCount: i32;
  /** The dearest first. */
  subtreeRoots: Integers;
  subtreeCount: i32;
  subtreeFlops: f64;
  subtreeFactorSize: f64;
  /** The other fronts, in order. With one thread, all. */
  top: Integers;
  topCount: i32;
  /** The arguments of the factorisation in hand, where all threads see them. */
  values: Doubles;
  addCliques: u32;

  @inline get size(): f64 {
    return (
      this.factorSize + this.homeSizes[Home.EvenStack] + this.homeSizes[Home.OddStack] + this.homeSizes[Home.Fixed]
    );
  }
}

export function planStorage(fronts: Tree): Plan {
  const plan = newRecord<Plan>();
  plan.frontCount = fronts.pivots.count;
  chooseSubtrees(plan, fronts);
  placeUpdates(plan, fronts);
  return plan;
}

function sizeOf(fronts: Tree, front: i32): i32 {
  return fronts.pivots.length(front) + fronts.boundaries.length(front);
}

function chooseSubtrees(plan: Plan, fronts: Tree): void {
  const count = plan.frontCount;
  const below = newDoubles(count);
  let total: f64 = 0;
  plan.firstBelow = newIntegers(count, count);
  for (let front = 0; front < count; front++) {
    const parent = fronts.parent[front];
    const size = <f64>sizeOf(fronts, front);
    const flops = frontFlops(fronts.pivots.length(front), fronts.boundaries.length(front));
    const cost = flops + FRONT_FLOPS + ENTRY_FLOPS * size * size;
    plan.flops += flops;
    total += cost;
    below[front] += cost;
    plan.firstBelow[front] = min(plan.firstBelow[front], front);
    if (parent < 0) continue;
    below[parent] += below[front];
    plan.firstBelow[parent] = min(plan.firstBelow[parent], plan.firstBelow[front]);
  }
  plan.cost = total;
  const most = mostThreads > 1 && total > FLOPS_WORTH_SPLITTING ? total / (SUBTREES_PER_THREAD * mostThreads) : 0;
  const costClass = newIntegers(count, -1);
  plan.isTop = newIntegers(count);
  plan.top = newIntegers(count);
  for (let front = 0; front < count; front++) {
    const parent = fronts.parent[front];
    if (below[front] > most) {
      plan.isTop[front] = 1;
      plan.top[plan.topCount++] = front;
    } else if (parent < 0 || below[parent] > most) {
      costClass[front] = <i32>((COST_CLASSES - 1) * (1 - below[front] / most));
      plan.subtreeFlops += below[front];
    }
  }
  const roots = groupByKey(costClass, count, COST_CLASSES);
  plan.subtreeRoots = roots.index;
  plan.subtreeCount = roots.end;
}

function placeUpdates(plan: Plan, fronts: Tree): void {
  const count = plan.frontCount;
  const fromChildren = newDoubles(count);
  // The heights of the stacks within a subtree, which starts with empty ones, and then of those above the subtrees.
  const heights = newDoubles(4);
  const sizes = (plan.homeSizes = newDoubles(3));
  plan.subtreeStackSizes = newDoubles(2);
  plan.home = newIntegers(count);
  plan.offset = newDoubles(count);
  for (let front = count - 1; front >= 0; front--) {
    if (fronts.parent[front] >= 0) plan.home[front] = 1 - plan.home[fronts.parent[front]];
  }
  for (let front = 0; front < count; front++) {
    const parent = fronts.parent[front];
    const isTop = plan.isTop[front];
    const side = plan.home[front];
    const height = heights.from(2 * isTop);
    const panel = panelLength(fronts.pivots.length(front), sizeOf(fronts, front));
    const length = updateLength(fronts.pivots.length(front), sizeOf(fronts, front));
    plan.factorSize += panel;
    if (!isTop) plan.subtreeFactorSize += panel;
    height[1 - side] -= fromChildren[front];
    if (!isTop && (parent < 0 || plan.isTop[parent])) {
      plan.home[front] = Home.Fixed;
      plan.offset[front] = sizes[Home.Fixed];
      sizes[Home.Fixed] += length;
      continue;
    }
    plan.offset[front] = height[side];
    sizes[side] = max(sizes[side], height[side] + length);
    if (!isTop) plan.subtreeStackSizes[side] = max(plan.subtreeStackSizes[side], height[side] + length);
    if (parent < 0) continue;
    height[side] += length;
    fromChildren[parent] += length;
  }
}
