import { Complex } from 'complex.js';
import { CholeskyDecomposition, EigenvalueDecomposition, inverse, Matrix } from 'ml-matrix';
import { type Kinds, type Monomial, monomialKey, multiplyMonomials, ONE } from '../../algebra/monomial.js';
import type { ComplexValue } from '../../algebra/terms.js';
import { seededRandom } from '../../runtime/random.js';
import { entryOf, type Moments, ZERO } from './source.js';

/** The rank may end at a pivot that is this many times the next. */
const RANK_GAP = 20;
/** Relative to the first pivot, what a conic solver's error alone can leave. */
const NOISE = 1e-8;

/** Entry (u, v) is the moment of f conj(u) v, for some monomial f. */
type LocalizingMatrix = (ComplexValue | undefined)[][];

/**
 * Subsets of `basis` that may span the range of its moment matrix, one for each plausible rank, by Cholesky's
 * factorisation with pivoting. `sizeOf` tells how large a monomial is expected to be.
 */
export function spanningSets(
  basis: readonly Monomial[],
  moment: Moments,
  kinds: Kinds,
  sizeOf: (monomial: Monomial) => number,
  mostAtoms: number,
): Monomial[][] {
  const entry = (u: Monomial, v: Monomial): Complex =>
    new Complex(moment(entryOf(u, v, kinds)) ?? ZERO).div(sizeOf(u) * sizeOf(v));
  const rows = basis.map((monomial) => ({ monomial, residual: entry(monomial, monomial).re, factor: [] as Complex[] }));
  const largest = (): (typeof rows)[number] => rows.reduce((a, b) => (b.residual > a.residual ? b : a));

  const floor = NOISE * Math.max(1, largest().residual);
  const chosen: Monomial[] = [];
  const sets: Monomial[][] = [];
  while (chosen.length < mostAtoms && largest().residual > floor) {
    const { monomial, residual, factor } = largest();
    const conjugates = factor.map((value) => value.conjugate());
    for (const row of rows) {
      const rest = conjugates.reduce(
        (sum, value, k) => sum.sub(row.factor[k].mul(value)),
        entry(row.monomial, monomial),
      );
      row.factor.push(rest.div(Math.sqrt(residual)));
      row.residual -= rest.abs() ** 2 / residual;
    }
    chosen.push(monomial);
    if (largest().residual < residual / RANK_GAP) sets.push([...chosen]);
  }
  return sets;
}

/**
 * Splits the moments of a measure with as many atoms as `span` has monomials into the moments of each atom.
 *
 * Multiplication by a monomial acts on the span, with the monomial's values at the atoms as eigenvalues. As in Henrion
 * and Lasserre (2005), a random combination of the `separators` gives the common eigenvectors. Each is a polynomial p
 * that vanishes on all atoms but one, whose moments are therefore those of f |p|^2.
 */
export function splitMoments(
  moment: Moments,
  span: readonly Monomial[],
  separators: readonly Monomial[],
  kinds: Kinds,
): Moments[] {
  const localizing = localizingMatrices(moment, span, kinds);
  const gram = new CholeskyDecomposition(hermitianPart(localizing(ONE), Complex.ONE));
  if (!gram.isPositiveDefinite()) return [];
  const whiten = inverse(gram.lowerTriangularMatrix);

  const random = seededRandom(0);
  const mixture = Matrix.zeros(whiten.rows, whiten.rows);
  for (const separator of separators) {
    const weight = new Complex({ abs: 1 + random(), arg: 2 * Math.PI * random() });
    mixture.add(hermitianPart(localizing(separator), weight));
  }
  const operator = whiten.mmul(mixture).mmul(whiten.transpose());
  const { eigenvectorMatrix } = new EigenvalueDecomposition(operator, { assumeSymmetric: true });
  const polynomials = whiten.transpose().mmul(eigenvectorMatrix);

  // The real form has each eigenvalue twice, for p and ip, and they come sorted.
  return span.map((_, atom) => {
    const coefficients = polynomials.getColumn(2 * atom);
    return (monomial) => quadraticForm(localizing(monomial), coefficients);
  });
}

function localizingMatrices(
  moment: Moments,
  span: readonly Monomial[],
  kinds: Kinds,
): (f: Monomial) => LocalizingMatrix {
  const entries = span.map((u) => span.map((v) => entryOf(u, v, kinds)));
  const known = new Map<unknown, LocalizingMatrix>();
  return (f) => {
    const key = monomialKey(f);
    const matrix =
      known.get(key) ?? entries.map((row) => row.map((entry) => moment(multiplyMonomials(f, entry, kinds))));
    known.set(key, matrix);
    return matrix;
  };
}

/** The Hermitian part A + iB of a multiple of the matrix, in the real form [[A, -B], [B, A]]. */
function hermitianPart(matrix: LocalizingMatrix, weight: Complex): Matrix {
  const size = matrix.length;
  const real = Matrix.zeros(2 * size, 2 * size);
  matrix.forEach((row, i) =>
    row.forEach((entry, j) => {
      const { re, im } = weight.mul(entry ?? ZERO);
      real
        .set(i, j, re)
        .set(size + i, size + j, re)
        .set(size + i, j, im)
        .set(i, size + j, -im);
    }),
  );
  return Matrix.add(real, real.transpose()).div(2);
}

/** c^H M c, with the real parts of c before its imaginary parts. */
function quadraticForm(matrix: LocalizingMatrix, c: readonly number[]): ComplexValue | undefined {
  const size = matrix.length;
  let [re, im] = [0, 0];
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < size; j++) {
      const entry = matrix[i][j];
      if (entry === undefined) return undefined;
      const productRe = c[i] * c[j] + c[size + i] * c[size + j];
      const productIm = c[i] * c[size + j] - c[size + i] * c[j];
      re += entry.re * productRe - entry.im * productIm;
      im += entry.re * productIm + entry.im * productRe;
    }
  }
  return { re, im };
}
