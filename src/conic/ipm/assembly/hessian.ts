// Sums G'W'W G into the fronts, one block at a time, just before each front is eliminated.
import { Doubles, Integers, laneSum, mulAdd } from '../../../linalg/assembly/arrays';
import {
  adjointProduct,
  Complex,
  conjugate,
  Dense,
  joinSums,
  partCount,
  Real,
  realLanes,
  scalar,
  scaled,
  swap,
  times,
} from '../../../linalg/assembly/dense';
import { allocate } from '../../../linalg/assembly/heap';
import { frontColumn, isOwnColumn, lostColumn } from '../../../linalg/assembly/multifrontal';
import { mostThreads, thread } from '../../../linalg/assembly/tasks';
import { Block, entryRow, entrySlot, entryValue, Kind, scratch } from './block';
import { matrixColumn, matrixRow, rowPosition } from './layout';
import { pack } from './packing';
import * as secondOrder from './second-order';
import { matrix, scalingMatrix } from './semidefinite';

/** Scratch: for each thread, the terms of one block. */
export let termTables: usize;
export let mostTerms: i32;

export function allocateTerms(count: i32): void {
  mostTerms = count;
  termTables = allocate(<f64>count * mostThreads * offsetof<Term>());
}

/** One entry of G in a semidefinite block, or a pair of variables that are just the two parts of one matrix entry. */
@unmanaged
class Term {
  /** The weights of the real part, whose variable is at `slot`, and of the imaginary part, at `slot + 1`. */
  value: v128;
  row: i32;
  column: i32;
  slot: i32;
  isPair: i32;
}

/**
 * Costs in products of two terms, each with a part that grows with the rows which a variable touches: of `halveSandwich`
 * for each row of the block, and of an entry of T X T, found alone or with all the others.
 */
const HALVES_BASE = 1;
const HALVES_PER_ROW = 1;
const ENTRY_BASE = 0.6;
const ENTRY_PER_ROW = 0.12;
const WHOLE_BASE = 0.6;
const WHOLE_PER_ROW = 0.04;
/** The cost of taking an entry of G into a column, once T X T is whole. */
const GATHER_COST = 0.6;

export function addHessian(block: Block): void {
  if (block.kind === Kind.Scalar) addScalar(block);
  else if (block.kind === Kind.SecondOrder) addSecondOrder(block);
  else if (block.kind === Kind.Symmetric) addSemidefinite<Real>(block);
  else addSemidefinite<Complex>(block);
}

function addScalar(block: Block): void {
  const square = block.scaling[0] * block.scaling[0];
  for (let e = block.firstEntry; e < block.endEntry; e++) {
    if (!isOwnColumn(entrySlot[e])) continue;
    const column = frontColumn(entrySlot[e]);
    const factor = square * entryValue[e];
    for (let other = e; other < block.endEntry; other++) column[entrySlot[other]] += factor * entryValue[other];
  }
}

/** The end of the entries that have the same variable as entry `from`. */
function endOfVariable(block: Block, from: i32): i32 {
  let to = from + 1;
  while (to < block.endEntry && entrySlot[to] === entrySlot[from]) to++;
  return to;
}

/** Adds to a variable's column the products of its W'W g with the columns of G from entry `from` on. */
function addColumn(block: Block, column: Doubles, image: Doubles, from: i32): void {
  const byRow = image.from(-block.firstRow);
  const slot = entrySlot, value = entryValue, row = entryRow; // prettier-ignore
  for (let e = from, end = block.endEntry; e < end;) {
    const own = slot[e];
    let sum = column[own];
    do sum += value[e] * byRow[row[e]];
    while (++e < end && slot[e] === own);
    column[own] = sum;
  }
}

function addSecondOrder(block: Block): void {
  for (let from = block.firstEntry, to = from; from < block.endEntry; from = to) {
    to = endOfVariable(block, from);
    if (!isOwnColumn(entrySlot[from])) continue;
    secondOrder.hessianColumn(block, scratch(0), from, to);
    addColumn(block, frontColumn(entrySlot[from]), scratch(0), from);
  }
}

/** W'W(X) = T X T with T = Q^H Q. Each variable takes the cheapest formula of Fujisawa, Kojima and Nakata (1997). */
function addSemidefinite<F>(block: Block): void {
  const n = block.size;
  const t = matrix<F>(0);
  adjointProduct<F>(t, scalingMatrix<F>(block), scalingMatrix<F>(block), n, n, false);
  const termCount = listTerms(block);
  for (let from = block.firstEntry, first = 0; from < block.endEntry;) {
    const to = endOfVariable(block, from);
    const isPair = termAt(first).isPair;
    if (isOwnColumn(entrySlot[from]) || (isPair && isOwnColumn(entrySlot[to])))
      addVariable<F>(block, t, from, to, first, termCount);
    first += to - from;
    from = isPair ? to + 1 : to;
  }
}

/** The column of the variable with the entries [from, to), which are the terms from `first`. */
function addVariable<F>(block: Block, t: Dense<F>, from: i32, to: i32, first: i32, termCount: i32): void {
  const n = block.size;
  const entries = to - from;
  if (entries > 1) {
    const rows = listRows(from, to, n);
    const parts = <f64>partCount<F>(rows);
    const later = <f64>(termCount - first);
    const byEntries = later * (ENTRY_BASE + ENTRY_PER_ROW * parts);
    const byWhole = <f64>(n * n) * (WHOLE_BASE + WHOLE_PER_ROW * parts) + later * GATHER_COST;
    if (n * (HALVES_BASE + HALVES_PER_ROW * rows) + min(byEntries, byWhole) < entries * later) {
      const column = frontColumn(entrySlot[from]);
      const depth = isVector<F>() ? (rows + 1) & -2 : (rows + 3) & -4;
      column[entrySlot[from]] += halveSandwich<F>(t, from, to, n, rows, depth);
      if (byEntries < byWhole) return addSandwichEntries<F>(column, depth, first + entries, termCount);
      adjointProduct<F>(matrix<F>(4), matrix<F>(2), matrix<F>(3), n, depth, true);
      pack<F>(scratch(1), matrix<F>(4), n);
      return addColumn(block, column, scratch(1), to);
    }
  }
  for (let k = first; k < first + entries; k++) addTermProducts<F>(t, n, termAt(k), first, termCount);
}

function termAt(index: i32): Term {
  return changetype<Term>(termTables + <usize>(thread * mostTerms + index) * offsetof<Term>());
}

function nextTerm(term: Term): Term {
  return changetype<Term>(changetype<usize>(term) + offsetof<Term>());
}

function listTerms(block: Block): i32 {
  let count = 0;
  for (let e = block.firstEntry; e < block.endEntry; e++) {
    const term = termAt(count++);
    const position = rowPosition[entryRow[e]];
    const slot = entrySlot[e];
    term.row = rowAt(e);
    term.column = columnAt(e);
    term.slot = slot - (position & 1);
    term.value = coefficient(e);
    term.isPair =
      (position & 1) === 0 &&
      e + 1 < block.endEntry &&
      rowPosition[entryRow[e + 1]] === position + 1 &&
      entrySlot[e + 1] === slot + 1 &&
      (e === block.firstEntry || entrySlot[e - 1] !== slot) &&
      endOfVariable(block, e + 1) === e + 2;
    if (term.isPair) term.value = f64x2.add(term.value, coefficient(++e));
  }
  return count;
}

/** Adds tr(T A T B), for the matrix A of one term and the matrices B of the terms [first, end). */
function addTermProducts<F>(t: Dense<F>, n: i32, term: Term, first: i32, end: i32): void {
  const ta = t.from(term.row * n), tb = t.from(term.column * n); // prettier-ignore
  const re = 2 * f64x2.extract_lane(term.value, 0), im = 2 * f64x2.extract_lane(term.value, 1); // prettier-ignore
  const realColumn = re !== 0 ? frontColumn(term.slot) : lostColumn();
  const imaginaryColumn = im !== 0 ? frontColumn(term.slot + 1) : lostColumn();
  // The real part of a pair comes before its imaginary part: that product lies above the diagonal.
  let imaginaryWeight = f64x2(term.isPair ? 0 : -im, im);
  for (let other = termAt(first), stop = termAt(end); other !== stop; other = nextTerm(other)) {
    const c = other.row, d = other.column, slot = other.slot; // prettier-ignore
    if (isVector<F>()) {
      const straight = times(ta[c], conjugate(tb[d]));
      const crossed = times(tb[c], conjugate(ta[d]));
      const withReal = scaled(f64x2.add(straight, crossed), re);
      const withImaginary = f64x2.mul(swap(f64x2.sub(straight, crossed)), imaginaryWeight);
      realColumn.setPair(slot, mulAdd(realColumn.pair(slot), withReal, other.value));
      imaginaryColumn.setPair(slot, mulAdd(imaginaryColumn.pair(slot), withImaginary, other.value));
      imaginaryWeight = f64x2(-im, im);
    } else {
      realColumn[slot] += re * f64x2.extract_lane(other.value, 0) * (ta.real(c) * tb.real(d) + tb.real(c) * ta.real(d));
    }
  }
}

function rowAt(e: i32): i32 {
  return matrixRow(entryRow[e]);
}

function columnAt(e: i32): i32 {
  return matrixColumn(entryRow[e]);
}

/** The value that an entry of G gives to its position (i, j), halved on the diagonal, which counts twice. */
function coefficient(e: i32): v128 {
  const value = scalar(entryValue[e] * (rowAt(e) === columnAt(e) ? 0.5 : Math.SQRT1_2));
  return rowPosition[entryRow[e]] & 1 ? swap(value) : value;
}

/** Counts the rows of the matrix with entries [from, to). Scratch piece 4 gets the place of each, then the list. */
function listRows(from: i32, to: i32, n: i32): i32 {
  const placeOf = changetype<Integers>(scratch(4));
  let count = 0;
  for (let i = 0; i < n; i++) placeOf[i] = -1;
  for (let e = from; e < to; e++) {
    placeOf[rowAt(e)] = 0;
    placeOf[columnAt(e)] = 0;
  }
  for (let i = 0; i < n; i++) {
    if (placeOf[i] < 0) continue;
    placeOf[n + count] = i;
    placeOf[i] = count++;
  }
  return count;
}

/**
 * Writes U and V with U^H V = T X T to scratch pieces 2 and 3, for the sparse X with entries [from, to). They are the
 * rows of T and X T that `listRows` found, and zeros up to `depth`. Returns tr((X T)^2), which keeps digits that the
 * product of X with T X T would lose.
 */
function halveSandwich<F>(t: Dense<F>, from: i32, to: i32, n: i32, count: i32, depth: i32): f64 {
  const placeOf = changetype<Integers>(scratch(4));
  const used = placeOf.from(n);
  const right = matrix<F>(1);
  for (let k = 0; k < count * n; k++) right[k] = scalar(0);
  for (let e = from; e < to; e++) {
    right.from(placeOf[columnAt(e)] * n).addMultiple(coefficient(e), t.from(rowAt(e) * n), n);
    right.from(placeOf[rowAt(e)] * n).addMultiple(conjugate(coefficient(e)), t.from(columnAt(e) * n), n);
  }
  let trace: f64 = 0;
  for (let r = 0; r < count; r++) {
    for (let q = 0; q < count; q++) {
      trace += f64x2.extract_lane(times(right[r * n + used[q]], right[q * n + used[r]]), 0);
    }
  }
  const rowsOfT = matrix<F>(2);
  const rowsOfProduct = matrix<F>(3);
  for (let k = 0; k < n; k++) {
    for (let r = 0; r < count; r++) {
      rowsOfT[k * depth + r] = t[k * n + used[r]];
      rowsOfProduct[k * depth + r] = conjugate(right[r * n + k]);
    }
    for (let r = count; r < depth; r++) rowsOfT[k * depth + r] = rowsOfProduct[k * depth + r] = scalar(0);
  }
  return trace;
}

/** Adds tr(U^H V B) for the matrices B of the terms [first, end), from just the entries that they touch. */
function addSandwichEntries<F>(column: Doubles, depth: i32, first: i32, end: i32): void {
  const u = scratch(2), v = scratch(3); // prettier-ignore
  const length = partCount<F>(depth);
  for (let other = termAt(first), stop = termAt(end); other !== stop;) {
    const slot = other.slot;
    let sum = f64x2.splat(0);
    do {
      const left = u.from(other.row * length), right = v.from(other.column * length); // prettier-ignore
      let straight = f64x2.splat(0), crossed = straight; // prettier-ignore
      // Two steps at a time, since most of these loops are too short to run well.
      let k = 0;
      do {
        const x = left.pair(k), y = right.pair(k), nextX = left.pair(k + 2), nextY = right.pair(k + 2); // prettier-ignore
        straight = mulAdd(mulAdd(straight, x, y), nextX, nextY);
        if (isVector<F>()) crossed = mulAdd(mulAdd(crossed, x, swap(y)), nextX, swap(nextY));
      } while ((k += 4) < length);
      if (isVector<F>()) sum = mulAdd(sum, other.value, joinSums(straight, crossed));
      else sum = mulAdd(sum, realLanes(other.value), straight);
      other = nextTerm(other);
    } while (other !== stop && other.slot === slot);
    if (isVector<F>()) column.setPair(slot, mulAdd(column.pair(slot), sum, f64x2.splat(2)));
    else column[slot] += 2 * laneSum(sum);
  }
}
