import type { TreeRow } from '../../../proof/tree/rows.js';
import { lengthOfMove, MOVE } from '../../../proof/tree/walk.js';
import type { TreeNode } from './explorer.js';

/** The moves of a tree, depth first. */
export function movesOf(root: TreeNode): number[] {
  const moves: number[] = [];
  const write = (numbers: readonly number[] = []): void => numbers.forEach((number) => moves.push(number));
  for (const stack = [root]; stack.length > 0;) {
    const node = stack.pop()!;
    write(node.moves);
    write(node.bounding);
    write(node.cases ? node.split?.move : [MOVE.leaf]);
    if (node.cases) stack.push(...node.cases.toReversed());
  }
  return moves;
}

/** Drops the rows that no move uses, and renumbers the others in place. */
export function usedRows(moves: number[], table: readonly TreeRow[]): TreeRow[] {
  const rows: TreeRow[] = [];
  const places = new Int32Array(table.length).fill(-1);
  const placeOf = (old: number): number => {
    if (places[old] >= 0) return places[old];
    const row = table[old];
    const rests = row[0] === 'multiple' || row[0] === 'scaled';
    const renumbered = rests ? (row.with(1, placeOf(row[1])) as unknown as TreeRow) : row;
    return (places[old] = rows.push(renumbered) - 1);
  };
  for (let at = 0, length; at < moves.length; at += length) {
    length = lengthOfMove(moves, at);
    if (moves[at] === MOVE.row) moves[at + 1] = placeOf(moves[at + 1]);
    if (moves[at] === MOVE.bound || moves[at] === MOVE.combine)
      for (let k = at + 2; k < at + length; k += 2) moves[k] = placeOf(moves[k]);
  }
  return rows;
}
