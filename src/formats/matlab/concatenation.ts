import { InputError } from '../../runtime/errors.js';
import { Matrix, type Allocator } from './values.js';

/** One written row of a matrix: numbers and matrices side by side. Its line is 0 if a function made it. */
export interface BlockRow {
  readonly line: number;
  readonly blocks: readonly (number | Matrix)[];
}

/** A fault on one row of a statement that spans many lines. */
export class RowError extends InputError {
  constructor(
    readonly line: number,
    reason: string,
  ) {
    super(reason);
  }
}

const heightOf = (block: number | Matrix): number => (typeof block === 'number' ? 1 : block.rows);
const widthOf = (block: number | Matrix): number => (typeof block === 'number' ? 1 : block.columns);
const isPresent = (block: number | Matrix): boolean => typeof block === 'number' || block.length > 0;
const isLogical = (block: number | Matrix): boolean => typeof block !== 'number' && block.isLogical;

/** `[a b; c d]`. `subject` is what a message calls it. */
export function concatenate(written: readonly BlockRow[], subject: string, memory: Allocator): Matrix {
  const rows = written
    .map(({ line, blocks }) => ({ line, blocks: blocks.every(isPresent) ? blocks : blocks.filter(isPresent) }))
    .filter(({ blocks }) => blocks.length > 0);
  const height = rows.reduce((sum, { blocks }) => sum + heightOf(blocks[0]), 0);
  const matrix = memory.zeros(height, commonWidth(rows, subject));
  const rowLines: (number | undefined)[] = [];
  for (const row of rows) {
    place(row, matrix, rowLines.length, memory);
    const [first] = row.blocks;
    for (let i = 0; i < heightOf(first); i++)
      rowLines.push((first instanceof Matrix && first.rowLines[i]) || row.line || undefined);
  }
  matrix.rowLines = rowLines;
  return matrix.withLogical(height > 0 && rows.every(({ blocks }) => blocks.every(isLogical)));
}

/** The row to blame is one that differs from most. */
function commonWidth(rows: readonly BlockRow[], subject: string): number {
  const widths = rows.map(({ blocks }) => blocks.reduce<number>((sum, block) => sum + widthOf(block), 0));
  if (widths.every((width) => width === widths[0])) return widths[0] ?? 0;
  const usual = widths.toSorted((a, b) => a - b)[widths.length >> 1];
  const odd = widths.findIndex((width) => width !== usual);
  const reason = `${subject} row ${odd + 1} has ${widths[odd]} entries where the others have ${usual}`;
  throw new RowError(rows[odd].line, reason);
}

function place({ line, blocks }: BlockRow, matrix: Matrix, top: number, memory: Allocator): void {
  const height = heightOf(blocks[0]);
  let at = top;
  for (const block of blocks) {
    if (heightOf(block) !== height) throw new RowError(line, 'matrices side by side must have as many rows');
    for (let column = 0; column < widthOf(block); column++, at += matrix.rows) {
      if (typeof block === 'number') matrix.data[at] = block;
      else for (let i = 0; i < height; i++) matrix.set(at + i, memory.weighed(block.numeralAt(i, column)));
    }
  }
}
