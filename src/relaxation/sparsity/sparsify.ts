import { multiplyMonomials } from '../../algebra/monomial.js';
import type { Terms } from '../../algebra/terms.js';
import { partsOfBasis } from '../../problem/fact.js';
import { entryMonomial, isMomentBlock, weightOf, type Block, type BlockSet } from '../blocks/blocks.js';
import { chordalCliques, sparsityGraph } from './chordal.js';
import { entrySupport, Support } from './support.js';

/**
 * Term sparsity (Wang, Magron and Lasserre, 2021). In the first step an entry counts if it uses a monomial of the
 * problem or a square of the basis; in each later one, if it uses any monomial of the last step's blocks.
 */
export function applyTermSparsity(set: BlockSet, objective: Terms, steps: number): void {
  const support = supportOfSquares(set, objective);
  for (const { facts, matrix } of set.blocks)
    for (const fact of matrix ? [matrix.fact] : facts) support.addTerms(fact.body);
  for (const { fact } of set.zeros) support.addTerms(fact.body);

  const whole = { blocks: set.blocks, zeros: set.zeros };
  splitBySupport(set, support);
  for (let step = 1; step < steps; step++) {
    const known = support.size;
    support.addConstraints(set);
    for (const { basis } of set.blocks.filter(isMomentBlock))
      for (const u of basis) for (const v of basis) support.add(entryMonomial(u, v, set.kinds));
    if (support.size === known) return;
    splitBySupport(Object.assign(set, whole), support);
  }
}

/** Each block gives way to the cliques of a chordal extension of its entries that count. */
function splitBySupport(set: BlockSet, support: Support): void {
  const { kinds } = set;
  set.blocks = set.blocks.flatMap((block) => {
    const singles = block.basis.map((_, position) => [position]);
    const cliques = chordalCliques(sparsityGraph([...singles, ...entriesIn(support, block, set)]));
    return cliques.map((positions) => submatrix(block, positions));
  });
  set.zeros = set.zeros.map(({ fact, multipliers }) => {
    const weight = weightOf([fact], kinds);
    const kept = multipliers.filter((m) =>
      weight.some(({ monomial }) => support.has(multiplyMonomials(monomial, m, kinds))),
    );
    return { fact, multipliers: kept };
  });
}

/** Keeps the 2x2 principal minors alone. One whose off-diagonal moment occurs nowhere else says nothing. */
export function keepMinors(set: BlockSet, objective: Terms): void {
  const support = supportOfSquares(set, objective);
  support.addConstraints(set);
  const seen = new Set<string>();
  const isNew = (block: Block): boolean => {
    const key = block.basis.join(';');
    return !isMomentBlock(block) || (!seen.has(key) && Boolean(seen.add(key)));
  };
  set.blocks = set.blocks.flatMap((block) => {
    const pairs = entriesIn(support, block, set);
    const paired = new Set(pairs.flat());
    const singles = block.basis.flatMap((_, position) => (paired.has(position) ? [] : [[position]]));
    return [...pairs, ...singles].map((positions) => submatrix(block, positions)).filter(isNew);
  });
}

function supportOfSquares({ blocks, kinds }: BlockSet, objective: Terms): Support {
  const support = new Support(kinds);
  support.addTerms(objective);
  for (const { basis } of blocks.filter(isMomentBlock)) for (const u of basis) support.add(entryMonomial(u, u, kinds));
  return support;
}

/** The off-diagonal entries, as ascending pairs of positions, that use a monomial of the support. */
function entriesIn(support: Support, block: Block, { kinds }: BlockSet): number[][] {
  const monomialsAt = entrySupport(block, kinds);
  const entries: number[][] = [];
  for (let i = 1; i < block.basis.length; i++) {
    for (let j = 0; j < i; j++) if (monomialsAt(i, j).some((monomial) => support.has(monomial))) entries.push([j, i]);
  }
  return entries;
}

export function submatrix({ facts, matrix, basis }: Block, positions: readonly number[]): Block {
  const parts = partsOfBasis(matrix?.sizes ?? []);
  const countIn = (part: number): number => positions.filter((position) => parts[position] === part).length;
  return {
    facts,
    matrix: matrix && { fact: matrix.fact, sizes: matrix.sizes.map((_, part) => countIn(part)) },
    basis: positions.map((position) => basis[position]),
  };
}
