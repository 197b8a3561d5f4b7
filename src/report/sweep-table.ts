import { printBound, printNearest } from './numbers.js';
import type { Table } from './table.js';

/** One run of a sweep, as it is shown. */
export interface SweepEntry {
  readonly name: string;
  readonly order: number | string | null;
  readonly hierarchy: string | null;
  readonly cone: string | null;
  readonly solver: string;
  readonly settings: string;
  /** The result's, or why the run did not finish. */
  readonly status: string;
  readonly sense: 'minimize' | 'maximize' | null;
  readonly bound: number | null;
  readonly verified: boolean;
  readonly objective: number | null;
  readonly gap: number | null;
  readonly largestBlock: number | null;
  readonly blocks: string | null;
  readonly moments: number | null;
  readonly iterations: number | null;
  readonly seconds: number | null;
  readonly peakBytes: number | null;
  readonly remark: string;
}

const METHOD_FIELDS = ['hierarchy', 'cone', 'solver', 'settings'] as const;
const BOUND_DIGITS = 8;
const GAP_DECIMALS = 4;

/** The fields, besides the order, in which the runs of a sweep differ. */
export const varyingFields = (entries: readonly SweepEntry[]): (typeof METHOD_FIELDS)[number][] =>
  METHOD_FIELDS.filter((field) => new Set(entries.flatMap((entry) => entry[field] ?? [])).size > 1);

type Column = readonly [title: string, cell: (entry: SweepEntry) => string | undefined, align?: 'right'];

/** A bound is rounded outward and a gap upward, so both hold as printed. */
export function sweepTable(entries: readonly SweepEntry[]): Table {
  const columns: Column[] = [
    ['case', ({ name }) => name],
    ['order', ({ order }) => order?.toString(), 'right'],
    ...varyingFields(entries).map((field): Column => [field, (entry) => entry[field] ?? undefined]),
    ['status', ({ status }) => status],
    ['bound', printOutward, 'right'],
    ['proved', ({ verified, bound }) => (verified ? 'yes' : bound === null ? undefined : 'no')],
    ['point', ({ objective }) => (objective === null ? undefined : printNearest(objective, BOUND_DIGITS)), 'right'],
    ['gap %', ({ gap }) => (gap === null ? undefined : printGap(gap)), 'right'],
    ['block', ({ largestBlock }) => largestBlock?.toString(), 'right'],
    ['blocks', ({ blocks }) => blocks || undefined],
    ['iter', ({ iterations }) => iterations?.toString(), 'right'],
    ['time s', ({ seconds }) => seconds?.toFixed(2), 'right'],
    ['MiB', ({ peakBytes }) => (peakBytes === null ? undefined : (peakBytes / 2 ** 20).toFixed(0)), 'right'],
  ];
  if (entries.some(({ remark }) => remark !== '')) columns.push(['remark', ({ remark }) => remark]);
  return {
    columns: columns.map(([title, , align]) => ({ title, isNumeric: align === 'right' })),
    rows: entries.map((entry) => columns.map(([, cell]) => cell(entry) ?? '-')),
  };
}

const printOutward = ({ bound, sense }: SweepEntry): string | undefined =>
  bound === null ? undefined : printBound(bound, sense === 'minimize' ? 'down' : 'up', BOUND_DIGITS);

function printGap(gap: number): string {
  const scale = 10 ** GAP_DECIMALS;
  return (Math.ceil(100 * gap * scale) / scale).toFixed(GAP_DECIMALS);
}
