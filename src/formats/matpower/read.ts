import { listed } from '../../power/wording.js';
import { ParseError } from '../../runtime/errors.js';
import type { ModelOptions } from '../options.js';
import { readBranches } from './branches.js';
import { BusTable } from './buses.js';
import { hasField, loadCaseStruct, type CaseStruct } from './case-struct.js';
import type { MatpowerCase } from './case.js';
import { costRows, lacksPowerFactor, readGenerators } from './generators.js';
import { Matrix, readable } from '../matlab/values.js';

/** Runs a MATPOWER case file and checks its tables. `file` is the name for messages. Losses need no costs. */
export function readMatpower(text: string, file: string, options: Pick<ModelOptions, 'objective'> = {}): MatpowerCase {
  const data = caseOf(loadCaseStruct(text, file), options);
  if (options.objective !== 'losses') costRows(data.source);
  return data;
}

/** Costs are read if the case has them, unless the objective is known not to need them. */
export function caseOf(source: CaseStruct, { objective }: Pick<ModelOptions, 'objective'> = {}): MatpowerCase {
  const readsCosts = objective !== 'losses' && hasField(source.struct, 'gencost');
  const warnings = [...source.warnings];
  const buses = new BusTable(source);
  const baseMVA = readBase(source);
  const branches = readBranches(source, buses);
  const generators = readGenerators(source, buses, readsCosts, warnings);
  const rows = generators.filter(lacksPowerFactor).map(({ id }) => id);
  const note =
    `gen ${listed('row', 'rows', rows)}: Pmin < 0 and Pmax = 0 mark a dispatchable load, but neither Q limit is 0, ` +
    'so no power factor is held and only the limits apply';
  const notes = [...(source.notes ?? []), ...(rows.length > 0 ? [note] : [])];
  return { baseMVA, buses: buses.inService, generators, branches, notes, warnings, source };
}

function readBase({ file, struct }: CaseStruct): number {
  const base = readable(struct.fields.get('baseMVA'));
  if (base instanceof Matrix && base.length === 1 && base.data[0] > 0 && base.data[0] < Infinity) return base.data[0];
  const reason = base === undefined ? 'baseMVA is missing' : 'baseMVA must be one positive number';
  throw new ParseError(file, struct.lines.get('baseMVA') ?? 1, reason);
}
