// The lower triangle of the Hessian's pattern. Its entries are numbered as they are asked for.
import { Integers } from '../../linalg/assembly/arrays';
import { newIntegers } from '../../linalg/assembly/heap';

export let hessianCount: i32;
export let hessianRows!: Integers;
export let hessianColumns!: Integers;
/** A hash table with linear probing: each slot has an entry's number plus 1, or 0. */
let slots!: Integers;
let hashBits: i32;

export function beginTriangle(mostEntries: i32): void {
  hessianRows = newIntegers(mostEntries);
  hessianColumns = newIntegers(mostEntries);
  hashBits = 32 - clz(mostEntries + (mostEntries >> 2) + 1);
  slots = newIntegers(1 << hashBits);
}

export function placeInTriangle(i: i32, j: i32): i32 {
  const row = max(i, j);
  const column = min(i, j);
  let slot = ((row * 0x2c9277b5 + column) * 0x61c88647) >>> (32 - hashBits);
  for (; slots[slot] !== 0; slot = (slot + 1) & ((1 << hashBits) - 1)) {
    const place = slots[slot] - 1;
    if (hessianRows[place] === row && hessianColumns[place] === column) return place;
  }
  hessianRows[hessianCount] = row;
  hessianColumns[hessianCount] = column;
  slots[slot] = ++hessianCount;
  return hessianCount - 1;
}
