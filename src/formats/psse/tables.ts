import { doubleOf, plus, type Numeral } from '../../algebra/case-numeral.js';
import { listed } from '../../power/wording.js';
import { Cell, Matrix, Struct } from '../matlab/values.js';
import { BUS_TYPES, COLUMNS, MOST_ROWS, type Column } from '../matpower/columns.js';
import type { FileRecord } from './record.js';

const WIDTHS = { bus: 13, gen: 21, branch: 13, dcline: 17 } as const;
type Kind = keyof typeof WIDTHS;

export type Entries<Of extends Kind> = Partial<Record<Column<Of>, Numeral>>;
export type BusRow = Entries<'bus'> & { readonly BUS_I: number; readonly BASE_KV: Numeral; readonly name: string };

/** The tables of a MATPOWER case, as the records of a RAW file fill them. Each row remembers its line. */
export class CaseTables {
  private readonly rows: Record<Kind, { line: number; entries: Partial<Record<string, unknown>> }[]> = {
    bus: [],
    gen: [],
    branch: [],
    dcline: [],
  };
  private readonly buses = new Map<number, BusRow>();
  private readonly remarks = { notes: new Map<string, number[]>(), warnings: new Map<string, number[]>() };
  highestBus = 0;

  constructor(readonly baseMVA: Numeral) {}

  add<Of extends Kind>(kind: Of, record: FileRecord, entries: Entries<Of>): void {
    if (this.rows[kind].push({ line: record.line, entries }) > MOST_ROWS) {
      throw record.error(`the ${kind} table has more than ${MOST_ROWS} rows, the limit`);
    }
  }

  addBus(record: FileRecord, bus: BusRow): void {
    if (this.buses.has(bus.BUS_I)) throw record.error(`bus ${bus.BUS_I} appears twice`);
    this.buses.set(bus.BUS_I, bus);
    this.highestBus = Math.max(this.highestBus, bus.BUS_I);
    this.add('bus', record, bus);
  }

  addBranch(record: FileRecord, from: BusRow, to: BusRow, entries: Entries<'branch'>): void {
    this.add('branch', record, { F_BUS: from.BUS_I, T_BUS: to.BUS_I, ANGMIN: -360, ANGMAX: 360, ...entries });
  }

  busAt(record: FileRecord, position: number): BusRow {
    const id = record.busNumber(position);
    const bus = this.buses.get(id);
    if (bus === undefined) throw record.error(`bus ${id} does not exist`);
    return bus;
  }

  /** A MATPOWER branch has no shunts of its own. In MW drawn and MVAr injected. */
  addEndShunt(record: FileRecord, bus: BusRow, drawn: Numeral, injected: Numeral): void {
    if (doubleOf(drawn) === 0 && doubleOf(injected) === 0) return;
    addTo(bus, { GS: drawn, BS: injected });
    this.remark('notes', record, "a branch's shunt counts at its bus: outside its rating, and also after its outage");
  }

  /** Said once, with the lines to which it applies. */
  remark(level: 'notes' | 'warnings', { line }: FileRecord, text: string): void {
    const lines = this.remarks[level].get(text);
    if (lines === undefined) this.remarks[level].set(text, [line]);
    else if (lines.at(-1) !== line) lines.push(line);
  }

  remarksAt(level: 'notes' | 'warnings'): string[] {
    return Array.from(this.remarks[level], ([text, lines]) => `${listed('line', 'lines', lines)}: ${text}`);
  }

  toStruct(): Struct {
    const struct = new Struct();
    struct.set('version', '2', 1);
    struct.set('baseMVA', Matrix.scalar(this.baseMVA), 1);
    for (const kind of Object.keys(WIDTHS) as Kind[]) {
      const rows = this.rows[kind];
      if (kind === 'dcline' && rows.length === 0) continue;
      const matrix = new Matrix(rows.length, WIDTHS[kind], new Float64Array(rows.length * WIDTHS[kind]));
      COLUMNS[kind].slice(0, WIDTHS[kind]).forEach((column, j) => {
        rows.forEach(({ entries }, i) => matrix.set(j * rows.length + i, (entries[column] as Numeral) ?? 0));
      });
      matrix.rowLines = rows.map(({ line }) => line);
      struct.set(kind, matrix, rows[0]?.line ?? 1);
    }
    struct.set('bus_name', new Cell(Array.from(this.buses.values(), ({ name }) => [name])), 1);
    return struct;
  }
}

export const isIsolated = (bus: BusRow): boolean => bus.BUS_TYPE === BUS_TYPES.NONE;

export function addTo(bus: BusRow, amounts: Pick<BusRow, 'PD' | 'QD' | 'GS' | 'BS'>): void {
  for (const [column, amount] of Object.entries(amounts) as [keyof typeof amounts, Numeral][]) {
    bus[column] = bus[column] ? plus(bus[column], amount) : amount;
  }
}

/** Ratings A, B and C, from this field on. */
export function ratingsAt(record: FileRecord, first: number): Entries<'branch'> {
  const [RATE_A, RATE_B, RATE_C] = [0, 1, 2].map((k) => record.numeral(first + k, `rating ${k + 1}`, 0));
  return { RATE_A, RATE_B, RATE_C };
}
