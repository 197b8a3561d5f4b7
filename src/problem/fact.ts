import type { Monomial } from '../algebra/monomial.js';
import type { Terms } from '../algebra/terms.js';

/** Names something known of every feasible point: a side of a row (negative), or a step of a proof (0 or more). */
export type FactId = number;

/**
 * With v the row's value:
 * - `lower`: v - lower >= 0, or for a modulus row v^2 - lower^2 >= 0
 * - `upper`: upper - v >= 0, or for a modulus row upper^2 - v^2 >= 0
 * - `equal`: the polynomial of `lower` is 0, for a row whose bounds are equal
 * - `disc`: the matrix [[upper, body], [conj body, upper]] is PSD, for a modulus row
 */
export const SIDES = ['lower', 'upper', 'equal', 'disc'] as const;
export type Side = (typeof SIDES)[number];

export const premiseId = (row: number, side: Side): FactId => -1 - (SIDES.length * row + SIDES.indexOf(side));

export function premiseOf(id: FactId): { row: number; side: Side } {
  return { row: Math.floor((-1 - id) / SIDES.length), side: SIDES[(-1 - id) % SIDES.length] };
}

/**
 * A polynomial that is not negative wherever its facts hold: the sum of everything listed. Monomials in `squares`
 * and `multiples` are in the centred variables, x - centre. A binary keeps b^2 = b unless it has a centre.
 */
export interface Combination {
  readonly centres: readonly Centre[];
  /** The sum of values[k] * facts[k]. A value may be negative only on an `equal` side. */
  readonly weights: { readonly facts: readonly FactId[]; readonly values: readonly number[] };
  readonly squares: readonly Square[];
  readonly multiples: readonly Multiple[];
}

/** A real offset for a variable that is not complex. */
export interface Centre {
  readonly variable: number;
  readonly value: number;
}

/**
 * (product of facts) * (sum over the columns c of |sum_i c_i basis_i|^2).
 *
 * With `matrix`, the `lower` side of a row that says G is PSD, the basis is cut into parts of `sizes`, one for each row
 * of G. A column then gives a vector a of polynomials, and a' G a stands in place of the square. `disc`, for a row
 * |p| <= u, is the case G = [[u, p], [conj p, u]], with the basis cut at `split`.
 */
export interface Square {
  readonly facts: readonly FactId[];
  readonly disc?: { readonly fact: FactId; readonly split: number };
  readonly matrix?: { readonly fact: FactId; readonly sizes: readonly number[] };
  readonly basis: readonly Monomial[];
  /** The columns one after another, each with a real and an imaginary part for every monomial of the basis. */
  readonly factor: ArrayLike<number>;
}

/** The matrix inequality that a square cites, in either form. */
export const citedMatrix = ({ disc, matrix, basis }: Square): Square['matrix'] =>
  disc === undefined ? matrix : { fact: disc.fact, sizes: [disc.split, basis.length - disc.split] };

/** For each monomial of a basis that is cut into parts of these sizes, its part. */
export function partsOfBasis(sizes: readonly number[]): number[] {
  const parts: number[] = [];
  sizes.forEach((size, part) => {
    for (let k = 0; k < size; k++) parts.push(part);
  });
  return parts;
}

/** Re(multiplier) * fact, for an `equal` side. */
export interface Multiple {
  readonly fact: FactId;
  readonly multiplier: Terms;
}
