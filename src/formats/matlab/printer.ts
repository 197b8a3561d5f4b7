import type { Numeral } from '../../algebra/case-numeral.js';
import { decimalOf } from '../../algebra/numeral.js';
import { Cell, Matrix, Unreadable, type Struct, type Value } from './values.js';

/** Assignments that make the struct again. Every number reads back exactly. `headings` are comments above the fields named. */
export function printStruct(name: string, struct: Struct, headings: ReadonlyMap<string, string> = new Map()): string[] {
  return [...struct.fields].flatMap(([field, value]) => {
    const heading = headings.has(field) ? ['', headings.get(field)!] : [];
    return [...heading, ...printAssignment(`${name}.${field}`, value)];
  });
}

function printAssignment(target: string, value: Value): string[] {
  if (value instanceof Unreadable) {
    return [
      value.literal === undefined ? `% ${target} could not be read, and is left out.` : `${target} = ${value.literal};`,
    ];
  }
  if (typeof value === 'string' || (value instanceof Matrix && value.length <= 1)) {
    return [`${target} = ${printInline(value)};`];
  }
  if (value instanceof Matrix) return [`${target} = [`, ...printRows(value, '\t').map((row) => `\t${row};`), '];'];
  if (!(value instanceof Cell)) return printStruct(target, value);
  return [`${target} = {`, ...value.rows.map((row) => `\t${row.map(printInline).join('\t')};`), '};'];
}

function printInline(value: Matrix | string): string {
  // A string from a binary file may hold a line end, which no literal can.
  if (typeof value === 'string') return `'${value.replaceAll("'", "''").replace(/[\n\r\0\u0085\u2028\u2029]/g, ' ')}'`;
  if (value.length === 0) return value.rows + value.columns === 0 ? '[]' : `zeros(${value.rows}, ${value.columns})`;
  return value.length === 1 ? printNumber(value.numeral(0)) : `[${printRows(value, ' ').join('; ')}]`;
}

function printRows(matrix: Matrix, separator: string): string[] {
  return Array.from({ length: matrix.rows }, (_, row) =>
    Array.from({ length: matrix.columns }, (_, column) => printNumber(matrix.numeralAt(row, column))).join(separator),
  );
}

/** A decimal keeps all its digits. Other tools read no arithmetic in a table, so 50/3 becomes its double. */
function printNumber(entry: Numeral): string {
  if (typeof entry === 'number') return `${entry}`.replace('Infinity', 'Inf');
  return (entry.value.exact && decimalOf(entry.value)) ?? `${entry.double}`;
}
