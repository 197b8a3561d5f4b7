// The blocks as the solver holds them. First come the nonnegative rows, the long ones leading. Then come the other
// cones by kind and size, which keeps the kernels' branches predictable. What an infinite limit makes void is left out.
import { Doubles, Integers } from '../../../linalg/assembly/arrays';
import { allocate, newDoubles, newIntegers } from '../../../linalg/assembly/heap';
import { groupByKey } from '../../../linalg/assembly/lists';
import { Block, Kind, rowCountOf } from './block';
import {
  coneCount,
  Coordinates,
  coordinatesOf,
  givenCones,
  givenEqualities,
  givenRows,
  variableCount,
} from './program';

/** A row is long above this many times the root of the number of variables, unless as many rows are. */
const LONG_FACTOR = 10;
const KIND_COUNT = 4;

export let blockTable: usize;
export let blockCount: i32;
export let scalarCount: i32;
/** Long rows get an unknown of their own in the Newton matrix, since they would fill in G'W'W G. */
export let longCount: i32;
export let rowCount: i32;
/** By row: the row of the program, and the block. */
export let sourceRow = changetype<Integers>(0);
export let blockOf = changetype<Integers>(0);
/** By row of a semidefinite block: its place (i, j) in the matrix, as i << 16 | j << 1 | isImaginary. */
export let rowPosition = changetype<Integers>(0);
/** The identity of the cones: 1 in a scalar row, at the head of a second-order cone and on the diagonal of a matrix. */
export let identity = changetype<Doubles>(0);
/** A, and Gx + h in the order of these rows. */
export let matrixA = changetype<Coordinates>(0);
export let matrixG = changetype<Coordinates>(0);
export let constantH = changetype<Doubles>(0);

export function blockAt(index: i32): Block {
  return changetype<Block>(blockTable + <usize>index * offsetof<Block>());
}

export function matrixRow(row: i32): i32 {
  return rowPosition[row] >> 16;
}

export function matrixColumn(row: i32): i32 {
  return (rowPosition[row] & 0xffff) >> 1;
}

export function layOut(): void {
  const firstRows = newIntegers(coneCount + 1);
  for (let k = 0; k < coneCount; k++)
    firstRows[k + 1] = firstRows[k] + rowCountOf(givenCones[2 * k], givenCones[2 * k + 1]);
  const scalars = newIntegers(givenRows.count);
  const keys = newIntegers(coneCount, -1);
  let count = 0;
  let sizes = 1;
  for (let k = 0; k < coneCount; k++)
    if (givenCones[2 * k] !== Kind.Scalar) sizes = max(sizes, givenCones[2 * k + 1] + 1);
  for (let k = 0; k < coneCount; k++) {
    const kind = givenCones[2 * k];
    if (kind === Kind.Scalar || firstRows[k + 1] <= firstRows[k] + 1) {
      for (let row = firstRows[k]; row < firstRows[k + 1]; row++)
        if (givenRows.constant[row] !== Infinity) scalars[count++] = row;
    } else if (kind !== Kind.SecondOrder || givenRows.constant[firstRows[k]] !== Infinity) {
      keys[k] = kind * sizes + givenCones[2 * k + 1];
    }
  }
  const others = groupByKey(keys, coneCount, KIND_COUNT * sizes);
  beginBlocks(count + others.end);
  addScalars(scalars, count);
  for (let at = 0; at < others.end; at++) {
    const k = others.index[at];
    addBlock(givenCones[2 * k], givenCones[2 * k + 1], firstRows[k]);
  }
  gatherMatrices();
}

function beginBlocks(count: i32): void {
  blockTable = allocate(<f64>count * offsetof<Block>());
  blockCount = rowCount = 0;
  sourceRow = newIntegers(givenRows.count);
  blockOf = newIntegers(givenRows.count);
  rowPosition = newIntegers(givenRows.count);
  identity = newDoubles(givenRows.count);
}

function addScalars(rows: Integers, count: i32): void {
  let limit = <i32>(LONG_FACTOR * sqrt(<f64>variableCount));
  let long = 0;
  for (let i = 0; i < count; i++) if (givenRows.length(rows[i]) > limit) long++;
  if (long >= limit) limit = variableCount;
  for (let i = 0; i < count; i++) if (givenRows.length(rows[i]) > limit) addBlock(Kind.Scalar, 1, rows[i]);
  longCount = blockCount;
  for (let i = 0; i < count; i++) if (givenRows.length(rows[i]) <= limit) addBlock(Kind.Scalar, 1, rows[i]);
  scalarCount = blockCount;
}

function addBlock(kind: Kind, size: i32, source: i32): void {
  const block = blockAt(blockCount);
  block.kind = kind;
  block.size = size;
  block.firstRow = rowCount;
  identity[rowCount] = 1;
  for (const end = rowCount + rowCountOf(kind, size); rowCount < end; rowCount++) {
    sourceRow[rowCount] = source++;
    blockOf[rowCount] = blockCount;
  }
  blockCount++;
  if (!block.isMatrix) return;
  for (let j = 0, row = block.firstRow; j < size; j++) {
    identity[row] = 1;
    for (let i = j; i < size; i++) {
      rowPosition[row++] = (i << 16) | (j << 1);
      if (i > j && kind === Kind.Hermitian) rowPosition[row++] = (i << 16) | (j << 1) | 1;
    }
  }
}

function gatherMatrices(): void {
  const all = newIntegers(givenEqualities.count);
  for (let i = 0; i < givenEqualities.count; i++) all[i] = i;
  matrixA = coordinatesOf(givenEqualities, all, givenEqualities.count);
  matrixG = coordinatesOf(givenRows, sourceRow, rowCount);
  constantH = newDoubles(rowCount);
  for (let row = 0; row < rowCount; row++) constantH[row] = givenRows.constant[sourceRow[row]];
}
