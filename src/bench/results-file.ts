import { appendFileSync, existsSync, readFileSync, statSync, truncateSync } from 'node:fs';
import * as v from 'valibot';
import { ORDER_RULES } from '../relaxation/options.js';
import { InputError, ParseError } from '../runtime/errors.js';
import { isCompressedName, onFile } from '../runtime/files.js';
import { FORMAT, keyOf, OUTCOMES, VERSIONS, type BenchRow } from './row.js';

const NEWLINE = 0x0a;
const ROW_START = `{"format":"${FORMAT}"`;
const NOT_RESULTS = 'this is not a row of a polycert bench results file: expected one whole JSON object a line';

const numberOrNull = v.nullable(v.number());
const sizes = v.array(v.object({ size: v.number(), count: v.number() }));

/** The fields that resuming, tables and pages rely on. Others pass through. */
const ROW = v.looseObject({
  file: v.string(),
  order: v.nullable(v.union([v.number(), v.pipe(v.string(), v.regex(ORDER_RULES))])),
  hierarchy: v.nullable(v.picklist(['complex', 'real'])),
  cone: v.nullable(v.picklist(['psd', 'soc'])),
  solver: v.picklist(['ipm', 'scs']),
  settings: v.record(v.string(), v.union([v.string(), v.boolean(), v.number()])),
  limits: v.object({ seconds: v.number(), bytes: v.number() }),
  sha256: v.nullable(v.string()),
  outcome: v.picklist(OUTCOMES),
  error: v.nullable(v.string()),
  peakBytes: numberOrNull,
  status: v.string(),
  sense: v.nullable(v.picklist(['minimize', 'maximize'])),
  lowerBound: numberOrNull,
  upperBound: numberOrNull,
  verified: v.boolean(),
  relaxation: v.nullable(v.object({ order: v.number(), blocks: sizes, moments: v.number() })),
  conic: v.nullable(v.object({ status: v.string(), iterations: v.number() })),
  seconds: v.objectWithRest({ total: v.number() }, v.number()),
  machine: v.object({ cpu: v.nullable(v.string()), cores: v.number(), node: v.string(), polycert: v.string() }),
  finishedAt: v.string(),
});

/** The rows of a results file, one a run: of several, the last. A last line that was cut short is left out. */
export function readResults(path: string): BenchRow[] {
  return [...scan(path).rows.values()];
}

/** The rows of a sweep, by their run, and the file to which new ones are appended, if there is one. */
export class Results {
  readonly rows: Map<string, BenchRow>;

  /** Removes a last line that was cut short, and refuses a file that holds anything but rows. */
  constructor(private readonly path: string | undefined) {
    this.rows = new Map();
    if (path === undefined) return;
    if (isCompressedName(path)) throw new InputError(`${path}: rows are appended, so the file cannot be compressed`);
    const isThere = existsSync(path) && statSync(path).isFile();
    const { rows, length, endsInRow } = isThere ? scan(path) : { rows: this.rows, length: 0, endsInRow: false };
    this.rows = rows;
    onFile('write', path, () => {
      if (isThere && length < statSync(path).size) truncateSync(path, length);
      appendFileSync(path, endsInRow ? '\n' : '');
    });
  }

  add(row: BenchRow): void {
    const { path } = this;
    if (path !== undefined) onFile('write', path, () => appendFileSync(path, `${JSON.stringify(row)}\n`));
    this.rows.set(keyOf(row), row);
  }
}

interface Contents {
  readonly rows: Map<string, BenchRow>;
  /** The bytes before a line that was cut short. */
  readonly length: number;
  /** Whether the last row lacks its newline. */
  readonly endsInRow: boolean;
}

/** Line by line, as the whole may be longer than a string can be. */
function scan(path: string): Contents {
  const bytes = onFile('read', path, () => readFileSync(path));
  const rows = new Map<string, BenchRow>();
  for (let start = 0, line = 1; start < bytes.length; line++) {
    const newline = bytes.indexOf(NEWLINE, start);
    const end = newline < 0 ? bytes.length : newline + 1;
    const text = bytes.toString('utf8', start, end).trim();
    const value = parseJson(text);
    if (value === undefined && newline < 0 && isStartOfRow(text, rows.size > 0)) {
      return { rows, length: start, endsInRow: false };
    }
    if (text !== '') {
      const row = checkRow(value, path, line);
      rows.set(keyOf(row), row);
    }
    start = end;
  }
  return { rows, length: bytes.length, endsInRow: bytes.length > 0 && bytes.at(-1) !== NEWLINE };
}

/** After rows, any unfinished line is one. Before them, the file may be something else and must not be cut. */
const isStartOfRow = (text: string, followsRows: boolean): boolean =>
  !text.includes('\r') && (followsRows || text.startsWith(ROW_START) || ROW_START.startsWith(text));

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function checkRow(value: unknown, path: string, line: number): BenchRow {
  if (!v.is(v.object({ format: v.literal(FORMAT), version: v.number() }), value)) {
    throw new ParseError(path, line, NOT_RESULTS);
  }
  if (!VERSIONS.some((version) => version === value.version)) {
    throw new ParseError(
      path,
      line,
      `this row has version ${value.version}; this polycert reads versions ${VERSIONS.join(' and ')}`,
    );
  }
  const [issue] = v.safeParse(ROW, value).issues ?? [];
  if (issue !== undefined) throw new ParseError(path, line, `${v.getDotPath(issue)} is wrong: ${issue.message}`);
  return value as BenchRow;
}
