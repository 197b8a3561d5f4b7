import type { Numeral } from '../../algebra/case-numeral.js';
import { Matrix } from '../matlab/values.js';
import type { CaseStruct } from '../matpower/case-struct.js';
import { COLUMNS, COST_MODELS } from '../matpower/columns.js';
import { withFields } from '../matpower/print.js';
import { loadRawStruct } from '../psse/read.js';
import { readScenario, type ScenarioSources } from './read.js';

/** The intact network of a scenario, with its costs and its participation factors. */
export function scenarioStruct(files: ScenarioSources): CaseStruct {
  const { numerals, contingencies, warnings = [] } = readScenario(files);
  const source = loadRawStruct(files.raw);
  const gen = source.struct.fields.get('gen') as Matrix;
  const { rows } = gen;
  const gencost = new Matrix(rows, 7, new Float64Array(7 * rows));
  for (const [id, { cost, participation }] of numerals!.generators) {
    const { coefficients } = cost as { coefficients: Numeral[] };
    const entries = [COST_MODELS.POLYNOMIAL, 0, 0, coefficients.length, ...coefficients.toReversed()];
    entries.forEach((entry, column) => gencost.set(column * rows + id - 1, entry));
    gen.set(COLUMNS.gen.indexOf('APF') * rows + id - 1, participation ?? 0);
  }
  const outages = `a case holds no contingencies: give --contingencies a list of the branch rows ${contingencies.map(({ branch }) => branch).join(', ')}`;
  const ofCosts = warnings.filter((warning) => warning.includes(files.generators.file));
  const ofNetwork = source.warnings.filter((warning) => !warning.startsWith('the header gives no version'));
  return {
    ...withFields(source, { gencost }),
    warnings: [...ofNetwork, ...ofCosts, ...(contingencies.length > 0 ? [outages] : [])],
  };
}
