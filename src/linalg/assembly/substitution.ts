// Solves with the factors, four columns at a time. A large front goes by blocks, whose rectangles threads share.
import { Doubles, laneSum, mulAdd, mulSub } from './arrays';
import { BLOCK, Front, ownScratch, TILE, wholeTiles } from './front';
import { handOnVector, sumChildVectors } from './multifrontal';
import { frontAt, orderedVector, plan, tree } from './storage';
import { activeThreads, forEachTask, isWorthSharing } from './tasks';

/** Reading an entry of L takes as long as so many flops. */
const FLOPS_PER_ENTRY = 8;
const TASK_COLUMNS = 16;

export function solveFactored(rhs: Doubles): void {
  const order = tree.pivots.index, size = tree.pivots.end, x = orderedVector; // prettier-ignore
  const flops = FLOPS_PER_ENTRY * plan.subtreeFactorSize;
  for (let i = 0; i < size; i++) x[i] = rhs[order[i]];
  forEachTask<usize>(forwardSubtree, 0, plan.subtreeCount, flops);
  for (let k = 0; k < plan.topCount; k++) substituteForward(frontAt(plan.top[k]));
  for (let k = plan.topCount - 1; k >= 0; k--) substituteBackward(frontAt(plan.top[k]));
  forEachTask<usize>(backwardSubtree, 0, plan.subtreeCount, flops);
  for (let i = 0; i < size; i++) rhs[order[i]] = x[i];
}

function forwardSubtree(_: usize, task: i32): void {
  const root = plan.subtreeRoots[task];
  for (let index = plan.firstBelow[root]; index <= root; index++) substituteForward(frontAt(index));
}

function backwardSubtree(_: usize, task: i32): void {
  const root = plan.subtreeRoots[task];
  for (let index = root; index >= plan.firstBelow[root]; index--) substituteBackward(frontAt(index));
}

function rectangleFlops(front: Front): f64 {
  return FLOPS_PER_ENTRY * (front.blockEnd - front.start) * (front.size - front.blockEnd);
}

/** Applies the front's part of (L D)^-1. */
function substituteForward(front: Front): void {
  front.open();
  sumChildVectors(front);
  const own = orderedVector.from(front.first);
  const x = front.scratch.vector;
  for (let i = 0; i < front.pivots; i++) x[i] += own[i];
  for (front.start = 0; front.start < front.pivots; front.start += BLOCK) {
    const end = front.blockEnd;
    const flops = rectangleFlops(front);
    const isShared = isWorthSharing(flops);
    for (let j = front.start; j < end; j += TILE) {
      for (let k = j; k < min(j + TILE, end); k++) {
        const column = front.column(k);
        const known = x[k];
        own[k] = known * column[k];
        for (let i = k + 1; i < j + TILE; i++) x[i] -= known * column[i];
      }
      subtractColumns(front, j, j + TILE, isShared ? wholeTiles(end) : front.paddedSize);
    }
    if (isShared) forEachTask<Front>(forwardTask, front, activeThreads, flops);
  }
  handOnVector(front);
}

function forwardTask(front: Front, part: i32): void {
  const next = wholeTiles(front.blockEnd);
  const rows = wholeTiles((front.paddedSize - next + activeThreads - 1) / activeThreads);
  const top = next + part * rows;
  for (let j = front.start; j < next; j += TILE) subtractColumns(front, j, top, min(top + rows, front.paddedSize));
}

/** Takes the pivot columns of the tile at j, times their unknowns, from rows [top, bottom) of the vector. */
function subtractColumns(front: Front, j: i32, top: i32, bottom: i32): void {
  const x = front.scratch.vector;
  const stride = front.paddedSize - j;
  let c0 = front.column(j);
  if (j + TILE > front.pivots) {
    for (; j < front.pivots; j++, c0 = c0.from(stride)) {
      const known = x.splat(j);
      for (let i = top; i < bottom; i += 2) x.setPair(i, mulSub(x.pair(i), c0.pair(i), known));
    }
    return;
  }
  const c1 = c0.from(stride), c2 = c1.from(stride), c3 = c2.from(stride); // prettier-ignore
  const x0 = x.splat(j), x1 = x.splat(j + 1), x2 = x.splat(j + 2), x3 = x.splat(j + 3); // prettier-ignore
  for (let i = top; i < bottom; i += 2) {
    const half = mulSub(mulSub(x.pair(i), c0.pair(i), x0), c1.pair(i), x1);
    x.setPair(i, mulSub(mulSub(half, c2.pair(i), x2), c3.pair(i), x3));
  }
}

/** Applies the front's part of L'^-1. */
function substituteBackward(front: Front): void {
  front.scratch = ownScratch();
  const pivots = front.pivots, size = front.size; // prettier-ignore
  const own = orderedVector.from(front.first);
  const x = front.scratch.vector;
  const boundary = front.boundary.from(-pivots);
  for (let i = 0; i < pivots; i++) x[i] = own[i];
  for (let i = pivots; i < size; i++) x[i] = orderedVector[boundary[i]];
  for (let i = size; i < front.paddedSize; i++) x[i] = 0;
  for (front.start = (pivots - 1) & -BLOCK; front.start >= 0; front.start -= BLOCK) {
    const end = front.blockEnd;
    // The sums are split in the same way with threads and without, so that they round alike.
    const isSplit = size > 2 * BLOCK;
    const tasks = (end - front.start + TASK_COLUMNS - 1) / TASK_COLUMNS;
    if (isSplit) forEachTask<Front>(backwardTask, front, tasks, rectangleFlops(front));
    for (let j = (end - 1) & -TILE; j >= front.start; j -= TILE) {
      subtractRows(front, j, j + TILE, isSplit ? wholeTiles(end) : front.paddedSize);
      for (let k = min(j + TILE, end) - 1; k >= j; k--) {
        const column = front.column(k);
        let unknown = x[k];
        for (let i = j + TILE - 1; i > k; i--) unknown -= column[i] * x[i];
        own[k] = x[k] = unknown;
      }
    }
  }
}

function backwardTask(front: Front, index: i32): void {
  const left = front.start + index * TASK_COLUMNS;
  for (let j = left; j < min(left + TASK_COLUMNS, front.blockEnd); j += TILE)
    subtractRows(front, j, wholeTiles(front.blockEnd), front.paddedSize);
}

/** Takes from each unknown of the tile at j the product of its column with rows [top, bottom) of the vector. */
function subtractRows(front: Front, j: i32, top: i32, bottom: i32): void {
  const x = front.scratch.vector;
  const stride = front.paddedSize - j;
  const count = front.pivots - j;
  const c0 = front.column(j);
  const c1 = count > 1 ? c0.from(stride) : c0, c2 = count > 2 ? c1.from(stride) : c0, c3 = count > 3 ? c2.from(stride) : c0; // prettier-ignore
  let s0 = f64x2.splat(0), s1 = s0, s2 = s0, s3 = s0, t0 = s0, t1 = s0, t2 = s0, t3 = s0; // prettier-ignore
  for (let i = top; i < bottom; i += TILE) {
    const upper = x.pair(i), lower = x.pair(i + 2); // prettier-ignore
    s0 = mulAdd(s0, c0.pair(i), upper);
    t0 = mulAdd(t0, c0.pair(i + 2), lower);
    s1 = mulAdd(s1, c1.pair(i), upper);
    t1 = mulAdd(t1, c1.pair(i + 2), lower);
    s2 = mulAdd(s2, c2.pair(i), upper);
    t2 = mulAdd(t2, c2.pair(i + 2), lower);
    s3 = mulAdd(s3, c3.pair(i), upper);
    t3 = mulAdd(t3, c3.pair(i + 2), lower);
  }
  x[j] -= laneSum(f64x2.add(s0, t0));
  if (count > 1) x[j + 1] -= laneSum(f64x2.add(s1, t1));
  if (count > 2) x[j + 2] -= laneSum(f64x2.add(s2, t2));
  if (count > 3) x[j + 3] -= laneSum(f64x2.add(s3, t3));
}
