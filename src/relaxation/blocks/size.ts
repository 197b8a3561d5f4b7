import type { Kinds } from '../../algebra/monomial.js';
import { basisSymbols, countMonomials, monomialsUpTo } from './basis.js';
import type { BlockSet } from './blocks.js';
import type { Clique } from '../sparsity/cliques.js';
import type { Hierarchy } from '../facts.js';

/** A basis longer than this is not even listed. */
const LONGEST_LISTED_BASIS = 20_000;

/** For each pair of a clique's moments: its entry in the Newton matrix and in the factor, one triangle of each. */
const BYTES_PER_MOMENT_PAIR = 8;

/** For each entry of a block: the solver's iterates, directions and scalings. */
const BYTES_PER_ENTRY = 200;

/** What one clique's moment matrix needs, found from counts alone, before any of it is built. */
export interface CliqueSize {
  readonly blocks: readonly number[];
  readonly moments: number;
  readonly bytes: number;
}

export function cliqueSize({ variables, order }: Clique, hierarchy: Hierarchy, set: BlockSet): CliqueSize {
  const { kinds } = set;
  const symbols = basisSymbols(variables, kinds, hierarchy);
  const length = countMonomials(order, symbols, kinds);
  const parts = length > LONGEST_LISTED_BASIS ? undefined : set.splitByGrade(monomialsUpTo(order, symbols, kinds));
  const blocks = parts === undefined ? [length] : Array.from(parts.values(), (part) => part.length);
  const entries = blocks.reduce((sum, size) => sum + size * size, 0);
  const moments = Math.ceil(entries * Math.min(1, allMoments(variables, order, kinds) / length ** 2));
  return { blocks, moments, bytes: BYTES_PER_MOMENT_PAIR * moments ** 2 + BYTES_PER_ENTRY * entries };
}

function allMoments(variables: readonly number[], order: number, kinds: Kinds): number {
  return countMonomials(2 * order, basisSymbols(variables, kinds, 'real'), kinds);
}
