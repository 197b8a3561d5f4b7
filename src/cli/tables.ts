// The files of `--csv`.
import { join } from 'node:path';
import type { Result } from '../api/result.js';

const COLUMNS = {
  point: ['name', 'value', 'imaginary'],
  buses: ['id', 'vm', 'va', 'priceP', 'priceQ', 'muVmin', 'muVmax'],
  generators: ['row', 'bus', 'pg', 'qg', 'muPmin', 'muPmax', 'muQmin', 'muQmax'],
  branches: ['row', 'from', 'to', 'pf', 'qf', 'pt', 'qt', 'loading', 'muSf', 'muSt', 'muAngmin', 'muAngmax'],
  binding: ['constraint', 'multiplier', 'unit', 'side', 'part'],
  violations: ['constraint', 'amount', 'unit'],
  conflict: ['constraint'],
  relief: ['constraint', 'amount', 'unit', 'side'],
  outages: ['id', 'label', 'status', 'group'],
};

type TableName = keyof typeof COLUMNS;

export const TABLE_FILES = Object.keys(COLUMNS).map((name) => `${name}.csv`);

function recordsOf(result: Result, name: TableName): readonly object[] | undefined {
  if (name === 'conflict') return result.conflict?.map((constraint) => ({ constraint }));
  if (name !== 'point') return result[name] ?? undefined;
  if (result.point === null || result.buses !== null) return undefined;
  return Object.entries(result.point).map(([name, value]) =>
    typeof value === 'number' ? { name, value } : { name, value: value.re, imaginary: value.im },
  );
}

/** The tables that the result has, by path. */
export async function tableFiles(result: Result, folder: string): Promise<Map<string, string>> {
  const { recordsAsCsv } = await import('../report/csv.js');
  return new Map(
    Object.entries(COLUMNS).flatMap(([name, columns]) => {
      const records = recordsOf(result, name as TableName);
      return records ? [[join(folder, `${name}.csv`), recordsAsCsv(records, columns)] as const] : [];
    }),
  );
}
