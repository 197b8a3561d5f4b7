import type { Terms } from '../algebra/terms.js';
import type { AffineRows, ConicProgram } from '../conic/program.js';
import type { ConicSolution } from '../conic/solver.js';
import type { Combination } from '../problem/fact.js';
import type { DualPoint } from '../relaxation/multipliers.js';
import type { Relaxation } from '../relaxation/relaxation.js';

// Where a moment has no finite range, no error in its coefficient is small enough. These functions move a dual point
// so that the errors vanish or have room to be absorbed. The checker judges the outcome, so none of this is trusted.

/** How far a slope is pushed to its harmless side, relative to its terms, so that rounding cannot bring it back. */
const NUDGE = 1e-14;

/** Multipliers are snapped to multiples of this. */
const GRID = 2 ** -10;

/** 1 for a column that is bounded below alone, -1 for one that is bounded above alone, else 0. */
export function openSide({ box }: ConicProgram, column: number): number {
  return Number(box!.upper[column] === Infinity) - Number(box!.lower[column] === -Infinity);
}

const isOpen = ({ box }: ConicProgram, column: number): boolean => box!.upper[column] - box!.lower[column] === Infinity;

interface Entry {
  readonly dual: Float64Array;
  readonly row: number;
  readonly value: number;
  readonly isAlone: boolean;
}

/** The entries of each column that has no finite range. */
function openColumns(program: ConicProgram, { y, z }: DualPoint): Map<number, Entry[]> {
  const columns = new Map<number, Entry[]>();
  program.linear.forEach((_, column) => isOpen(program, column) && columns.set(column, []));
  const collect = ({ start, column, value }: AffineRows, dual: Float64Array): void =>
    dual.forEach((_, row) => {
      const isAlone = start[row + 1] === start[row] + 1;
      for (let at = start[row]; at < start[row + 1]; at++)
        columns.get(column[at])?.push({ dual, row, value: value[at], isAlone });
    });
  collect(program.equalities, y);
  collect(program.rows, z);
  return columns;
}

const shareOf = ({ dual, row, value }: Entry): number => dual[row] * value;
const slopeOf = (cost: number, entries: readonly Entry[]): number =>
  entries.reduce((slope, entry) => slope - shareOf(entry), cost);

/**
 * Levels the Lagrangian along each unbounded variable that is only ever linear, by resetting one multiplier. Two
 * generators without limits on one bus need this: the bus's price must equal their cost to the last bit.
 */
export function levelled({ layout }: Relaxation, program: ConicProgram, given: DualPoint): DualPoint {
  const dual = { y: given.y.slice(), z: given.z.slice() };
  const scalarRows = new Set(layout.inequalities.map(({ row }) => row));
  const isScalar = (entry: Entry): boolean => entry.dual === dual.y || scalarRows.has(entry.row);
  const priority = (entry: Entry): number => (entry.dual === dual.y ? Number.MAX_VALUE : Math.abs(shareOf(entry)));
  for (const [column, entries] of openColumns(program, dual)) {
    if (program.quadratic[column] > 0 || !entries.every(isScalar)) continue;
    // The variable's own bounds are in the box already.
    for (const entry of entries) if (entry.isAlone) entry.dual[entry.row] = 0;
    const side = openSide(program, column);
    const [pivot, ...others] = entries.filter(({ isAlone }) => !isAlone).sort((a, b) => priority(b) - priority(a));
    const size = entries.reduce((sum, entry) => sum + Math.abs(shareOf(entry)), 0);
    if (pivot === undefined || side * slopeOf(program.linear[column], entries) > NUDGE * size) continue;
    const nudge = others.length === 0 && Math.abs(pivot.value) === 1 ? 0 : side * NUDGE * size;
    pivot.dual[pivot.row] = (slopeOf(program.linear[column], others) - nudge) / pivot.value;
  }
  return dual;
}

const dot = (a: Float64Array, b: Float64Array): number => a.reduce((sum, value, k) => sum + value * b[k], 0);

/** The constant term that a dual point adds to the Lagrangian, -y'b - z'h. It is positive for a ray. */
export function dualConstant({ equalities, rows }: ConicProgram, { y, z }: DualPoint): number {
  return -dot(y, equalities.constant) - dot(z, rows.constant);
}

/** The dual objective of a solution. */
export function dualValue(program: ConicProgram, solution: ConicSolution): number {
  const curvature = program.quadratic.reduce((sum, q, column) => sum + (q * solution.x[column] ** 2) / 2, 0);
  return program.constant + dualConstant(program, solution) - curvature;
}

/** A ray may have any length: this one has the largest entry 1. */
export function normalised({ y, z }: DualPoint): DualPoint {
  const largest = [...y, ...z].reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return { y: y.map((value) => value / largest), z: z.map((value) => value / largest) };
}

/** Rounds every number to a coarse grid. Where the true multipliers are round numbers, no remainder is left. */
export function snapped({ centres, weights, squares, multiples }: Combination): Combination {
  const snap = (value: number): number => Math.round(value / GRID) * GRID;
  const snapTerms = (terms: Terms): Terms =>
    terms.map(({ monomial, re, im }) => ({ monomial, re: snap(re), im: snap(im) }));
  return {
    centres,
    weights: { facts: weights.facts, values: weights.values.map(snap) },
    squares: squares.map((square) => ({ ...square, factor: Array.from(square.factor, snap) })),
    multiples: multiples.map(({ fact, multiplier }) => ({ fact, multiplier: snapTerms(multiplier) })),
  };
}
