// The data that all cone kernels share. Notation: the Nesterov-Todd scaling W has W s = W'^-1 z = lambda, and a o b is
// the cone's Jordan product.
import { Doubles, Integers } from '../../../linalg/assembly/arrays';
import { allocate, newDoubles } from '../../../linalg/assembly/heap';
import { mostThreads, thread } from '../../../linalg/assembly/tasks';

export enum Kind {
  Scalar,
  SecondOrder,
  Symmetric,
  Hermitian,
}

/** One cone; each nonnegative row is one. */
@unmanaged
export class Block {
  kind: Kind;
  size: i32;
  firstRow: i32;
  /** Its entries of G, sorted by the order in which their variables are eliminated. */
  firstEntry: i32;
  endEntry: i32;
  scaling: Doubles;

  @inline get isMatrix(): bool {
    return this.kind >= Kind.Symmetric;
  }

  @inline get endRow(): i32 {
    return this.firstRow + rowCountOf(this.kind, this.size);
  }

  /** The doubles of one element of the cone, as a full matrix if it is one. */
  @inline get doubles(): i32 {
    return this.isMatrix ? (this.kind === Kind.Hermitian ? 2 : 1) * this.size * this.size : this.size;
  }
}

export function rowCountOf(kind: Kind, size: i32): i32 {
  if (kind === Kind.Symmetric) return (size * (size + 1)) >> 1;
  return kind === Kind.Hermitian ? size * size : size;
}

const SCRATCH_PIECES = 5;

/** The entries of G, and for each the row that its variable has in the front where the block is summed. */
export let entryRow = changetype<Integers>(0);
export let entryValue = changetype<Doubles>(0);
export let entrySlot = changetype<Integers>(0);
export let lambda = changetype<Doubles>(0);
/** For each thread, SCRATCH_PIECES pieces of `scratchLength` doubles, each enough for any block as a matrix. */
export let scratchStart = changetype<Doubles>(0);
export let scratchLength: i32;

export function allocateShared(rows: i32, pieceLength: i32): void {
  lambda = newDoubles(rows);
  scratchLength = (pieceLength + 7) & -8;
  scratchStart = changetype<Doubles>(allocate(8 * SCRATCH_PIECES * <f64>scratchLength * mostThreads));
}

export function bindEntries(row: Integers, value: Doubles, slot: Integers): void {
  entryRow = row;
  entryValue = value;
  entrySlot = slot;
}

export function scratch(piece: i32): Doubles {
  return scratchStart.from((thread * SCRATCH_PIECES + piece) * scratchLength);
}

/** What Gondzio's corrector adds to a complementarity product to bring it towards [low, high]. */
export function towardsBand(product: f64, low: f64, high: f64): f64 {
  if (product < low) return low - product;
  return product > high ? max(high - product, -high) : 0;
}
