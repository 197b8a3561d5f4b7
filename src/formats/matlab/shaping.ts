/** MATLAB's functions that build and rearrange matrices. */
import { minus, over, plus, times } from '../../algebra/case-numeral.js';
import { InputError } from '../../runtime/errors.js';
import { concatenate } from './concatenation.js';
import { asNumeral, asScalar, type Allocator, type Matrix } from './values.js';

export interface Builtin {
  /** The numbers of arguments that it takes; any, if none are listed. */
  readonly arities?: readonly number[];
  call(args: readonly Matrix[], memory: Allocator): Matrix;
}

export function asSize(value: number): number {
  if (!Number.isInteger(value)) throw new InputError(`a size must be a whole number, but got ${value}`);
  return Math.max(0, value);
}

/** From `n`, `m, n` or `[m n]`. */
export function shapeOf(args: readonly Matrix[]): [rows: number, columns: number] {
  const sizes = args.length === 1 && args[0].length === 2 ? [...args[0].data] : args.map(asScalar);
  const [rows, columns = rows] = sizes.map(asSize);
  return [rows, columns];
}

function repmat([tile, ...counts]: readonly Matrix[], memory: Allocator): Matrix {
  const [down, across] = shapeOf(counts);
  return memory
    .fill(down * tile.rows, across * tile.columns, (i, j) => tile.numeralAt(i % tile.rows, j % tile.columns))
    .withLogical(tile.isLogical);
}

function repelem([matrix, ...counts]: readonly Matrix[], memory: Allocator): Matrix {
  if (counts.length === 1 && matrix.rows > 1 && matrix.columns > 1) throw new InputError('repelem needs two counts');
  const [m, n] = counts.map((count) => asSize(asScalar(count)));
  const [down, across] = n !== undefined ? [m, n] : matrix.rows === 1 ? [1, m] : [m, 1];
  return memory
    .fill(down * matrix.rows, across * matrix.columns, (i, j) =>
      matrix.numeralAt(Math.floor(i / down), Math.floor(j / across)),
    )
    .withLogical(matrix.isLogical);
}

/** One size may be `[]`, for whatever fits. */
function reshape([matrix, ...sizes]: readonly Matrix[], memory: Allocator): Matrix {
  const sizeAt = (k: number): number =>
    sizes[k].length === 0 ? matrix.length / asScalar(sizes[1 - k]) : asScalar(sizes[k]);
  const [rows, columns] = sizes.length === 2 ? [0, 1].map(sizeAt).map(asSize) : shapeOf(sizes);
  if (rows * columns !== matrix.length) throw new InputError(`a ${matrix.shape} matrix cannot be ${rows}x${columns}`);
  return memory.fill(rows, columns, (i, j) => matrix.numeral(j * rows + i)).withLogical(matrix.isLogical);
}

function kron([a, b]: readonly Matrix[], memory: Allocator): Matrix {
  return memory.fill(a.rows * b.rows, a.columns * b.columns, (i, j) =>
    times(a.numeralAt(Math.floor(i / b.rows), Math.floor(j / b.columns)), b.numeralAt(i % b.rows, j % b.columns)),
  );
}

function linspace([from, to, count]: readonly Matrix[], memory: Allocator): Matrix {
  const [first, last, n] = [asNumeral(from), asNumeral(to), count === undefined ? 100 : asSize(asScalar(count))];
  return memory.fill(1, n, (_, k) => (k === n - 1 ? last : plus(first, over(times(k, minus(last, first)), n - 1))));
}

function diag([matrix]: readonly Matrix[], memory: Allocator): Matrix {
  const least = Math.min(matrix.rows, matrix.columns);
  if (least !== 1) return memory.fill(least, 1, (i) => matrix.numeralAt(i, i));
  return memory.fill(matrix.length, matrix.length, (i, j) => (i === j ? matrix.numeral(i) : 0));
}

function cat(dimension: number, parts: readonly Matrix[], memory: Allocator): Matrix {
  if (dimension !== 1 && dimension !== 2) throw new InputError('a matrix has two dimensions');
  const rows = dimension === 1 ? parts.map((part) => [part]) : [parts];
  return concatenate(
    rows.map((blocks) => ({ line: 0, blocks })),
    'the list',
    memory,
  );
}

const flipped = (isUpsideDown: boolean): Builtin => ({
  arities: [1],
  call: ([m], memory) =>
    memory
      .fill(m.rows, m.columns, (i, j) =>
        isUpsideDown ? m.numeralAt(m.rows - 1 - i, j) : m.numeralAt(i, m.columns - 1 - j),
      )
      .withLogical(m.isLogical),
});

export const SHAPING: readonly (readonly [string, Builtin])[] = [
  ['repmat', { arities: [2, 3], call: repmat }],
  ['repelem', { arities: [2, 3], call: repelem }],
  ['reshape', { arities: [2, 3], call: reshape }],
  ['kron', { arities: [2], call: kron }],
  ['linspace', { arities: [2, 3], call: linspace }],
  ['diag', { arities: [1], call: diag }],
  ['eye', { arities: [1, 2], call: (args, memory) => memory.fill(...shapeOf(args), (i, j) => Number(i === j)) }],
  ['vertcat', { call: (parts, memory) => cat(1, parts, memory) }],
  ['horzcat', { call: (parts, memory) => cat(2, parts, memory) }],
  ['cat', { call: ([along, ...parts], memory) => cat(along ? asScalar(along) : 0, parts, memory) }],
  ['flipud', flipped(true)],
  ['fliplr', flipped(false)],
];
