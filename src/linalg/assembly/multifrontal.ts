// The multifrontal LDL' (Duff and Reid, 1983), over the fronts that storage.ts lays out. Threads take whole subtrees,
// and then share each of the fronts above them.
import { Doubles, Integers } from './arrays';
import { eliminate } from './elimination';
import { Front, ownScratch, TILE } from './front';
import { entryPlaces, frontAt, frontEntries, plan } from './storage';
import { activeThreads, forEachTask, isWorthSharing } from './tasks';
import { clear } from './vector';

/** Threads that assemble one front take turns of 2^this columns. */
const TURN_SHIFT = 3;
const FLOPS_PER_ASSEMBLED_ENTRY = 10;

export let negativePivots: i32;
export let replacedPivots: i32;

let columnTable = changetype<Integers>(0);
let spareColumn = changetype<Doubles>(0);

/** Column j of the front that is being assembled, indexed by row. If it is another thread's, writes to it are lost. */
export function frontColumn(j: i32): Doubles {
  return changetype<Doubles>(columnTable[j]);
}

export function isOwnColumn(j: i32): bool {
  return frontColumn(j) !== spareColumn;
}

export function lostColumn(): Doubles {
  return spareColumn;
}

export function factorEntries(values: Doubles): void {
  factorWithCliques(values, (): void => {});
}

/** `addCliques` adds to the columns that `frontColumn` gives. */
export function factorWithCliques(values: Doubles, addCliques: (front: Front) => void): void {
  plan.values = values;
  plan.addCliques = addCliques.index;
  forEachTask<usize>(factorSubtree, 0, plan.subtreeCount, plan.subtreeFlops);
  for (let k = 0; k < plan.topCount; k++) factorFront(frontAt(plan.top[k]));
  negativePivots = replacedPivots = 0;
  for (let index = 0; index < plan.frontCount; index++) {
    negativePivots += frontAt(index).negativePivots;
    replacedPivots += frontAt(index).replacedPivots;
  }
}

function factorSubtree(_: usize, task: i32): void {
  const root = plan.subtreeRoots[task];
  for (let index = plan.firstBelow[root]; index <= root; index++) factorFront(frontAt(index));
}

function factorFront(front: Front): void {
  front.open();
  const flops = FLOPS_PER_ASSEMBLED_ENTRY * <f64>front.size * front.size + front.cliqueFlops;
  if (isWorthSharing(flops)) forEachTask<Front>(assembleShare, front, activeThreads, flops);
  else assemble(front, 0, 1);
  sumChildVectors(front);
  eliminate(front);
  handOnVector(front);
}

function assembleShare(front: Front, part: i32): void {
  assemble(front, part, activeThreads);
}

/** Sums the entries, the children and the cliques into one part of the columns. */
function assemble(front: Front, part: i32, parts: i32): void {
  columnTable = ownScratch().columns;
  spareColumn = ownScratch().spareColumn;
  if (parts === 1) takeAllColumns(front);
  else takeColumns(front, part, parts);
  const values = plan.values;
  for (let at = frontEntries.start[front.index]; at < frontEntries.start[front.index + 1]; at++) {
    const column = frontColumn(entryPlaces[2 * at + 1]);
    column[entryPlaces[2 * at]] += values[frontEntries.index[at]];
  }
  for (let child = front.firstChild; child >= 0; child = frontAt(child).nextSibling) extendAdd(frontAt(child));
  call_indirect<void>(plan.addCliques, front);
}

function takeAllColumns(front: Front): void {
  const size = front.paddedSize;
  for (let j = 0; j < size; j++) columnTable[j] = <i32>front.column(j).address;
  clearColumns(0, front.pivots, size);
  if (front.pivots < size) clearColumns(front.pivots, size, size);
}

/** They must lie in one piece. */
function clearColumns(from: i32, to: i32, size: i32): void {
  const first = frontColumn(from).from(from & -TILE);
  clear(first, <i32>((frontColumn(to - 1).from(size).address - first.address) >> 3));
}

function takeColumns(front: Front, part: i32, parts: i32): void {
  const size = front.paddedSize;
  for (let j = 0; j < size; j++) {
    const isOwn = (j >> TURN_SHIFT) % parts === part;
    columnTable[j] = <i32>(isOwn ? front.column(j) : spareColumn).address;
    if (isOwn) clearColumns(j, j + 1, size);
  }
}

/** Adds a child's Schur complement. */
function extendAdd(child: Front): void {
  const size = child.size;
  const place = child.placeInParent.from(-child.pivots);
  for (let j = child.pivots; j < size; j++) {
    if (!isOwnColumn(place[j])) continue;
    const source = child.column(j);
    const target = frontColumn(place[j]);
    let i = j;
    for (; i + 1 < size; i += 2) {
      const row = place[i];
      const nextRow = place[i + 1];
      if (nextRow === row + 1) {
        target.setPair(row, f64x2.add(target.pair(row), source.pair(i)));
      } else {
        target[row] += source[i];
        target[nextRow] += source[i + 1];
      }
    }
    if (i < size) target[place[i]] += source[i];
  }
}

/** Vectors go up the tree as the updates do, so no two subtrees write to one place. */
export function sumChildVectors(front: Front): void {
  const sum = front.scratch.vector;
  for (let i = 0, size = front.paddedSize; i < size; i += 2) sum.setPair(i, f64x2.splat(0));
  for (let index = front.firstChild; index >= 0; index = frontAt(index).nextSibling) {
    const child = frontAt(index);
    const place = child.placeInParent, handed = child.update; // prettier-ignore
    for (let i = 0, rest = child.size - child.pivots; i < rest; i++) sum[place[i]] += handed[i];
  }
}

export function handOnVector(front: Front): void {
  const source = front.scratch.vector.from(front.pivots), target = front.update; // prettier-ignore
  for (let i = 0, rest = front.size - front.pivots; i < rest; i += 2) target.setPair(i, source.pair(i));
}
