import { recordsAsCsv } from '../report/csv.js';
import { sweepTable, type SweepEntry } from '../report/sweep-table.js';
import { tableAsLatex, tableAsMarkdown, tableAsText } from '../report/table.js';
import { InputError } from '../runtime/errors.js';
import { entriesOf } from './entries.js';
import type { BenchRow } from './row.js';

export type TableFormat = 'text' | 'csv' | 'markdown' | 'latex';

const CSV_COLUMNS: readonly ('file' | keyof SweepEntry)[] = [
  'file',
  'order',
  'hierarchy',
  'cone',
  'solver',
  'settings',
  'status',
  'sense',
  'bound',
  'verified',
  'objective',
  'gap',
  'largestBlock',
  'moments',
  'iterations',
  'seconds',
  'peakBytes',
  'remark',
  'blocks',
];

const WRITERS = new Map([
  ['text', tableAsText],
  ['markdown', tableAsMarkdown],
  ['latex', tableAsLatex],
]);

/** One line a run. CSV has every digit; the others are rounded for reading. */
export function benchTable(rows: readonly BenchRow[], format: TableFormat = 'text'): string {
  if (format === 'csv') return csvOf(rows);
  const write = WRITERS.get(format);
  if (write === undefined) throw new InputError(`a table is csv, ${[...WRITERS.keys()].join(' or ')}, not ${format}`);
  return write(sweepTable(entriesOf(rows)));
}

function csvOf(rows: readonly BenchRow[]): string {
  const records = entriesOf(rows).map((entry, at) => ({ ...entry, file: rows[at].file }));
  return recordsAsCsv(records, CSV_COLUMNS);
}

/** One self-contained HTML page: gap against order, gap against time, a performance profile, and the table. */
export async function benchReport(rows: readonly BenchRow[]): Promise<string> {
  const { sweepPage } = await import('../report/sweep-page.js');
  const machines = rows.map(
    ({ machine: { cpu, cores, node, polycert } }) =>
      `${cpu ?? 'unknown processor'}, ${cores} cores, Node ${node}, polycert ${polycert}`,
  );
  return sweepPage(entriesOf(rows), [...new Set(machines)]);
}
