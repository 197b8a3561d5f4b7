// One frontal matrix of the multifrontal method: a dense lower triangle by columns, padded to whole tiles. Its pivot
// columns lie in the factor and the rest on a stack, so nothing is ever moved.
import { Doubles, Integers } from './arrays';
import { allocate, newDoubles, newIntegers } from './heap';
import { mostThreads, thread } from './tasks';

/** Rows and columns of the register tile. */
export const TILE = 4;
/** Pivots that are eliminated before the rest of the front is updated. */
export const BLOCK = 128;
/** Spare doubles after each TILE columns: assembly adds zeros just beyond a column, where another thread may work. */
export const GAP = 2;

/** What one thread works in. */
@unmanaged
export class Scratch {
  /** The columns of the front that it assembles, and a stand-in for those that are another thread's. */
  columns: Integers;
  spareColumn: Doubles;
  /** The current block of L and of L D, in strips of TILE rows. */
  packedFactor: Doubles;
  packedProduct: Doubles;
  /** A number for each row of a front: its mass in a factorisation, its unknown in a solve. */
  vector: Doubles;
  /** Updates go on two stacks by the parity of their depth, so a front is built while its children's still stand. */
  evenStack: Doubles;
  oddStack: Doubles;
}

export enum Home {
  EvenStack,
  OddStack,
  /** The update of a subtree's root waits in a place of its own. */
  Fixed,
}

@unmanaged
export class Front {
  index: i32;
  /** Pivots are numbered in elimination order; this front has `pivots` of them, from `first`. */
  first: i32;
  pivots: i32;
  size: i32;
  /** The numbers of its other rows, rising, and their places in the parent. */
  boundary: Integers;
  placeInParent: Integers;
  firstChild: i32;
  nextSibling: i32;
  /** The pivot columns: L below the diagonal, 1/D on it. */
  panel: Doubles;
  /** What is handed to the parent: the other rows' part of `scratch.vector`, then the Schur complement. */
  update: Doubles;
  home: Home;
  offset: i32;
  /** Where the columns would start if all lay with the Schur complement. */
  origin: Doubles;
  /** That of the thread which opened it, and the first pivot of the block in hand. */
  scratch: Scratch;
  start: i32;
  negativePivots: i32;
  replacedPivots: i32;
  /** What its cliques cost to sum. */
  cliqueFlops: f32;

  @inline get paddedSize(): i32 {
    return wholeTiles(this.size);
  }

  @inline get blockEnd(): i32 {
    return min(this.start + BLOCK, this.pivots);
  }

  /** Indexed by row. Only rows from j's tile on exist, and those above the diagonal hold nothing of use. */
  @inline column(j: i32): Doubles {
    return (j < this.pivots ? this.panel : this.origin).from(columnStart(j, this.paddedSize) - (j & -TILE));
  }

  /** Gives it to this thread. */
  @inline open(): void {
    const scratch = (this.scratch = ownScratch());
    if (this.home !== Home.Fixed)
      this.update = (this.home === Home.OddStack ? scratch.oddStack : scratch.evenStack).from(this.offset);
    this.origin = this.update.from(vectorLength(this.size - this.pivots) - columnStart(this.pivots, this.paddedSize));
  }
}

export function wholeTiles(count: i32): i32 {
  return (count + TILE - 1) & -TILE;
}

function columnStart(j: i32, paddedSize: i32): i32 {
  const corner = j & -TILE;
  return (j >> 2) * (GAP + TILE * (paddedSize + 2) - 2 * corner) + (j - corner) * (paddedSize - corner);
}

/** The same in doubles, which do not wrap on a front that is too large to store. */
function columnsLength(count: i32, size: i32): f64 {
  const corner = count & -TILE;
  const rows = <f64>wholeTiles(size);
  return (count >> 2) * (GAP + TILE * (rows + 2) - 2 * corner) + (count - corner) * (rows - corner);
}

function vectorLength(rest: i32): i32 {
  return (rest + 1 + GAP) & -2;
}

export function panelLength(pivots: i32, size: i32): f64 {
  return columnsLength(pivots, size) + GAP;
}

export function updateLength(pivots: i32, size: i32): f64 {
  return vectorLength(size - pivots) + columnsLength(wholeTiles(size), size) - columnsLength(pivots, size);
}

export let scratchTable: usize;

export function ownScratch(): Scratch {
  return scratchOf(thread);
}

export function scratchOf(owner: i32): Scratch {
  return changetype<Scratch>(scratchTable + <usize>owner * offsetof<Scratch>());
}

/** Helpers assemble parts of any front, but open only those of subtrees. */
export function allocateScratch(largest: i32, largestInSubtree: i32): void {
  scratchTable = allocate(<f64>mostThreads * offsetof<Scratch>());
  for (let owner = 0; owner < mostThreads; owner++) {
    const scratch = scratchOf(owner);
    const rows = wholeTiles(owner === 0 ? largest : largestInSubtree);
    scratch.columns = newIntegers(largest + TILE);
    scratch.spareColumn = newDoubles(largest + TILE);
    scratch.packedFactor = newDoubles(rows * BLOCK);
    scratch.packedProduct = newDoubles(rows * BLOCK);
    scratch.vector = newDoubles(rows);
  }
}
