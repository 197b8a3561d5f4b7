import type { Monomial } from '../../algebra/monomial.js';
import type { Terms } from '../../algebra/terms.js';
import { entryMonomial, isMomentBlock, type BlockSet } from './blocks.js';
import { Support } from '../sparsity/support.js';

/**
 * Drops u from the moment matrices when the moment of |u|^2 occurs nowhere but on their diagonals. That moment can
 * grow freely, so no sum of squares can use u (Loefberg, 2009): the bound stays, and the dual gains an interior.
 */
export function dropIdleMonomials(set: BlockSet, objective: Terms): void {
  const { kinds } = set;
  const used = new Support(kinds);
  used.addTerms(objective);
  used.addConstraints(set);
  for (let hasDropped = true; hasDropped;) {
    const offDiagonal = new Support(kinds);
    for (const { basis } of set.blocks.filter(isMomentBlock)) {
      basis.forEach((u, position) =>
        basis.slice(0, position).forEach((v) => offDiagonal.add(entryMonomial(u, v, kinds))),
      );
    }
    const isNeeded = (u: Monomial): boolean => {
      const square = entryMonomial(u, u, kinds);
      return u.length === 0 || used.has(square) || offDiagonal.has(square);
    };
    hasDropped = set.blocks.some((block) => isMomentBlock(block) && !block.basis.every(isNeeded));
    set.blocks = set.blocks.map((block) =>
      isMomentBlock(block) ? { ...block, basis: block.basis.filter(isNeeded) } : block,
    );
  }
  set.blocks = set.blocks.filter(({ basis }) => basis.length > 0);
}
