import { occupy } from '../budget.js';
import { demand } from '../rejection.js';
import type { Cell, Line } from './cell.js';
import { OBJECTIVE, type Columns } from './columns.js';
import { imposeProduct } from './product.js';
import type { Rows } from './rows.js';

/** The code of each move. What follows it in the list is in docs/certificate.md. */
export const MOVE = { leaf: 0, split: 1, either: 2, cap: 3, row: 4, product: 5, bound: 6, combine: 7 } as const;

const LENGTHS = [1, 3, 3, 2, 2, 3];

/** How many numbers the move at a place takes, with its code. */
export function lengthOfMove(moves: readonly number[], at: number): number {
  const isSum = moves[at] === MOVE.bound || moves[at] === MOVE.combine;
  const length = isSum && Number.isInteger(moves[at + 1]) ? 2 + 2 * moves[at + 1] : LENGTHS[moves[at]];
  demand(length >= 1 && at + length <= moves.length, 'a move is unknown or incomplete');
  return length;
}

/** Narrows the cell to one of the two cases of a `split` or an `either`, which together hold all its points. */
export function enterCase(cell: Cell, moves: readonly number[], at: number, side: 0 | 1): void {
  if (moves[at] === MOVE.either) return cell.restrict(moves[at + 1 + side], 0, 0);
  const [column, value] = [moves[at + 1], moves[at + 2]];
  if (side === 0) cell.restrict(column, -Infinity, value);
  else cell.restrict(column, cell.isWhole[column] ? Math.floor(value) + 1 : value, Infinity);
}

/** Goes through a tree, depth first, and returns the least objective that its leaves and caps leave possible. */
export function leastOfTree(moves: readonly number[], columns: Columns, rows: Rows): number {
  const cell = columns.root();
  /** The second cases still to come: the place of the move, and the length of the trail there. */
  const pending: { at: number; trail: number; wasEmpty: boolean; floor: number }[] = [];
  let [least, floor, longest] = [Infinity, -Infinity, 0];
  for (let at = 0, length; at < moves.length; at += length) {
    length = lengthOfMove(moves, at);
    const [move, a, b] = [moves[at], moves[at + 1], moves[at + 2]];
    if (move === MOVE.leaf) {
      if (!cell.isEmpty) least = Math.min(least, Math.max(floor, cell.lower[OBJECTIVE]));
      const next = pending.pop();
      if (next === undefined) {
        demand(at + 1 === moves.length, 'moves follow the last leaf');
        return least;
      }
      cell.undo(next.trail);
      [cell.isEmpty, floor] = [next.wasEmpty, next.floor];
      enterCase(cell, moves, next.at, 1);
    } else if (move === MOVE.split || move === MOVE.either) {
      checkCover(cell, columns, move, a, b);
      pending.push({ at, trail: cell.trail.length, wasEmpty: cell.isEmpty, floor });
      enterCase(cell, moves, at, 0);
    } else if (move === MOVE.cap) {
      demand(Number.isFinite(a), 'a cap is not finite');
      least = Math.min(least, a);
      cell.restrict(OBJECTIVE, -Infinity, a);
    } else if (move === MOVE.row) cell.impose(rows.line(a));
    else if (move === MOVE.product) imposeProduct(cell, a, b, columns.times(a, b));
    else if (move === MOVE.combine) cell.impose(rows.combine(moves, at + 2, a, cell), OBJECTIVE);
    else floor = Math.max(floor, floorFrom(cell, rows.combine(moves, at + 2, a, cell)));
    const held = cell.trail.length + 8 * pending.length;
    if (held > longest) occupy(16 * (held - longest));
    longest = Math.max(longest, held);
  }
  demand(false, 'a case has no leaf');
}

/** The least objective that a line allows. The cell keeps its ranges, unless it is found to be empty. */
function floorFrom(cell: Cell, line: Line): number {
  const mark = cell.trail.length;
  cell.impose(line, OBJECTIVE, true);
  const floor = cell.lower[OBJECTIVE];
  if (!cell.isEmpty) cell.undo(mark);
  return floor;
}

function checkCover(cell: Cell, columns: Columns, move: number, a: number, b: number): void {
  columns.checked(a);
  if (move === MOVE.split) return demand(Math.abs(b) < (cell.isWhole[a] ? 2 ** 52 : Infinity), 'a split is too large');
  const product = columns.times(a, b);
  const vanishes = cell.lower[product] === 0 && cell.upper[product] === 0;
  demand(vanishes || cell.isEmpty, 'its cases do not cover every point');
}
