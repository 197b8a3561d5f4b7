import { InputError, ParseError } from '../../runtime/errors.js';
import { runMatlab, type Environment } from '../matlab/interpreter.js';
import { Matrix, readable, Struct, type Value } from '../matlab/values.js';
import { INDEX_FUNCTIONS, LEAST_COLUMNS, VERSION_2_COLUMNS } from './columns.js';
import { columnNamesOf, headerOf } from './comments.js';
import { hasField, mayGoUnused, REFUSED_FIELDS, warnOfForeignTables } from './fields.js';

export { hasField };

/** The struct that a case file returns, with what else the file has to say. */
export interface CaseStruct {
  readonly file: string;
  readonly struct: Struct;
  readonly warnings: readonly string[];
  readonly notes?: readonly string[];
  /** Comments, each with its `%`. */
  readonly header?: readonly string[];
  readonly columnNames?: ReadonlyMap<string, string>;
  /** Whether the DC lines are part of the model without being asked for. */
  readonly hasDcLinesOn?: boolean;
}

/** How a script reaches other files, if it can. */
export type Surroundings = Pick<Environment, 'call' | 'memory'>;

const VERSION_1_OUTPUTS = ['baseMVA', 'bus', 'gen', 'branch', 'areas', 'gencost'];
export const SCRIPT_OUTPUT = 'mpc';
/** Stands for the callbacks that `toggle_dcline` adds to a case. No script can spell it. */
const DC_LINES_ON = '@dcline';

export const loadCaseStruct = (text: string, file: string): CaseStruct => checkedCase(runCase(text, file));

export function runCaseCode(text: string, file: string, { call, memory }: Surroundings): ReturnType<typeof runMatlab> {
  return runMatlab(text, file, {
    constantLists: INDEX_FUNCTIONS,
    refusedFields: REFUSED_FIELDS,
    mayGoUnused,
    call: (name, args, line) => callMatpower(name, args, line) ?? (call ?? refuseLoading)(name, args, line),
    memory,
  });
}

/** What a case file returns, as it is. */
export function runCase(text: string, file: string, surroundings: Surroundings = {}): CaseStruct & { name: string } {
  const { outputs, variables } = runCaseCode(text, file, surroundings);
  const name = outputs[0] ?? SCRIPT_OUTPUT;
  const struct = outputs.length > 1 ? gatherOutputs(outputs, variables) : readable(variables.fields.get(name));
  if (!(struct instanceof Struct)) {
    throw new ParseError(file, variables.lines.get(name) ?? 1, `not a MATPOWER case: it makes no struct named ${name}`);
  }
  return { file, name, struct, warnings: [], header: headerOf(text), columnNames: columnNamesOf(text) };
}

/** In the layout of version 2, and with nothing that the model would have to pass over in silence. */
export function checkedCase({ name = SCRIPT_OUTPUT, ...source }: CaseStruct & { name?: string }): CaseStruct {
  const { file, struct } = source;
  for (const [field, reason] of REFUSED_FIELDS) {
    if (hasField(struct, field)) throw new ParseError(file, struct.lines.get(field)!, `${name}.${field} ${reason}`);
  }
  const hasDcLinesOn = struct.fields.delete(DC_LINES_ON);
  const { warnings } = inVersion2(source);
  return { ...source, warnings: [...warnOfForeignTables(struct), ...warnings], hasDcLinesOn };
}

function refuseLoading(name: string): undefined {
  if (name === 'loadcase') throw new InputError('loadcase needs the files beside the case: read it with load');
}

function callMatpower(name: string, [subject, state]: readonly Value[], line: number): Value | undefined {
  if (name === 'exist' && subject === 'toggle_dcline') return Matrix.scalar(2);
  if (name !== 'toggle_dcline' || !(subject instanceof Struct)) return undefined;
  if (state === 'on') subject.set(DC_LINES_ON, '', line);
  else if (state === 'off') subject.fields.delete(DC_LINES_ON);
  else throw new InputError("toggle_dcline is supported with 'on' or 'off'");
  return subject;
}

/** Version 1 returns its tables by position. */
function gatherOutputs(outputs: readonly string[], variables: Struct): Struct {
  const struct = new Struct();
  struct.set('version', '1', 1);
  VERSION_1_OUTPUTS.forEach((field, place) => {
    const value = variables.fields.get(outputs[place]);
    if (value !== undefined) struct.set(field, value, variables.lines.get(outputs[place])!);
  });
  return struct;
}

/** As MATPOWER's `loadcase`: the further columns of version 1 are results, and give way to empty limits. */
export function inVersion2(source: CaseStruct): CaseStruct {
  const warnings = [...source.warnings];
  const { struct } = source;
  if (versionOf(source, warnings) === '2') return source;
  for (const field of ['gen', 'branch'] as const) {
    const table = struct.fields.get(field);
    if (!(table instanceof Matrix) || table.columns < LEAST_COLUMNS[field]) continue;
    const wider = table.resized(LEAST_COLUMNS[field]).resized(VERSION_2_COLUMNS[field]);
    if (field === 'branch') wider.data.fill(-360, 11 * wider.rows).fill(360, 12 * wider.rows);
    struct.fields.set(field, wider);
  }
  struct.set('version', '2', 1);
  return { ...source, warnings };
}

function versionOf({ file, struct }: CaseStruct, warnings: string[]): string {
  const columnsOf = (field: string): number => {
    const table = struct.fields.get(field);
    return table instanceof Matrix ? table.columns : 0;
  };
  const stated = struct.fields.get('version');
  if (stated === undefined) {
    if (columnsOf('gen') >= VERSION_2_COLUMNS.gen) return '2';
    if (columnsOf('branch') > LEAST_COLUMNS.branch || columnsOf('gen') > LEAST_COLUMNS.gen) {
      warnings.push(
        `the case has no version and its gen table has fewer than ${VERSION_2_COLUMNS.gen} columns, so it is read as ` +
          "version 1, as in MATPOWER: angle limits and capability curves are ignored. To keep them, set version = '2'",
      );
    }
    return '1';
  }
  const version = stated instanceof Matrix && stated.length === 1 ? `${stated.data[0]}` : stated;
  if (version === '1' || version === '2') return version;
  throw new ParseError(file, struct.lines.get('version')!, "version must be '1' or '2'");
}
