/** MATPOWER's change tables, as `contab_*.m` files hold them: rows with one label make one contingency. */
import { InputError, ParseError } from '../../runtime/errors.js';
import { Matrix, readable, type Struct } from '../matlab/values.js';
import { CHANGE_COLUMNS, CHANGE_KINDS, CHANGED_TABLES, COLUMNS } from './columns.js';

const TABLE_NAME = 'chgtab';
const STATUS_COLUMNS = new Map([
  [CHANGED_TABLES.CT_TGEN, { table: 'gen', column: COLUMNS.gen.indexOf('GEN_STATUS') + 1 } as const],
  [CHANGED_TABLES.CT_TBRCH, { table: 'branch', column: COLUMNS.branch.indexOf('BR_STATUS') + 1 } as const],
]);

export interface Change {
  readonly label: number;
  readonly table: 'gen' | 'branch';
  readonly row: number;
  readonly line: number;
}

/** The outages of a change table that has been read. */
export interface ChangeTable {
  readonly file: string;
  readonly changes: readonly Change[];
}

/** A plain list of outages has no `=` outside its comments. */
export const isChangeScript = (text: string): boolean => /^[^%#\n=]*=/m.test(text);

/** The table is a function's output, or `chgtab`, or the only variable of its width. */
export function changeTableOf(file: string, variables: Struct, outputs: readonly string[] = []): ChangeTable {
  const width = CHANGE_COLUMNS.length;
  const fitting = [...variables.fields].filter(([, value]) => value instanceof Matrix && value.columns === width);
  const name = outputs[0] ?? (fitting.length === 1 && !variables.fields.has(TABLE_NAME) ? fitting[0][0] : TABLE_NAME);
  const matrix = readable(variables.fields.get(name));
  if (!(matrix instanceof Matrix) || matrix.columns !== width || matrix.rows === 0) {
    throw new InputError(`${file}: not a change table: ${name} must be a matrix with ${width} columns and some rows`);
  }
  const changes = Array.from({ length: matrix.rows }, (_, index): Change => {
    const [label, , code, row, column, kind, value] = CHANGE_COLUMNS.map((_, j) => matrix.at(index, j));
    const line = matrix.rowLines[index] ?? variables.lines.get(name)!;
    const fail = (reason: string): never => {
      throw new ParseError(file, line, `row ${index + 1} of the change table ${reason}`);
    };
    if (!Number.isSafeInteger(label) || label < 0)
      fail(`has the label ${label}, which is no whole number of 0 or more`);
    const status = STATUS_COLUMNS.get(code as 2 | 3);
    const isOutage =
      column === status?.column && value === 0 && (kind === CHANGE_KINDS.CT_REP || kind === CHANGE_KINDS.CT_REL);
    if (!isOutage) return fail('is no outage: only setting GEN_STATUS or BR_STATUS to 0 is supported');
    if (row === 0) fail('takes every row out: list those that fail');
    return { label, table: status.table, row, line };
  });
  return { file, changes };
}
