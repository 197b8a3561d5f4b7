import { InputError } from '../../runtime/errors.js';
import { Matrix, type Allocator } from './values.js';

/** Positions from 1, a logical mask, or `:`. */
export type Subscript = Matrix | 'all';

/** How many positions the subscript at this place runs over: the value of `end`. */
export function extentOf(matrix: Matrix, place: number, subscriptCount: number): number {
  if (subscriptCount === 1) return matrix.length;
  return place === 0 ? matrix.rows : matrix.columns;
}

/** Reads, writes and deletes parts of matrices, by MATLAB's rules. */
export class Indexer {
  constructor(private readonly memory: Allocator) {}

  read(matrix: Matrix, subscripts: readonly Subscript[]): Matrix {
    const [rows, columns] = this.positionsWithin(matrix, subscripts);
    if (columns === undefined) {
      const [height, width] = linearShape(matrix, subscripts[0], rows.length);
      return this.memory
        .fill(height, width, (i, j) => matrix.numeral(rows[j * height + i]))
        .withLogical(matrix.isLogical);
    }
    const part = this.memory.fill(rows.length, columns.length, (i, j) => matrix.numeralAt(rows[i], columns[j]));
    if (matrix.rowLines.length > 0) part.rowLines = Array.from(rows, (row) => matrix.rowLines[row]);
    return part.withLogical(matrix.isLogical);
  }

  /** Changes the matrix in place, unless it has to grow. */
  write(matrix: Matrix, subscripts: readonly Subscript[], value: Matrix): Matrix {
    const isNew = matrix.rows === 0 && matrix.columns === 0;
    const sizing = isNew && subscripts.length === 2 ? value : matrix;
    const [rows, columns] = this.positions(sizing, subscripts);
    const target =
      columns === undefined ? this.writeLinear(matrix, rows, value) : this.writeBlock(matrix, rows, columns, value);
    return target.withLogical(value.isLogical && (isNew || matrix.isLogical));
  }

  /** `matrix(subscripts) = []`. */
  remove(matrix: Matrix, subscripts: readonly Subscript[]): Matrix {
    const positions = this.positionsWithin(matrix, subscripts);
    const place = subscripts.length === 2 && subscripts[1] !== 'all' ? 1 : 0;
    if (subscripts.length === 2 ? subscripts[1 - place] !== 'all' : matrix.rows > 1 && matrix.columns > 1) {
      throw new InputError('only whole rows or columns can be deleted: one subscript must be a colon');
    }
    const kept = this.memory.fill(extentOf(matrix, place, subscripts.length), 1, () => 1).withLogical(true);
    for (const position of positions[place]) kept.data[position] = 0;
    return this.read(matrix, subscripts.with(place, kept));
  }

  private writeLinear(matrix: Matrix, positions: Float64Array, value: Matrix): Matrix {
    if (value.length !== 1 && value.length !== positions.length) {
      throw new InputError(`${value.length} values cannot fill ${positions.length} places`);
    }
    const reach = reachOf(positions);
    let target = matrix;
    if (reach > matrix.length) {
      if (matrix.rows > 1 && matrix.columns > 1) throw outOfRange(reach, matrix);
      target = matrix.rows > 1 ? this.grown(matrix, reach, 1) : this.grown(matrix, 1, reach);
    }
    positions.forEach((position, k) => target.set(position, this.memory.weighed(value.numeral(k % value.length))));
    return target;
  }

  private writeBlock(matrix: Matrix, rows: Float64Array, columns: Float64Array, value: Matrix): Matrix {
    const count = rows.length * columns.length;
    const areVectors = Math.min(rows.length, columns.length) <= 1 && Math.min(value.rows, value.columns) <= 1;
    if (value.length !== 1 && !(value.length === count && (areVectors || value.rows === rows.length))) {
      throw new InputError(`a ${value.shape} matrix cannot fill ${rows.length}x${columns.length} places`);
    }
    if (count === 0) return matrix;
    const target = this.grown(matrix, reachOf(rows), reachOf(columns));
    this.memory.charge(count);
    let k = 0;
    for (const column of columns) {
      for (const row of rows)
        target.set(column * target.rows + row, this.memory.weighed(value.numeral(k++ % value.length)));
    }
    return target;
  }

  private grown(matrix: Matrix, rows: number, columns: number): Matrix {
    if (rows <= matrix.rows && columns <= matrix.columns) return matrix;
    const larger = this.memory.fill(Math.max(rows, matrix.rows), Math.max(columns, matrix.columns), (i, j) =>
      i < matrix.rows && j < matrix.columns ? matrix.numeralAt(i, j) : 0,
    );
    larger.rowLines = matrix.rowLines;
    return larger;
  }

  private positionsWithin(matrix: Matrix, subscripts: readonly Subscript[]): Float64Array[] {
    const positions = this.positions(matrix, subscripts);
    positions.forEach((list, place) => {
      if (reachOf(list) > extentOf(matrix, place, subscripts.length)) throw outOfRange(reachOf(list), matrix);
    });
    return positions;
  }

  /** From 0, for each subscript. */
  private positions(matrix: Matrix, subscripts: readonly Subscript[]): Float64Array[] {
    if (subscripts.length !== 1 && subscripts.length !== 2) {
      throw new InputError(`a matrix takes one or two subscripts, but got ${subscripts.length}`);
    }
    return subscripts.map((subscript, place) => {
      if (subscript === 'all') return this.memory.fill(extentOf(matrix, place, subscripts.length), 1, (i) => i).data;
      return subscript.isLogical ? nonzeroPositions(subscript, this.memory) : this.memory.map(subscript, fromZero).data;
    });
  }
}

export function nonzeroPositions(matrix: Matrix, memory: Allocator): Float64Array {
  const { data } = memory.zeros(matrix.length, 1);
  let count = 0;
  for (let at = 0; at < matrix.length; at++) if (matrix.data[at] !== 0) data[count++] = at;
  return data.subarray(0, count);
}

function fromZero(position: number): number {
  if (!Number.isInteger(position) || position < 1) {
    throw new InputError(`a subscript must be a whole number, 1 or more, but got ${position}`);
  }
  return position - 1;
}

const reachOf = (positions: Float64Array): number => positions.reduce((most, at) => Math.max(most, at + 1), 0);

const outOfRange = (position: number, matrix: Matrix): Error =>
  new InputError(`the subscript ${position} is outside a ${matrix.shape} matrix`);

/** A vector indexed by a vector keeps its own direction; otherwise the result is shaped like the subscript. */
function linearShape(matrix: Matrix, subscript: Subscript, count: number): [rows: number, columns: number] {
  if (subscript === 'all') return [count, 1];
  const isVector = ({ rows, columns }: Matrix): boolean => (rows === 1) !== (columns === 1);
  if (isVector(matrix) && (isVector(subscript) || subscript.isLogical))
    return matrix.rows === 1 ? [1, count] : [count, 1];
  if (subscript.isLogical) return subscript.rows === 1 ? [1, count] : [count, 1];
  return [subscript.rows, subscript.columns];
}
