import { multiplyTerms } from '../../algebra/terms.js';
import { weightOf } from '../../relaxation/blocks/blocks.js';
import type { SearchNode } from '../node.js';
import { DIRECTIONS, sizeOf } from '../ranges.js';
import { identityCut, productOf, type Cut, type Separator } from './cut.js';

/** The products of two limits on real variables: secants, and McCormick's inequalities. */
export const productSeparator: Separator = {
  propose: (node, changes) =>
    node.structure.products.flatMap(([i, j]) => (changes.touchVariable(i, j) ? productCuts(node, i, j) : [])),
};

function productCuts({ model, ranges }: SearchNode, i: number, j: number): Cut[] {
  const { kinds } = model;
  if (i === j && kinds[i] === 'binary') return [];
  const signs = i === j ? [DIRECTIONS] : DIRECTIONS.flatMap((first) => DIRECTIONS.map((second) => [first, second]));
  return signs.flatMap(([first, second]) => {
    const [a, b] = [ranges.get(sizeOf(model, i), first)?.fact, ranges.get(sizeOf(model, j), second)?.fact];
    if (!a || !b) return [];
    const body = multiplyTerms(weightOf([a], kinds), weightOf([b], kinds), kinds);
    const key = `product ${i} ${j} ${first} ${second}`;
    return [identityCut(key, body, i === j ? Infinity : 0, () => ({ squares: [productOf([a.id, b.id])] }))];
  });
}
