import { doubleOf, type Numeral } from '../../algebra/case-numeral.js';
import { ParseError } from '../../runtime/errors.js';
import type { CaseStruct } from './case-struct.js';
import { COLUMNS, LEAST_COLUMNS, MOST_ROWS, type Column, type TableKind } from './columns.js';
import { Matrix, readable } from '../matlab/values.js';

/** Larger numbers are no data of a network, and their products overflow. */
const LARGEST_NUMBER = 1e30;

interface Table {
  readonly file: string;
  readonly field: string;
  readonly line: number;
  readonly columns: readonly string[];
  readonly matrix: Matrix;
}

/** The rows of the table in this field of the case. */
export function tableRows<Kind extends TableKind>(source: CaseStruct, kind: Kind, field: string = kind): Row<Kind>[] {
  const { file, struct } = source;
  const matrix = readable(struct.fields.get(field));
  const line = struct.lines.get(field) ?? 1;
  if (matrix === undefined) {
    const hint =
      field === 'gencost' ? ': the file holds power flow data only. With --objective losses it needs no costs' : '';
    throw new ParseError(file, line, `${field} is missing${hint}`);
  }
  if (!(matrix instanceof Matrix)) throw new ParseError(file, line, `${field} must be a table of numbers`);
  if (matrix.length === 0) return [];
  if (matrix.columns < LEAST_COLUMNS[kind]) {
    throw new ParseError(file, line, `${field} has ${matrix.columns} columns, but needs ${LEAST_COLUMNS[kind]}`);
  }
  if (matrix.rows > MOST_ROWS) {
    throw new ParseError(file, line, `${field} has ${matrix.rows} rows; the limit is ${MOST_ROWS}`);
  }
  const table = { file, field, line, columns: COLUMNS[kind], matrix };
  return Array.from({ length: matrix.rows }, (_, index) => new Row(table, index + 1));
}

/** A row of a table, which checks the entries that are asked for and no others. */
export class Row<Kind extends TableKind> {
  /** `number` counts from 1. */
  constructor(
    private readonly table: Table,
    readonly number: number,
  ) {}

  get name(): string {
    return `${this.table.field} row ${this.number}`;
  }

  /** Any value, NaN included; 0 for a column that the table lacks. */
  raw(column: Column<Kind>): number {
    const { matrix, columns } = this.table;
    const index = columns.indexOf(column);
    return index < matrix.columns ? matrix.at(this.number - 1, index) : 0;
  }

  /** As `raw`, with what the file wrote. */
  numeral(column: Column<Kind>, offset = 0): Numeral {
    const { matrix, columns } = this.table;
    const index = columns.indexOf(column) + offset;
    return index < matrix.columns ? matrix.numeralAt(this.number - 1, index) : 0;
  }

  finite(column: Column<Kind>): number {
    return this.checked(this.numeral(column), column);
  }

  /** May be infinite. */
  limit(column: Column<Kind>): number {
    const value = this.raw(column);
    return Math.abs(value) > LARGEST_NUMBER ? value * Infinity : this.finite(column);
  }

  /** As `numeral`, but infinite where `limit` is. */
  limitNumeral(column: Column<Kind>): Numeral {
    const value = this.raw(column);
    return Math.abs(value) > LARGEST_NUMBER ? value * Infinity : this.numeral(column);
  }

  /** Limits that leave some room. `owner` and `quantity` are for the message: "bus 5 has Vmin 1.06 above Vmax 0.94". */
  range(columns: [lower: Column<Kind>, upper: Column<Kind>], quantity: string, owner = this.name): [number, number] {
    const [lower, upper] = columns.map((column) => this.limit(column));
    if (lower > upper) throw this.error(`${owner} has ${quantity}min ${lower} above ${quantity}max ${upper}`);
    if (lower === Infinity || upper === -Infinity) throw this.error(`${owner} has both ${quantity} limits at ${lower}`);
    return [lower, upper];
  }

  /** `count` entries, from this column on. */
  span(first: Column<Kind>, count: number): number[] {
    const { matrix, columns } = this.table;
    const start = columns.indexOf(first);
    if (start + count > matrix.columns) {
      throw this.error(`${this.name} needs ${start + count} columns, but the table has ${matrix.columns}`);
    }
    return Array.from({ length: count }, (_, k) => this.checked(this.numeral(first, k), first));
  }

  get line(): number {
    return this.table.matrix.rowLines[this.number - 1] ?? this.table.line;
  }

  error(reason: string): ParseError {
    return new ParseError(this.table.file, this.line, reason);
  }

  private checked(numeral: Numeral, column: string): number {
    const value = doubleOf(numeral);
    if (typeof numeral !== 'number' && !Number.isFinite(numeral.value.radius?.re ?? 0)) {
      throw this.error(`${this.name} has ${value} as ${column}, from arithmetic whose error has no bound`);
    }
    if (Math.abs(value) <= LARGEST_NUMBER) return value;
    throw this.error(`${this.name} has ${value} as ${column}, which must be a finite number of ordinary size`);
  }
}
