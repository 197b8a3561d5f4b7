import type { TreeRow } from '../../../proof/tree/rows.js';
import { lengthOfMove, MOVE } from '../../../proof/tree/walk.js';
import type { TreeNode } from './tree.js';

/** The moves of a tree, depth first. */
export function movesOf(root: TreeNode): number[] {
  const moves: number[] = [];
  const write = (numbers: readonly number[] = []): void => numbers.forEach((number) => moves.push(number));
  for (const stack = [root]; stack.length > 0;) {
    const { finding, cases } = stack.pop()!;
    write(finding?.moves);
    write(finding?.bounding);
    write(cases.length > 0 ? finding!.split?.move : [MOVE.leaf]);
    stack.push(...cases.toReversed());
  }
  return moves;
}

/** Changes the places of the rows that some moves cite. */
export function renumberRows(moves: number[], placeOf: (place: number) => number): void {
  for (let at = 0, length; at < moves.length; at += length) {
    length = lengthOfMove(moves, at);
    if (moves[at] === MOVE.row) moves[at + 1] = placeOf(moves[at + 1]);
    if (moves[at] === MOVE.bound || moves[at] === MOVE.combine)
      for (let k = at + 2; k < at + length; k += 2) moves[k] = placeOf(moves[k]);
  }
}

/** Drops the rows that no move uses, and renumbers the others. */
export function usedRows(moves: number[], table: readonly TreeRow[]): TreeRow[] {
  const rows: TreeRow[] = [];
  const places = new Int32Array(table.length).fill(-1);
  const placeOf = (old: number): number => {
    if (places[old] >= 0) return places[old];
    let row = table[old];
    if (row[0] === 'multiple') row = ['multiple', placeOf(row[1]), row[2]];
    if (row[0] === 'scaled') row = ['scaled', placeOf(row[1]), row[2], row[3]];
    return (places[old] = rows.push(row) - 1);
  };
  renumberRows(moves, placeOf);
  return rows;
}
