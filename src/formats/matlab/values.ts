import { doubleOf, type Numeral } from '../../algebra/case-numeral.js';
import { fromDouble, type Written } from '../../algebra/written.js';
import { InputError } from '../../runtime/errors.js';
import { LIMITS } from '../../runtime/limits.js';

export type Value = Matrix | Struct | Cell | Unreadable | string;

/** Stored by columns, as in MATLAB. */
export class Matrix {
  isLogical = false;
  /** The line of the file on which each row was written, where that is known. */
  rowLines: readonly (number | undefined)[] = [];
  /** By position, the values of the entries that are not the shortest decimals of their doubles. */
  private values: Map<number, Written> | undefined;

  constructor(
    readonly rows: number,
    readonly columns: number,
    readonly data: Float64Array,
  ) {}

  static scalar(value: Numeral): Matrix {
    const matrix = new Matrix(1, 1, new Float64Array(1));
    matrix.set(0, value);
    return matrix;
  }

  get length(): number {
    return this.data.length;
  }

  get shape(): string {
    return `${this.rows}x${this.columns}`;
  }

  /** Counts from 0. */
  at(row: number, column: number): number {
    return this.data[column * this.rows + row];
  }

  /** By position, from 0. */
  numeral(position: number): Numeral {
    const value = this.values?.get(position);
    return value === undefined ? this.data[position] : { double: this.data[position], value };
  }

  numeralAt(row: number, column: number): Numeral {
    return this.numeral(column * this.rows + row);
  }

  set(position: number, entry: Numeral): void {
    this.data[position] = doubleOf(entry);
    if (typeof entry === 'number') this.values?.delete(position);
    else (this.values ??= new Map()).set(position, entry.value);
  }

  /** A copy with this many columns. New ones hold 0. */
  resized(columns: number): Matrix {
    const copy = new Matrix(this.rows, columns, new Float64Array(this.rows * columns));
    for (let at = 0; at < Math.min(this.length, copy.length); at++) copy.set(at, this.numeral(at));
    copy.rowLines = this.rowLines;
    return copy;
  }

  withLogical(isLogical: boolean): this {
    this.isLogical = isLogical;
    return this;
  }
}

/** From a binary file, where an entry is its double and not the shortest decimal that reads as it. */
export class BinaryMatrix extends Matrix {
  override numeral(position: number): Numeral {
    const double = this.data[position];
    return Number.isSafeInteger(double) || !Number.isFinite(double) ? double : { double, value: fromDouble(double) };
  }
}

/** What could not be worked out. It fails the file only if it is used. */
export class Unreadable {
  /** `literal` is its text, if that names nothing and so can be written again. */
  constructor(
    readonly fault: InputError,
    readonly literal?: string,
  ) {}
}

export function readable<Held>(value: Held | Unreadable): Held {
  if (value instanceof Unreadable) throw value.fault;
  return value;
}

export class Struct {
  readonly fields = new Map<string, Value>();
  /** Where each field was last given a whole new value. */
  readonly lines = new Map<string, number>();

  set(field: string, value: Value, line: number): void {
    this.fields.set(field, value);
    this.lines.set(field, line);
  }
}

/** Carried along, never computed with. */
export class Cell {
  constructor(readonly rows: readonly (readonly (Matrix | string)[])[]) {}

  transposed(memory: Allocator): Cell {
    const [first = []] = this.rows;
    if (this.rows.some((row) => row.length !== first.length)) throw new InputError('the rows of a cell array differ');
    memory.charge(FIELD_WEIGHT * first.length * this.rows.length);
    return new Cell(first.map((_, column) => this.rows.map((row) => row[column])));
  }
}

/** All the entries that one file may compute. It bounds both the time and the memory that reading takes. */
const MOST_ENTRIES_COMPUTED = 4 * LIMITS.matrixEntries;
/** What a member of a struct or a cell array weighs, in entries. */
const FIELD_WEIGHT = 100;
/** What an entry weighs that has a value beside its double. */
const VALUE_WEIGHT = 40;

/** Makes every matrix of a run, and ends a run that asks for too much. */
export class Allocator {
  private spent = 0;

  zeros(rows: number, columns: number): Matrix {
    if (!(Math.max(rows * columns, rows, columns) <= LIMITS.matrixEntries)) {
      throw new InputError(`a matrix of ${rows} by ${columns} passes the limit of ${LIMITS.matrixEntries} entries`);
    }
    this.charge(rows * columns);
    return new Matrix(rows, columns, new Float64Array(rows * columns));
  }

  fill(rows: number, columns: number, entry: (row: number, column: number) => Numeral): Matrix {
    const matrix = this.zeros(rows, columns);
    for (let at = 0; at < matrix.length; at++) matrix.set(at, this.weighed(entry(at % rows, Math.floor(at / rows))));
    return matrix;
  }

  map(matrix: Matrix, change: (entry: number, numeral: Numeral) => Numeral): Matrix {
    const result = this.zeros(matrix.rows, matrix.columns);
    for (let at = 0; at < result.length; at++)
      result.set(at, this.weighed(change(matrix.data[at], matrix.numeral(at))));
    result.rowLines = matrix.rowLines;
    return result;
  }

  /** Variables share nothing that can change, so an assignment to a few entries need not copy the rest. */
  copy(value: Value, depth = 0): Value {
    if (value instanceof Matrix) return this.map(value, (_, numeral) => numeral).withLogical(value.isLogical);
    if (!(value instanceof Struct)) return value;
    if (depth > LIMITS.nesting) throw new InputError(`structs nest deeper than ${LIMITS.nesting} levels, the limit`);
    this.charge(FIELD_WEIGHT * value.fields.size);
    const copy = new Struct();
    for (const [field, member] of value.fields) copy.set(field, this.copy(member, depth + 1), value.lines.get(field)!);
    return copy;
  }

  weighed(entry: Numeral): Numeral {
    if (typeof entry !== 'number') this.charge(VALUE_WEIGHT);
    return entry;
  }

  get isExhausted(): boolean {
    return this.spent > MOST_ENTRIES_COMPUTED;
  }

  charge(entries: number): void {
    this.spent += entries;
    if (this.isExhausted) {
      throw new InputError(`the file computes more than ${MOST_ENTRIES_COMPUTED} matrix entries, the limit`);
    }
  }
}

export function asMatrix(value: Value): Matrix {
  if (value instanceof Matrix) return value;
  if (value instanceof Unreadable) throw value.fault;
  const kind = typeof value === 'string' ? 'a string' : value instanceof Cell ? 'a cell array' : 'a struct';
  throw new InputError(`expected numbers, but got ${kind}`);
}

export const asScalar = (value: Value): number => doubleOf(asNumeral(value));

export function asNumeral(value: Value): Numeral {
  const matrix = asMatrix(value);
  if (matrix.length !== 1) throw new InputError(`expected one number, but got a ${matrix.shape} matrix`);
  return matrix.numeral(0);
}

export function truthOf(entry: number): boolean {
  if (Number.isNaN(entry)) throw new InputError('NaN is neither true nor false');
  return entry !== 0;
}

export function isEmpty(value: Value): boolean {
  if (value instanceof Unreadable) return false;
  if (value instanceof Struct) return value.fields.size === 0;
  return (value instanceof Cell ? value.rows : value).length === 0;
}
