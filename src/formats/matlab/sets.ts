/** MATLAB's functions that order and compare the entries of vectors. As in MATLAB, they compare doubles. */
import { InputError } from '../../runtime/errors.js';
import type { Builtin } from './shaping.js';
import type { Allocator, Matrix } from './values.js';

/** What sorting or hashing an entry weighs, in entries. */
const LOOKUP_WEIGHT = 40;

function entriesOf(matrix: Matrix, memory: Allocator): Set<number> {
  memory.charge(LOOKUP_WEIGHT * matrix.length);
  if (matrix.data.some(Number.isNaN)) throw new InputError('NaN cannot be ordered or looked up');
  return new Set(matrix.data);
}

/** The entries that `keeps` accepts, rising: a row if `isRow`, and else a column. */
function sorted(matrix: Matrix, isRow: boolean, memory: Allocator, keeps: (entry: number) => boolean): Matrix {
  const { data } = matrix;
  const order = [...data.keys()].filter((at) => keeps(data[at])).sort((p, q) => data[p] - data[q]);
  return memory.fill(isRow ? 1 : order.length, isRow ? order.length : 1, (i, j) => matrix.numeral(order[i + j]));
}

function sort([matrix]: readonly Matrix[], memory: Allocator): Matrix {
  if (matrix.rows > 1 && matrix.columns > 1) throw new InputError('sort is supported for vectors');
  const entries = entriesOf(matrix, memory);
  return sorted(matrix, matrix.rows === 1, memory, (entry) => entries.has(entry));
}

function unique([matrix]: readonly Matrix[], memory: Allocator): Matrix {
  const unseen = entriesOf(matrix, memory);
  return sorted(matrix, matrix.rows === 1, memory, (entry) => unseen.delete(entry));
}

function setdiff([a, b]: readonly Matrix[], memory: Allocator): Matrix {
  const [unseen, excluded] = [entriesOf(a, memory), entriesOf(b, memory)];
  return sorted(a, a.rows === 1, memory, (entry) => unseen.delete(entry) && !excluded.has(entry));
}

function ismember([a, b]: readonly Matrix[], memory: Allocator): Matrix {
  const members = entriesOf(b, memory);
  return memory.map(a, (entry) => Number(members.has(entry))).withLogical(true);
}

export const SETS: readonly (readonly [string, Builtin])[] = [
  ['sort', { arities: [1], call: sort }],
  ['unique', { arities: [1], call: unique }],
  ['setdiff', { arities: [2], call: setdiff }],
  ['ismember', { arities: [2], call: ismember }],
];
