import { monomialKey, multiplyMonomials, type Kinds } from '../../algebra/monomial.js';
import type { Terms } from '../../algebra/terms.js';
import { conjugatePositions, entryMonomial, isMomentBlock, weightOf, type Block, type BlockSet } from './blocks.js';
import { Support } from '../sparsity/support.js';

const PIVOT_THRESHOLD = 1e-9;

interface Equality {
  readonly polynomial: Terms;
  /** The m for which L(h m) = 0 is imposed. */
  readonly multipliers: Support;
}

/**
 * A multiple of an equality h lies in the kernel of a moment matrix whose basis spans it, provided that the equations
 * cover the whole basis. Such a matrix is never positive definite. Leaving out one row for each independent kernel
 * vector changes no bound, and gives the relaxation an interior.
 */
export function omitKernels(set: BlockSet): void {
  const { kinds } = set;
  const equalities = set.zeros
    .filter(({ multipliers }) => multipliers.length > 1)
    .map((zero): Equality => {
      const multipliers = new Support(kinds);
      for (const multiplier of zero.multipliers) multipliers.add(multiplier);
      return { polynomial: weightOf([zero.fact], kinds), multipliers };
    });
  if (equalities.length === 0) return;
  set.blocks = set.blocks.map((block) => {
    const vectors = isMomentBlock(block) ? kernelVectors(block, equalities, kinds) : [];
    if (vectors.length === 0) return block;
    return { ...block, omitted: pivotColumns(vectors, (position) => block.basis[position].length > 0) };
  });
}

/** In the real form of the basis. */
function kernelVectors({ basis }: Block, equalities: readonly Equality[], kinds: Kinds): Float64Array[] {
  const mirror = conjugatePositions(basis, kinds);
  if (mirror === undefined) return [];
  const positionOf = new Map(basis.map((monomial, position) => [monomialKey(monomial), position]));
  const vectors: Float64Array[] = [];
  for (const factor of basis.filter((_, position) => mirror[position] === position)) {
    for (const { polynomial, multipliers } of equalities) {
      const place = (term: Terms[number]): number | undefined =>
        positionOf.get(monomialKey(multiplyMonomials(term.monomial, factor, kinds)));
      if (polynomial.some((term) => place(term) === undefined)) continue;
      if (!basis.every((u) => multipliers.has(entryMonomial(u, factor, kinds)))) continue;
      const vector = new Float64Array(basis.length);
      for (const term of polynomial) {
        const position = place(term)!;
        if (position === mirror[position]) vector[position] += term.re;
        else vector[position] += 2 * (position < mirror[position] ? term.re : term.im);
      }
      vectors.push(vector);
    }
  }
  return vectors;
}

/** Gaussian elimination, in which each row takes its largest allowed entry as the pivot. */
function pivotColumns(rows: readonly Float64Array[], isAllowed: (column: number) => boolean): Set<number> {
  const pivots = new Set<number>();
  const sizes = rows.map((row) => row.reduce((most, value) => Math.max(most, Math.abs(value)), 0));
  rows.forEach((row, index) => {
    let [pivot, largest] = [-1, PIVOT_THRESHOLD * sizes[index]];
    row.forEach((value, column) => {
      if (isAllowed(column) && Math.abs(value) > largest) [pivot, largest] = [column, Math.abs(value)];
    });
    if (pivot < 0) return;
    pivots.add(pivot);
    for (const later of rows.slice(index + 1)) {
      const ratio = later[pivot] / row[pivot];
      row.forEach((value, column) => (later[column] -= ratio * value));
    }
  });
  return pivots;
}
