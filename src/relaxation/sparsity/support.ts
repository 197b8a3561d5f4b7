import { monomialKey, multiplyMonomials, type Kinds, type Monomial, type MonomialKey } from '../../algebra/monomial.js';
import { multiplyTerms, type Terms } from '../../algebra/terms.js';
import { partsOfBasis } from '../../problem/fact.js';
import { mapEntries } from '../../problem/matrix.js';
import {
  canonicalMonomial,
  entryMonomial,
  isMomentBlock,
  weightOf,
  type Block,
  type BlockSet,
} from '../blocks/blocks.js';
import { matrixOf } from '../matrices.js';

/** A set of monomials that does not tell a monomial from its conjugate. */
export class Support {
  private readonly keys = new Set<MonomialKey>();

  constructor(private readonly kinds: Kinds) {}

  get size(): number {
    return this.keys.size;
  }

  add(monomial: Monomial): void {
    this.keys.add(monomialKey(canonicalMonomial(monomial, this.kinds)));
  }

  has(monomial: Monomial): boolean {
    return this.keys.has(monomialKey(canonicalMonomial(monomial, this.kinds)));
  }

  addTerms(terms: Terms): void {
    for (const { monomial } of terms) this.add(monomial);
  }

  /** Adds what the localizing matrices and the equations use. */
  addConstraints({ blocks, zeros, kinds }: BlockSet): void {
    for (const block of blocks.filter((candidate) => !isMomentBlock(candidate))) {
      const monomialsAt = entrySupport(block, kinds);
      for (let i = 0; i < block.basis.length; i++) {
        for (let j = 0; j <= i; j++) for (const monomial of monomialsAt(i, j)) this.add(monomial);
      }
    }
    for (const { fact, multipliers } of zeros) {
      for (const { monomial } of weightOf([fact], kinds)) {
        for (const multiplier of multipliers) this.add(multiplyMonomials(monomial, multiplier, kinds));
      }
    }
  }
}

/** The polynomial g of a block's entry (i, j), on or below the diagonal. */
export function entryWeight({ facts, matrix }: Block, kinds: Kinds): (i: number, j: number) => Terms {
  const weight = weightOf(facts, kinds);
  if (matrix === undefined) return () => weight;
  const entries = matrixOf(matrix.fact, kinds);
  const weights = facts.length === 0 ? entries : mapEntries(entries, (entry) => multiplyTerms(weight, entry, kinds));
  const parts = partsOfBasis(matrix.sizes);
  return (i, j) => weights[parts[i]][parts[j]];
}

/** The monomials of a block's entry (i, j), on or below the diagonal. */
export function entrySupport(block: Block, kinds: Kinds): (i: number, j: number) => Monomial[] {
  const weightAt = entryWeight(block, kinds);
  return (i, j) => {
    const product = entryMonomial(block.basis[i], block.basis[j], kinds);
    return weightAt(i, j).map(({ monomial }) => multiplyMonomials(monomial, product, kinds));
  };
}
