import type { VariableKind } from '../../algebra/monomial.js';
import { fromDecimal, fromDouble, type Written } from '../../algebra/written.js';
import { ParseError } from '../../runtime/errors.js';
import { quoted } from '../../runtime/source.js';
import { normalizeText } from '../text.js';

/** Marks an unused field. */
export const NONE = 'NONE';
/** The owner of the objective's terms. */
export const OBJECTIVE = 'OBJ';

export const VARIABLE_TYPES = new Map<string, VariableKind>([
  ['C', 'complex'],
  ['REAL', 'real'],
  ['BOOL', 'binary'],
]);

/** For each kind of row, how many of its third and fourth fields may hold a name. */
const NAMES_USED = { VAR_TYPE: 1, CONST: 0, LIN: 2, QUAD: 2, MONO: 1, LB: 0, UB: 0, MONO_DEF: 1 };

/** The six fields of a line: the kind, three names, and a pair of numbers. */
export interface DatRow {
  readonly line: number;
  readonly kind: keyof typeof NAMES_USED;
  readonly owner: string;
  readonly first: string;
  readonly second: string;
  readonly re: Written;
  readonly im: Written;
}

const DECIMAL = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i;
const INFINITE = /^[-+]?inf(?:inity)?$/i;

/** The rows of a file, each checked by itself. */
export function splitRows(text: string, file: string): DatRow[] {
  const rows: DatRow[] = [];
  normalizeText(text)
    .split('\n')
    .forEach((content, index) => {
      const trimmed = content.trim();
      if (trimmed !== '' && !trimmed.startsWith('#')) rows.push(parseRow(trimmed.split(/\s+/), file, index + 1));
    });
  if (rows.length === 0) throw new ParseError(file, 1, 'the file holds no problem: it has no rows');
  return rows;
}

function parseRow(fields: readonly string[], file: string, line: number): DatRow {
  const refuse = (reason: string): never => {
    throw new ParseError(file, line, reason);
  };
  if (fields.length !== 6) refuse(`a row of a .dat file has 6 fields, but this one has ${fields.length}`);
  const [word, owner, first, second] = fields;
  if (!Object.hasOwn(NAMES_USED, word)) {
    refuse(`${quoted(word)} is not a kind of row; the kinds are ${Object.keys(NAMES_USED).join(', ')}`);
  }
  const kind = word as DatRow['kind'];
  if (owner === NONE) refuse(`field 2 of a ${kind} row cannot be ${NONE}`);
  const stray = [first, second].slice(NAMES_USED[kind]).find((name) => name !== NONE);
  if (stray !== undefined) refuse(`a ${kind} row has ${NONE} where this one has ${quoted(stray)}`);

  const [re, im] = fields.slice(4).map((field) => {
    const infinity = field.startsWith('-') ? -Infinity : Infinity;
    if (!DECIMAL.test(field) && !INFINITE.test(field)) refuse(`${quoted(field)} is not a number`);
    const value = DECIMAL.test(field) ? fromDecimal(field) : fromDouble(infinity);
    if (Number.isFinite(value.re)) return value;
    if (kind !== (infinity < 0 ? 'LB' : 'UB')) refuse(`a ${kind} row cannot hold ${quoted(field)}`);
    return fromDouble(infinity);
  });
  return { line, kind, owner, first, second, re, im };
}
