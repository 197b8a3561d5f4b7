// The public cases other than PGLib-OPF, under POLYCERT_DATA.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { Unavailable } from './errors.js';
import { userPath } from './settings.js';

export function dataPath(...parts) {
  const root = userPath(process.env.POLYCERT_DATA);
  if (!root || !existsSync(join(root, ...parts)))
    throw new Unavailable(`there is no ${join(...parts)} in POLYCERT_DATA`);
  return join(root, ...parts);
}

/** The rows of a table, keyed by its header. Numbers are numbers, and empty fields are left out. */
export function csvRows(...parts) {
  const options = { relax_column_count: true, relax_quotes: true, skip_empty_lines: true };
  const [names, ...rows] = parse(readFileSync(dataPath(...parts)), options);
  const entry = (field, column) => (field === '' ? [] : [[names[column], Number.isNaN(+field) ? field : +field]]);
  return rows.map((fields) => Object.fromEntries(fields.slice(0, names.length).flatMap(entry)));
}

export const references = (folder) => csvRows(folder, 'values.csv');

/** The MATPOWER cases of a folder, with their reference values. */
export const casesOf = (folder) =>
  references(folder).map((row) => ({ ...row, name: row.case, path: dataPath(folder, row.file ?? `${row.case}.m`) }));
