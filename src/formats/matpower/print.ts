import { printStruct } from '../matlab/printer.js';
import { Matrix, Struct } from '../matlab/values.js';
import { toIdentifier } from '../writing.js';
import { hasField, type CaseStruct } from './case-struct.js';
import { COLUMNS, COST_MODELS } from './columns.js';

/** Of MATLAB and Octave. None can name a function. */
const KEYWORDS = new Set(
  `break case catch classdef continue do else elseif end end_try_catch end_unwind_protect endclassdef endfor endfunction
  endif endparfor endspmd endswitch endwhile for function global if otherwise parfor persistent return spmd switch try
  until unwind_protect unwind_protect_cleanup while`.split(/\s+/),
);
const TITLES = {
  solved: '% A MATPOWER case with a solution by polycert.',
  plain: '% A MATPOWER case written by polycert.',
};
/** Without MATPOWER the file still loads. */
const TURN_DC_LINES_ON = ['', "if exist('toggle_dcline', 'file')", "\tmpc = toggle_dcline(mpc, 'on');", 'end'];

/** A case file of version 2, in plain tables. `name` is the file's, without `.m`. */
export function printCase(source: CaseStruct, name: string, kind: keyof typeof TITLES): string {
  const struct = new Struct();
  const headings = new Map(source.columnNames);
  for (const [field, value] of [['version', '2'] as const, ...source.struct.fields]) {
    struct.fields.set(field, field === 'version' ? '2' : value);
    if (!Object.hasOwn(COLUMNS, field) || !(value instanceof Matrix) || headings.has(field)) continue;
    headings.set(field, ['%', ...COLUMNS[field as keyof typeof COLUMNS].slice(0, value.columns)].join('\t'));
  }
  const identifier = toIdentifier(name);
  return [
    `function mpc = ${KEYWORDS.has(identifier) ? `${identifier}_` : identifier}`,
    TITLES[kind],
    ...(source.header ?? []).filter((line) => !Object.values(TITLES).includes(line)),
    '',
    ...printStruct('mpc', struct, headings),
    ...(source.hasDcLinesOn && hasField(struct, 'dcline') ? TURN_DC_LINES_ON : []),
    '',
  ].join('\n');
}

/** A copy of the case, with these fields in place of its own. */
export function withFields(source: CaseStruct, fields: Readonly<Record<string, Matrix>>): CaseStruct {
  const struct = new Struct();
  for (const [field, value] of [...source.struct.fields, ...Object.entries(fields)]) {
    struct.set(field, value, source.struct.lines.get(field) ?? 1);
  }
  return { ...source, struct };
}

/** Costs of 1 per MW, under which the least cost is the least generation. */
export function unitCosts({ struct }: CaseStruct): Matrix {
  const { rows } = struct.fields.get('gen') as Matrix;
  const row = [COST_MODELS.POLYNOMIAL, 0, 0, 2, 1, 0];
  return new Matrix(rows, row.length, Float64Array.from(row.flatMap((entry) => Array(rows).fill(entry))));
}
