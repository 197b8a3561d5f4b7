import type { ModelOptions } from '../options.js';
import { hasField, type CaseStruct } from './case-struct.js';
import { printCase, unitCosts, withFields } from './print.js';
import { caseOf } from './read.js';

/** Any network as a MATPOWER case. Its header repeats the warnings, since they hold for the case too. */
export function convertCase(
  given: CaseStruct,
  name: string,
  { objective, dclines }: Pick<ModelOptions, 'objective' | 'dclines'>,
): { text: string; notes: string[]; warnings: string[] } {
  const data = caseOf(given, { objective });
  const [notes, warnings] = [[...data.notes], [...data.warnings]];
  let source: CaseStruct = { ...given, hasDcLinesOn: given.hasDcLinesOn || dclines };
  if (objective === 'losses') {
    source = withFields(source, { gencost: unitCosts(source) });
    source.struct.fields.delete('dclinecost');
    notes.push('each unit costs 1 per MW, so the least cost is the load plus the least losses');
  } else if (!hasField(source.struct, 'gencost')) {
    notes.push('the case has no costs; with --objective losses each unit would cost 1 per MW');
  }
  const header = [...(source.header ?? []), ...warnings.map((warning) => `% Warning: ${warning}.`)];
  return { text: printCase({ ...source, header }, name, 'plain'), notes, warnings };
}
