import { Cell, Matrix, type Struct, type Value } from './values.js';

/** Assignments that make the struct again. Every number reads back exactly. `headings` go above the fields named. */
export function printStruct(name: string, struct: Struct, headings: ReadonlyMap<string, string> = new Map()): string[] {
  return [...struct.fields].flatMap(([field, value]) => {
    const heading = headings.has(field) ? ['', `%\t${headings.get(field)}`] : [];
    return [...heading, ...printAssignment(`${name}.${field}`, value)];
  });
}

function printAssignment(target: string, value: Value): string[] {
  if (typeof value === 'string' || (value instanceof Matrix && value.length <= 1)) {
    return [`${target} = ${printInline(value)};`];
  }
  if (value instanceof Matrix) return [`${target} = [`, ...printRows(value, '\t').map((row) => `\t${row};`), '];'];
  if (!(value instanceof Cell)) return printStruct(target, value);
  return [`${target} = {`, ...value.rows.map((row) => `\t${row.map(printInline).join('\t')};`), '};'];
}

function printInline(value: Matrix | string): string {
  if (typeof value === 'string') return `'${value.replaceAll("'", "''")}'`;
  if (value.length === 0) return value.rows + value.columns === 0 ? '[]' : `zeros(${value.rows}, ${value.columns})`;
  return value.length === 1 ? printNumber(value.data[0]) : `[${printRows(value, ' ').join('; ')}]`;
}

function printRows(matrix: Matrix, separator: string): string[] {
  return Array.from({ length: matrix.rows }, (_, row) =>
    Array.from({ length: matrix.columns }, (_, column) => printNumber(matrix.at(row, column))).join(separator),
  );
}

const printNumber = (value: number): string => `${value}`.replace('Infinity', 'Inf');
