import { ParseError } from '../../runtime/errors.js';
import { INDEX_FUNCTIONS, LEAST_COLUMNS, VERSION_2_GEN_COLUMNS } from './columns.js';
import { runMatlab } from '../matlab/interpreter.js';
import { isEmpty, Matrix, Struct } from '../matlab/values.js';

/** The struct that a case file returns, in the layout of version 2. */
export interface CaseStruct {
  readonly file: string;
  readonly struct: Struct;
  readonly warnings: string[];
}

const refused = (fields: string[], what: string): [string, string][] =>
  fields.map((field) => [field, `holds ${what}, which would change the optimum and which polycert does not model`]);

const REFUSED_FIELDS = new Map([
  ...refused(['A', 'l', 'u', 'user_constraints'], 'user constraints'),
  ...refused(['N', 'Cw', 'H', 'fparm'], 'user costs'),
  ...refused(['userfcn'], 'user callbacks'),
]);
/** Tables of PowerModels. */
const FOREIGN_FIELDS = ['storage', 'switch'];
const VERSION_1_OUTPUTS = ['baseMVA', 'bus', 'gen', 'branch', 'areas', 'gencost'];
const SCRIPT_OUTPUT = 'mpc';

export function loadCaseStruct(text: string, file: string): CaseStruct {
  const environment = { constantLists: INDEX_FUNCTIONS, refusedFields: REFUSED_FIELDS };
  const { outputs, variables } = runMatlab(text, file, environment);
  const name = outputs[0] ?? SCRIPT_OUTPUT;
  const struct = outputs.length > 1 ? gatherOutputs(outputs, variables) : variables.fields.get(name);
  if (!(struct instanceof Struct)) {
    throw new ParseError(file, variables.lines.get(name) ?? 1, `not a MATPOWER case: it makes no struct named ${name}`);
  }
  const present = (field: string): boolean => hasField(struct, field);
  for (const [field, reason] of REFUSED_FIELDS) {
    if (present(field)) throw new ParseError(file, struct.lines.get(field)!, `${name}.${field} ${reason}`);
  }
  const warnings = FOREIGN_FIELDS.filter(present).map((field) => `the ${field} table is ignored, as in MATPOWER`);
  const loaded = { file, struct, warnings };
  if (versionOf(loaded) === '1') dropVersion1Results(struct);
  return loaded;
}

/** An empty field counts as none. */
export function hasField({ fields }: Struct, field: string): boolean {
  return fields.has(field) && !isEmpty(fields.get(field)!);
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

function versionOf({ file, struct, warnings }: CaseStruct): string {
  const columnsOf = (field: string): number => {
    const table = struct.fields.get(field);
    return table instanceof Matrix ? table.columns : 0;
  };
  const stated = struct.fields.get('version');
  if (stated === undefined) {
    if (columnsOf('gen') >= VERSION_2_GEN_COLUMNS) return '2';
    if (columnsOf('branch') > LEAST_COLUMNS.branch || columnsOf('gen') > LEAST_COLUMNS.gen) {
      warnings.push(
        `the case has no version and its gen table has fewer than ${VERSION_2_GEN_COLUMNS} columns, so it is read as ` +
          "version 1, as in MATPOWER: angle limits and capability curves are ignored. To keep them, set version = '2'",
      );
    }
    return '1';
  }
  const version = stated instanceof Matrix && stated.length === 1 ? `${stated.data[0]}` : stated;
  if (version === '1' || version === '2') return version;
  throw new ParseError(file, struct.lines.get('version')!, "version must be '1' or '2'");
}

function dropVersion1Results(struct: Struct): void {
  for (const field of ['gen', 'branch'] as const) {
    const table = struct.fields.get(field);
    const columns = LEAST_COLUMNS[field];
    if (!(table instanceof Matrix) || table.columns <= columns) continue;
    const inputs = new Matrix(table.rows, columns, new Float64Array(table.rows * columns));
    for (let at = 0; at < inputs.length; at++) inputs.set(at, table.numeral(at));
    inputs.rowLines = table.rowLines;
    struct.fields.set(field, inputs);
  }
}
