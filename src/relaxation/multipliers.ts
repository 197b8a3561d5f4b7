import { ONE, variableOf } from '../algebra/monomial.js';
import { largestCoefficient, type Term, type Terms } from '../algebra/terms.js';
import type { ConicSolution } from '../conic/solver.js';
import type { Combination, Multiple, Square } from '../problem/fact.js';
import type { BlockMatrix } from './blocks/block-matrix.js';
import type { ZeroBlock } from './blocks/blocks.js';
import { squareRootColumns } from './blocks/factor.js';
import type { Fact } from './facts.js';
import type { Relaxation } from './relaxation.js';

/** 10^22 is the last that a double holds. */
const EXACT_POWERS_OF_TEN = 22;

export type DualPoint = Pick<ConicSolution, 'y' | 'z'>;

/**
 * A dual point as the multipliers of a sum-of-squares identity for `objective`. Multipliers whose terms have
 * coefficients below `negligible` are left out, and so are the digits of the others that matter
 * less. This shortens the proof at a small cost to the bound.
 */
export function combinationOf(
  relaxation: Relaxation,
  objective: Terms,
  { y, z }: DualPoint,
  negligible = 0,
): Combination {
  const { layout, plan } = relaxation;
  const weights = { facts: [] as number[], values: [] as number[] };
  const addWeight = (fact: Fact, value: number): void => {
    const least = negligible / largestCoefficient(fact.body) || 0;
    if (!((fact.kind === 'zero' ? Math.abs(value) : value) > least)) return;
    weights.facts.push(fact.id);
    weights.values.push(decimalRounding(least)(value));
  };
  for (const { fact, row } of layout.inequalities) addWeight(fact, z[row]);
  for (const { fact, row } of layout.slacked) addWeight(fact, y[row]);

  const multiples: Multiple[] = [];
  for (const { zero, offset } of layout.zeros) {
    if (zero.multipliers.length === 1 && zero.multipliers[0].length === 0) addWeight(zero.fact, y[offset]);
    else multiples.push({ fact: zero.fact.id, multiplier: multiplierOf(relaxation, zero, y.subarray(offset)) });
  }

  const squares = layout.matrices.map(({ matrix, offset }) => squareOf(matrix, z, offset, negligible));
  squares.push(...completedSquares(relaxation, objective, { y, z }));
  return {
    centres: plan.frame.centres,
    weights,
    multiples,
    squares: squares.filter(({ factor }) => factor.length > 0),
  };
}

function multiplierOf(relaxation: Relaxation, { multipliers }: ZeroBlock, y: Float64Array): Terms {
  let row = 0;
  const terms = multipliers.map((monomial): Term => {
    const scale = relaxation.plan.frame.scaleOf(monomial);
    return { monomial, re: y[row++] / scale, im: relaxation.isReal(monomial) ? 0 : -y[row++] / scale };
  });
  return terms.filter(({ re, im }) => re !== 0 || im !== 0);
}

function squareOf(matrix: BlockMatrix, z: Float64Array, offset: number, negligible: number): Square {
  const { facts, matrix: cited, basis } = matrix.block;
  const weightSize = (cited ? [cited.fact, ...facts] : facts).reduce(
    (size, fact) => size * Math.max(fact.kind === 'disc' ? fact.radius : 0, largestCoefficient(fact.body)),
    1,
  );
  const columns = squareRootColumns(matrix.dualMatrix(z, offset), cited?.fact.matrix ? 0 : negligible / weightSize);
  if (columns.length === 0) return { facts: [], basis, factor: [] };
  const factor = new Array<number>(2 * basis.length * columns.length).fill(0);
  const { elements } = matrix;
  columns.forEach((column, index) => {
    for (let row = 0; row < elements.length; row++) {
      for (let k = 0; k < elements[row].length; k++) {
        const { position, re, im } = elements[row][k];
        const at = 2 * (index * basis.length + position);
        factor[at] += column[2 * row] * re - column[2 * row + 1] * im;
        factor[at + 1] += column[2 * row] * im + column[2 * row + 1] * re;
      }
    }
  });
  const largest = factor.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const round = decimalRounding(negligible / (weightSize * largest * basis.length));
  const square = { facts: facts.map(({ id }) => id), basis, factor: new Float64Array(factor.map(round)) };
  if (cited === undefined) return square;
  const { fact, sizes } = cited;
  return fact.kind === 'disc'
    ? { ...square, disc: { fact: fact.id, split: sizes[0] } }
    : { ...square, matrix: { fact: fact.id, sizes } };
}

/** Rounds to a power of ten that is at most `resolution`, so that the number is written with few digits. */
function decimalRounding(resolution: number): (value: number) => number {
  const places = Math.max(0, Math.ceil(-Math.log10(resolution)));
  if (!(places <= EXACT_POWERS_OF_TEN)) return (value) => value;
  const unit = 10 ** places;
  return (value) => Math.round(value * unit) / unit + 0;
}

/** For each quadratic cost q x^2, the square q (x - m)^2, where m minimises the Lagrangian within the bounds of x. */
function completedSquares(relaxation: Relaxation, objective: Terms, dual: DualPoint): Square[] {
  const { frame } = relaxation.plan;
  const costs = frame.shift(objective).filter(({ monomial, re }) => relaxation.isSquareOfLinear(monomial, re));
  if (costs.length === 0) return [];
  const slopes = lagrangianSlopes(relaxation, objective, dual);
  return costs.map(({ monomial: [symbol], re: cost }) => {
    const { column, scale } = relaxation.table.slotOf([symbol]);
    const [lower, upper] = [frame.box.lower, frame.box.upper].map(
      (side) => side[variableOf(symbol)] - frame.centreOf(variableOf(symbol)),
    );
    const minimiser = Math.min(upper, Math.max(lower, -slopes[column] / scale / (2 * cost)));
    return { facts: [], basis: [ONE, [symbol]], factor: [-Math.sqrt(cost) * minimiser, 0, Math.sqrt(cost), 0] };
  });
}

/** c - A'y - G'z. */
function lagrangianSlopes(relaxation: Relaxation, objective: Terms, { y, z }: DualPoint): Float64Array {
  const { linear: slopes, equalities, rows } = relaxation.programFor(objective);
  for (const [{ start, column, value }, dual] of [
    [equalities, y],
    [rows, z],
  ] as const) {
    for (let row = 0; row + 1 < start.length; row++) {
      for (let entry = start[row]; entry < start[row + 1]; entry++) slopes[column[entry]] -= dual[row] * value[entry];
    }
  }
  return slopes;
}
