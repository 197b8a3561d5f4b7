// The dense LDL' of a front's pivot columns, a block at a time: the block's own triangle, the rows below it, and the
// update of the rest. Each entry sees the same operations in the same order, whichever thread does them.
import { Doubles, mulAdd, mulSub } from './arrays';
import { BLOCK, Front, TILE, wholeTiles } from './front';
import { forEachTask } from './tasks';

/** Rows of a task that solves, and columns of a task that updates. */
const TASK_ROWS = 64;
const TASK_COLUMNS = 32;
/** Rows of the packed panel that stay in the second-level cache during an update. */
const CACHED_ROWS = 256;

/** By pivot: the sign expected. */
export let pivotSigns = changetype<Doubles>(0);
/** See `PivotRule`. */
export let forceSigns: bool;
export let relativeShift: f64;
export let relativeReplacement: f64;
export let leastReplacement: f64;

export function expectSigns(signs: Doubles): void {
  pivotSigns = signs;
}

/** Leaves the Schur complement in the other columns, and adds each row's sum of l^2 |d| to the scratch vector. */
export function eliminate(front: Front): void {
  front.negativePivots = front.replacedPivots = 0;
  factorTriangle(front, 0);
  for (front.start = 0; front.start < front.pivots; front.start += BLOCK) {
    const width = <f64>(front.blockEnd - front.start);
    const rows = front.paddedSize - wholeTiles(front.blockEnd);
    if (rows === 0) break;
    forEachTask<Front>(solveTask, front, (rows + TASK_ROWS - 1) / TASK_ROWS, rows * width * width);
    const strips = rows > BLOCK ? (rows + TASK_COLUMNS - 1) / TASK_COLUMNS : 0;
    forEachTask<Front>(updateTask, front, 1 + strips, width * rows * rows);
  }
}

function factorTriangle(front: Front, start: i32): void {
  const end = min(start + BLOCK, front.pivots);
  for (let j = start; j < end; j += TILE) {
    if (j > start) updateColumns(front, start, j, j, wholeTiles(end), j - start);
    factorTile(front, j);
    if (j + TILE < end) solveColumns(front, start, j, j + TILE, wholeTiles(end));
  }
}

function solveTask(front: Front, index: i32): void {
  const start = front.start, end = front.blockEnd; // prettier-ignore
  const top = wholeTiles(end) + index * TASK_ROWS;
  const bottom = min(top + TASK_ROWS, front.paddedSize);
  for (let j = start; j < end; j += TILE) {
    if (j > start) updateColumns(front, start, j, top, bottom, j - start);
    solveColumns(front, start, j, top, bottom);
  }
}

/** The first task updates the next block's triangle and factors it at once, so that no thread waits for that. */
function updateTask(front: Front, index: i32): void {
  const start = front.start, end = front.blockEnd, size = front.paddedSize; // prettier-ignore
  const next = wholeTiles(end);
  const belowNext = min(next + BLOCK, size);
  if (index === 0) {
    for (let j = next; j < belowNext; j += TILE) updateColumns(front, start, j, j, belowNext, end - start);
    if (end < front.pivots) factorTriangle(front, next);
    return;
  }
  const left = next + (index - 1) * TASK_COLUMNS;
  for (let top = max(left, belowNext); top < size; top += CACHED_ROWS) {
    const bottom = min(top + CACHED_ROWS, size);
    for (let j = left; j < min(left + TASK_COLUMNS, bottom); j += TILE)
      updateColumns(front, start, j, max(j, top), bottom, end - start);
  }
}

/** Takes the pivots of the tile on the diagonal at `corner`. */
function factorTile(front: Front, corner: i32): void {
  const mass = front.scratch.vector;
  const end = corner + TILE;
  for (let j = corner; j < min(end, front.pivots); j++) {
    const column = front.column(j);
    const inverse = 1 / choosePivot(front, column[j], pivotSigns[front.first + j], mass[j]);
    column[j] = inverse;
    for (let k = j + 1; k < end; k++) {
      const factor = inverse * column[k];
      const later = front.column(k);
      for (let i = k; i < end; i++) later[i] -= factor * column[i];
      mass[k] += abs(factor * column[k]);
      column[k] = factor;
    }
  }
}

function choosePivot(front: Front, computed: f64, sign: f64, mass: f64): f64 {
  let pivot = computed + sign * relativeShift * mass;
  if (!((forceSigns ? sign * pivot : abs(pivot)) > f64.EPSILON * mass)) {
    pivot = sign * max(abs(pivot), max(relativeReplacement * mass, leastReplacement));
    front.replacedPivots++;
  }
  if (pivot < 0) front.negativePivots++;
  return pivot;
}

/** Applies the pivots of the tile at j to rows [top, bottom) of its columns, and packs those rows for the updates. */
function solveColumns(front: Front, start: i32, j: i32, top: i32, bottom: i32): void {
  const width = min(BLOCK, front.pivots - start);
  const count = front.pivots - j;
  const c0 = front.column(j), c1 = front.column(j + 1), c2 = front.column(j + 2), c3 = front.column(j + 3); // prettier-ignore
  const mass = front.scratch.vector;
  const factors = front.scratch.packedFactor.from((j - start) * TILE);
  const products = front.scratch.packedProduct.from((j - start) * TILE);
  for (let i = top; i < bottom; i += 2) {
    const at = ((i - start) & -TILE) * width + (i & 2);
    const p0 = c0.pair(i);
    let p1 = mulSub(c1.pair(i), p0, c0.splat(j + 1));
    let p2 = mulSub(c2.pair(i), p0, c0.splat(j + 2));
    let p3 = mulSub(c3.pair(i), p0, c0.splat(j + 3));
    let sum = mass.pair(i);
    sum = inline.always(takeRows(c0, i, p0, c0.splat(j), factors, products, at, sum));
    if (count > 1) {
      p2 = mulSub(p2, p1, c1.splat(j + 2));
      p3 = mulSub(p3, p1, c1.splat(j + 3));
      sum = inline.always(takeRows(c1, i, p1, c1.splat(j + 1), factors, products, at + TILE, sum));
    } else c1.setPair(i, p1);
    if (count > 2) {
      p3 = mulSub(p3, p2, c2.splat(j + 3));
      sum = inline.always(takeRows(c2, i, p2, c2.splat(j + 2), factors, products, at + 2 * TILE, sum));
    } else c2.setPair(i, p2);
    if (count > 3) sum = inline.always(takeRows(c3, i, p3, c3.splat(j + 3), factors, products, at + 3 * TILE, sum));
    else c3.setPair(i, p3);
    mass.setPair(i, sum);
  }
}

/** Turns two rows of a column of L D into L, packs both, and returns the rows' new mass. */
function takeRows(
  column: Doubles,
  i: i32,
  product: v128,
  inverse: v128,
  factors: Doubles,
  products: Doubles,
  at: i32,
  mass: v128,
): v128 {
  const factor = f64x2.mul(product, inverse);
  column.setPair(i, factor);
  factors.setPair(at, factor);
  products.setPair(at, product);
  return f64x2.add(mass, f64x2.abs(f64x2.mul(factor, product)));
}

/** Subtracts the first `depth` pivots of the block at `start` from rows [top, bottom) of the TILE columns from j. */
function updateColumns(front: Front, start: i32, j: i32, top: i32, bottom: i32, depth: i32): void {
  const width = min(BLOCK, front.pivots - start);
  const factors = front.scratch.packedFactor;
  const right = front.scratch.packedProduct.from((j - start) * width);
  const stop = right.from(depth * TILE).address;
  const c0 = front.column(j), c1 = front.column(j + 1), c2 = front.column(j + 2), c3 = front.column(j + 3); // prettier-ignore
  const zero = f64x2.splat(0);
  for (let i = top; i < bottom; i += TILE) {
    let upper0 = zero, upper1 = zero, upper2 = zero, upper3 = zero; // prettier-ignore
    let lower0 = zero, lower1 = zero, lower2 = zero, lower3 = zero; // prettier-ignore
    let a = factors.from((i - start) * width).address;
    let b = right.address;
    do {
      const upper = v128.load(a);
      const lower = v128.load(a, 16);
      let factor = v128.load64_splat(b);
      upper0 = mulAdd(upper0, upper, factor);
      lower0 = mulAdd(lower0, lower, factor);
      factor = v128.load64_splat(b, 8);
      upper1 = mulAdd(upper1, upper, factor);
      lower1 = mulAdd(lower1, lower, factor);
      factor = v128.load64_splat(b, 16);
      upper2 = mulAdd(upper2, upper, factor);
      lower2 = mulAdd(lower2, lower, factor);
      factor = v128.load64_splat(b, 24);
      upper3 = mulAdd(upper3, upper, factor);
      lower3 = mulAdd(lower3, lower, factor);
      a += 32;
      b += 32;
    } while (b !== stop);
    subtractFour(c0.from(i), upper0, lower0);
    subtractFour(c1.from(i), upper1, lower1);
    subtractFour(c2.from(i), upper2, lower2);
    subtractFour(c3.from(i), upper3, lower3);
  }
}

function subtractFour(target: Doubles, upper: v128, lower: v128): void {
  v128.store(target.address, f64x2.sub(v128.load(target.address), upper));
  v128.store(target.address, f64x2.sub(v128.load(target.address, 16), lower), 16);
}
