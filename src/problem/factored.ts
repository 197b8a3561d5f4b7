import { symbolOf, type Kinds } from '../algebra/monomial.js';
import { constantTerms, imaginaryPartTerms, largestCoefficient, scaleTerms, TermSum } from '../algebra/terms.js';
import type { Point, Terms } from '../algebra/terms.js';
import { cholesky, leastEigenvalue, mapEntries, matrixAt, type PolynomialMatrix } from './matrix.js';
import type { Model, Row } from './model.js';

/** The variables of one entry of a factor. One that is real has no second, and one that is always 0 has none. */
type Parts = readonly [re?: number, im?: number];

interface Factor {
  readonly row: number;
  /** S (G - margins) S, for the diagonal S of `scales`. */
  readonly matrix: PolynomialMatrix;
  readonly scales: readonly number[];
  readonly entries: readonly (readonly Parts[])[];
  /** The equation of each diagonal entry. */
  readonly diagonal: number[];
}

export const isSymmetric = (matrix: PolynomialMatrix, kinds: Kinds): boolean =>
  matrix.every((row, i) => row.every((entry, j) => j <= i || imaginaryPartTerms(entry, kinds).length === 0));

/** Powers of two that, on both sides of a matrix, bring the coefficients of its diagonal near 1. */
export const diagonalScales = (matrix: PolynomialMatrix): number[] =>
  matrix.map((row, i) => 2 ** -Math.round(Math.log2(largestCoefficient(row[i]) || 1) / 2));

/**
 * A model with scalar rows alone: each matrix inequality becomes the equations G = L L', in the new variables of a
 * triangular L (Burer and Monteiro, 2003). The given variables and rows keep their numbers.
 */
export class FactoredModel {
  readonly model: Model;
  private readonly factors: Factor[] = [];

  /** `marginOf` gives what is taken off a diagonal entry, so that a solution lies inside the cone. */
  constructor(
    private readonly given: Model,
    marginOf: (diagonal: Terms) => number = () => 0,
  ) {
    const names = [...given.names];
    const rows = given.rows.map((row) => (row.matrix ? { ...row, matrix: undefined, lower: -Infinity } : row));
    given.rows.forEach(({ matrix: stated, name, localOnly, group }, row) => {
      if (stated === undefined) return;
      const scales = diagonalScales(stated);
      const matrix = mapEntries(stated, (entry, i, j) => {
        const margin = constantTerms(i === j ? -marginOf(entry) : 0);
        return scaleTerms(new TermSum().addAll(entry).addAll(margin).result(), scales[i] * scales[j]);
      });
      const isReal = isSymmetric(matrix, given.kinds);
      const declare = (): number => names.push(`${name} factor ${names.length}`) - 1;
      const entries = mapEntries(fillOf(matrix), (isFilled, i, j): Parts => {
        if (!isFilled) return [];
        return isReal || i === j ? [declare()] : [declare(), declare()];
      });
      const factor: Factor = { row, matrix, scales, entries, diagonal: [] };
      this.factors.push(factor);
      mapEntries(entries, (parts, i, j) => {
        if (i === j) factor.diagonal.push(rows.length);
        const [value, body] = residualOf(factor, i, j);
        for (const part of (['re', 'im'] as const).slice(0, parts.length)) {
          rows.push({ name, part, body, lower: -value[part], upper: -value[part], localOnly, group } satisfies Row);
        }
      });
    });
    const kinds = names.map((_, variable) => given.kinds[variable] ?? 'real');
    const extended = (values: Float64Array, length: number, rest: number): Float64Array =>
      Float64Array.from({ length }, (_, at) => values[at] ?? rest);
    const units = given.units && {
      objective: given.units.objective,
      rows: extended(given.units.rows, rows.length, 1),
      variables: extended(given.units.variables, names.length, 1),
      origins: extended(given.units.origins, names.length, 0),
    };
    this.model = { ...given, names, kinds, rows, units, start: extended(given.start, symbolOf(names.length), NaN) };
  }

  /** The point with the factors of its matrices, each first shifted to a least eigenvalue of `room` or more. */
  extend(point: Point, room: number): Point {
    const extended = new Float64Array(this.model.start.length);
    extended.set(point);
    for (const { matrix, entries } of this.factors) {
      const value = matrixAt(matrix, point);
      const factor = cholesky(value, room + Math.max(0, -2 * leastEigenvalue(value)));
      mapEntries(entries, ([re, im], i, j) => {
        if (re !== undefined) extended[symbolOf(re)] = factor?.[i][j].re ?? Number(i === j);
        if (im !== undefined) extended[symbolOf(im)] = factor?.[i][j].im ?? 0;
      });
    }
    return extended;
  }

  restrict(point: Point): Point {
    return point.slice(0, this.given.start.length);
  }

  /** For the given rows. That of a matrix is how fast the objective rises with a bound on its least eigenvalue. */
  restrictMultipliers(multipliers: Float64Array): Float64Array {
    const restricted = multipliers.slice(0, this.given.rows.length);
    for (const { row, diagonal, scales } of this.factors) {
      restricted[row] = diagonal.reduce((trace, equation, i) => trace + multipliers[equation] * scales[i] ** 2, 0);
    }
    return restricted;
  }
}

/** The entries of a matrix's Cholesky factor that may differ from 0. */
function fillOf(matrix: PolynomialMatrix): boolean[][] {
  const filled: boolean[][] = matrix.map(() => []);
  filled.forEach((row, i) => {
    for (let j = 0; j <= i; j++)
      row.push(j === i || matrix[i][j].length > 0 || row.some((has, k) => has && filled[j][k]));
  });
  return filled;
}

/** Entry (i, j) of G - L L': its constant, and its other terms. */
function residualOf({ matrix, entries }: Factor, i: number, j: number): [{ re: number; im: number }, Terms] {
  const sum = new TermSum().addAll(matrix[i][j].filter(({ monomial }) => monomial.length > 0));
  const add = (u: number | undefined, v: number | undefined, re: number, im: number): void => {
    if (u !== undefined && v !== undefined)
      sum.add({ monomial: [Math.min(u, v), Math.max(u, v)].map(symbolOf), re, im });
  };
  for (let k = 0; k <= j; k++) {
    const [[a, b], [c, d]] = [entries[i][k], entries[j][k]];
    add(a, c, -1, 0);
    add(b, d, -1, 0);
    add(b, c, 0, -1);
    add(a, d, 0, 1);
  }
  return [matrix[i][j].find(({ monomial }) => monomial.length === 0) ?? { re: 0, im: 0 }, sum.result()];
}
