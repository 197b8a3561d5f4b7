import { symbolOf, variableOf } from '../../../algebra/monomial.js';
import type { Term, Terms } from '../../../algebra/terms.js';

/** What is left of a matrix below this share of its diagonal is rounding. */
const NEGLIGIBLE = 1e-11;

/** The checker expands each square exactly, so their terms may make no more than so many pairs. */
const MOST_PAIRS = 1e6;
const MOST_VARIABLES = 300;

/** weight * form^2. */
export interface WeightedSquare {
  readonly weight: number;
  readonly form: Terms;
}

/** The terms of degree 2, in groups that share no variable. Those in one variable alone are left out. */
export function quadraticBlocks(terms: Terms): Terms[] {
  const quadratic = terms.filter(({ monomial }) => monomial.length === 2);
  const parents = new Map<number, number>();
  const rootOf = (symbol: number): number => {
    while (parents.has(symbol)) symbol = parents.get(symbol)!;
    return symbol;
  };
  for (const { monomial } of quadratic) {
    const [a, b] = monomial.map(rootOf);
    if (a !== b) parents.set(Math.max(a, b), Math.min(a, b));
  }
  const blocks = new Map<number, Term[]>();
  for (const term of quadratic) {
    const root = rootOf(term.monomial[0]);
    if (!blocks.get(root)?.push(term)) blocks.set(root, [term]);
  }
  return [...blocks.values()].filter((block) => block.length > 1);
}

/** `sign` times a quadratic form as a sum of squares, by LDL' with diagonal pivoting. Undefined if it is not convex, or too large. */
export function asSquares(block: Terms, sign: number): WeightedSquare[] | undefined {
  const variables = [...new Set(block.flatMap(({ monomial }) => monomial.map(variableOf)))];
  if (variables.length > MOST_VARIABLES) return undefined;
  if (block.filter(({ monomial: [a, b], re }) => a === b && sign * re > 0).length < variables.length) return undefined;
  const places = new Map(variables.map((variable, place) => [symbolOf(variable), place]));
  const matrix = variables.map(() => new Float64Array(variables.length));
  for (const { monomial, re } of block) {
    const [i, j] = monomial.map((symbol) => places.get(symbol)!);
    matrix[i][j] += (sign * re) / 2;
    matrix[j][i] += (sign * re) / 2;
  }
  const diagonal = matrix.map((row, i) => row[i]);
  const isNegligible = (entry: number, i: number, j: number): boolean =>
    entry * entry <= NEGLIGIBLE ** 2 * diagonal[i] * diagonal[j];
  const squares: WeightedSquare[] = [];
  for (;;) {
    const shareOf = (i: number): number => matrix[i][i] / diagonal[i];
    const pivot = variables.reduce((best, _, i) => (shareOf(i) > shareOf(best) ? i : best), 0);
    if (!(shareOf(pivot) > NEGLIGIBLE)) break;
    const weight = matrix[pivot][pivot];
    const factor = matrix[pivot].map((entry, j) => (isNegligible(entry, pivot, j) ? 0 : entry / weight));
    matrix.forEach((row, i) => factor.forEach((entry, j) => (row[j] -= weight * factor[i] * entry)));
    const form = variables.map((variable, j) => ({ monomial: [symbolOf(variable)], re: factor[j], im: 0 }));
    squares.push({ weight, form: form.filter(({ re }) => re !== 0) });
  }
  if (squares.reduce((sum, { form }) => sum + form.length ** 2, 0) > MOST_PAIRS) return undefined;
  return matrix.every((row, i) => row.every((entry, j) => isNegligible(entry / 100, i, j))) ? squares : undefined;
}
