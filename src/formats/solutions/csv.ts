// A solution as CSV: a table of units, of buses, or of values by name.
import type { Printed } from '../../problem/given.js';
import { ParseError } from '../../runtime/errors.js';
import { quoted, type Source } from '../../runtime/source.js';
import { SheetNumbers, splittings, type SheetRow } from './sheet.js';
import type { GivenSolution, SolutionReader } from './solution.js';

/** The titles of each column, in lower case, and the unit that a title may state. */
const COLUMNS = {
  gen: { titles: ['gen', 'generator', 'unit', 'row', 'genid'] },
  bus: { titles: ['bus', 'busi', 'busid', 'genbus'] },
  id: { titles: ['id'] },
  pg: { titles: ['pg', 'pmw', 'pgmw'], unit: /^mw$/ },
  qg: { titles: ['qg', 'qmvar', 'qgmvar'], unit: /^mvar$/ },
  vg: { titles: ['vg', 'vgpu'], unit: /^p(?:er)?u(?:nit)?$/ },
  vm: { titles: ['vm', 'vmpu'], unit: /^p(?:er)?u(?:nit)?$/ },
  va: { titles: ['va', 'vadeg', 'vadegree', 'vadegrees'], unit: /^(?:deg(?:rees?)?|°)$/ },
  name: { titles: ['name', 'variable'] },
  value: { titles: ['value', 're'] },
  im: { titles: ['im'] },
} satisfies Record<string, { titles: string[]; unit?: RegExp }>;

type Column = keyof typeof COLUMNS;

const COMPLEX = /^(.*?[\d.])\s*([-+])\s*([\d.,]+(?:e[-+]?\d+)?)\s*(?:[ij]|im)$/i;
const EXPECTED = 'gen,bus,pg,qg,vg for units, bus,vm,va for buses, or name,value';

export const readCsvSolution: SolutionReader = async (path, files) => csvSolution(await files.source(path));

export function csvSolution(source: Source): GivenSolution {
  const table = findTable(source);
  const { file } = source;
  if (table.has('pg')) {
    const key = table.has('gen') ? 'gen' : table.has('id') ? 'id' : undefined;
    const units = table.rows.map((row, place) => ({
      id: key === undefined ? place + 1 : table.whole(row, key),
      bus: table.has('bus') ? table.whole(row, 'bus') : undefined,
      pg: table.number(row, 'pg'),
      qg: table.optional(row, 'qg'),
      vg: table.optional(row, table.has('vg') ? 'vg' : 'vm'),
      file,
      line: row.line,
    }));
    return { dispatch: { units, buses: [], angles: 'degrees' } };
  }
  if (table.has('vm')) {
    const buses = table.rows.map((row) => ({
      id: table.whole(row, table.has('bus') ? 'bus' : 'id'),
      vm: table.optional(row, 'vm'),
      va: table.optional(row, 'va'),
      file,
      line: row.line,
    }));
    return { dispatch: { units: [], buses, angles: 'degrees' } };
  }
  const values = table.rows.map((row) => {
    const [, re, sign, im] = COMPLEX.exec(table.cell(row, 'value')) ?? [];
    return {
      name: table.cell(row, 'name').replace(/^'/, ''),
      re: table.number(row, 'value', re),
      im: im === undefined ? table.optional(row, 'im') : table.number(row, 'value', sign + im),
      file,
      line: row.line,
    };
  });
  return { values };
}

function titleOf(cell: string): { column?: Column; unit?: string } {
  const [, title, unit] = /^(.*?)\s*(?:[([](.*)[)\]])?$/s.exec(cell.toLowerCase())!;
  const bare = (text: string): string => text.replace(/[\s_.-]/g, '');
  const column = (Object.keys(COLUMNS) as Column[]).find((key) => COLUMNS[key].titles.includes(bare(title)));
  return { column, unit: unit && bare(unit) };
}

function isHeader({ cells }: SheetRow): boolean {
  const has = (column: Column): boolean => cells.some((cell) => titleOf(cell).column === column);
  const isKeyed = has('bus') || has('id');
  return (has('pg') && (isKeyed || has('gen') || has('vg'))) || (has('vm') && isKeyed) || (has('name') && has('value'));
}

function findTable(source: Source): SolutionTable {
  let bare: SolutionTable | undefined;
  const isPair = ({ cells }: SheetRow): boolean =>
    cells.length === 2 && /^\p{L}/u.test(cells[0]) && /^[-+.\d]/.test(cells[1]);
  for (const { rows, separator } of splittings(source)) {
    const at = rows.findIndex(isHeader);
    if (at >= 0) return new SolutionTable(source.file, rows[at], rows.slice(at + 1), separator);
    if (rows.length > 0 && rows.every(isPair) && !rows[0].cells[0].includes(';'))
      bare ??= new SolutionTable(source.file, { cells: ['name', 'value'], line: 1 }, rows, separator);
  }
  if (bare === undefined) throw new ParseError(source.file, 1, `no row names the columns: expected ${EXPECTED}`);
  return bare;
}

class SolutionTable {
  readonly rows: readonly SheetRow[];
  private readonly places = new Map<Column, number>();
  private readonly numbers: SheetNumbers;

  constructor(
    private readonly file: string,
    header: SheetRow,
    rows: readonly SheetRow[],
    separator: string,
  ) {
    header.cells.forEach((cell, place) => this.addColumn(cell, place, header.line));
    const isTotal = ({ cells }: SheetRow): boolean =>
      !this.has('value') && /^(?:total|sum)\b/i.test(cells.join(' ').trim());
    const hasUnitsRow = !this.has('value') && rows.length > 0 && !/\d/.test(rows[0].cells.join());
    this.rows = rows
      .slice(Number(hasUnitsRow))
      .filter((row) => !isTotal(row) && row.cells.join() !== header.cells.join());
    if (this.rows.length === 0) throw new ParseError(file, header.line, 'the table has no rows');
    const long = this.rows.find(({ cells }) => cells.slice(header.cells.length).some((cell) => cell !== ''));
    if (long !== undefined) {
      const hint = separator === ',' ? '; a number with a comma in it needs quotation marks' : '';
      throw new ParseError(file, long.line, `the row has more cells than the header has titles${hint}`);
    }
    const numeric = [...this.places.keys()].filter((column) => column !== 'name');
    const cells = this.rows.flatMap((row) => numeric.map((column) => this.cell(row, column)));
    this.numbers = new SheetNumbers(file, cells, separator);
  }

  has(column: Column): boolean {
    return this.places.has(column);
  }

  cell({ cells }: SheetRow, column: Column): string {
    return cells[this.places.get(column) ?? -1] ?? '';
  }

  number(row: SheetRow, column: Column, text = this.cell(row, column)): Printed {
    return this.numbers.read(text, row.line, column);
  }

  optional(row: SheetRow, column: Column): Printed | undefined {
    return this.cell(row, column) === '' ? undefined : this.number(row, column);
  }

  whole(row: SheetRow, column: Column): number {
    const { value } = this.number(row, column);
    if (Number.isSafeInteger(value)) return value;
    throw new ParseError(this.file, row.line, `${column} is ${value}, which is not a whole number`);
  }

  private addColumn(cell: string, place: number, line: number): void {
    const { column, unit } = titleOf(cell);
    if (column === undefined) return;
    if (this.has(column)) throw new ParseError(this.file, line, `two columns hold ${column}`);
    const known = COLUMNS[column];
    if (unit && 'unit' in known && !known.unit.test(unit)) {
      const reason = `the column ${quoted(cell)} is in the wrong unit: give MW, MVAr, per-unit voltages and degrees`;
      throw new ParseError(this.file, line, reason);
    }
    this.places.set(column, place);
  }
}
