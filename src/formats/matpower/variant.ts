import { doubleOf, type Numeral } from '../../algebra/case-numeral.js';
import type { Grid, GridBranch } from '../../power/grid.js';
import { InputError } from '../../runtime/errors.js';
import type { Source } from '../../runtime/source.js';
import { readDcLines } from './branches.js';
import { BusTable } from './buses.js';
import { hasField } from './case-struct.js';
import type { CaseGenerator, MatpowerCase } from './case.js';
import type { ChangeTable } from './change-table.js';
import { costRows } from './generators.js';
import { caseNumerals } from './numerals.js';

export interface MatpowerOptions {
  /** Model the `dcline` table. Like MATPOWER, the default leaves it out. */
  readonly dclines?: boolean;
  /** `losses` is generation less load, in MW. */
  readonly objective?: 'cost' | 'losses';
  /** What RATE_A limits. */
  readonly flowLimit?: 'power' | 'current' | 'none';
  /** Makes the problem a PSCOPF: against the loss of each branch, or the outages of a list or a change table. */
  readonly contingencies?: 'n-1' | Source | ChangeTable;
}

const CHOICES = new Map<string, readonly unknown[]>([
  ['dclines', [false, true]],
  ['objective', ['cost', 'losses']],
  ['flowLimit', ['power', 'current', 'none']],
]);
const ONE_PER_MW = { coefficients: [0, 1] };

export function checkOptions(options: MatpowerOptions): void {
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined) continue;
    if (name === 'contingencies') {
      if (value === 'n-1' || typeof value?.text === 'string' || Array.isArray(value?.changes)) continue;
      throw new InputError("contingencies must be 'n-1' or { text, file }");
    }
    const choices = CHOICES.get(name);
    if (choices === undefined) throw new InputError(`a MATPOWER case has no option ${name}`);
    if (!choices.includes(value)) throw new InputError(`${name} must be ${choices.join(' or ')}, but got ${value}`);
  }
}

/** The case as the options have it modelled. `factors` are the participation factors that a contingency file gives. */
export function variantOf(
  data: MatpowerCase,
  options: MatpowerOptions,
  factors?: ReadonlyMap<number, Numeral>,
): { grid: Required<Grid>; warnings: readonly string[] } {
  const { baseMVA, buses, source } = data;
  const warnings = [...data.warnings];
  const [hasDcLines, hasCosts] = [options.dclines ?? source.hasDcLinesOn, options.objective !== 'losses'];
  if (hasCosts && data.generators.every(({ cost }) => cost === undefined)) costRows(source);
  if (!hasDcLines && hasField(source.struct, 'dcline')) {
    warnings.push('the DC lines are left out, as in MATPOWER; --dclines includes them');
  }
  const dcLines = hasDcLines ? readDcLines(source, new BusTable(source), hasCosts, warnings) : [];
  let generators = factors ? withParticipation(data.generators, factors) : data.generators;
  if (!hasCosts) {
    generators = generators.map((unit) => ({ ...unit, cost: ONE_PER_MW, reactiveCost: undefined }));
  }
  const branches = data.branches.map((branch) => withFlowLimit(branch, options.flowLimit));
  const numerals = caseNumerals(source, dcLines.length > 0, hasCosts);
  for (const [id, participation] of factors ?? [])
    numerals.generators.set(id, { ...numerals.generators.get(id), participation });
  return { grid: { baseMVA, buses, generators, branches, dcLines, numerals }, warnings };
}

function withFlowLimit(branch: GridBranch, flowLimit: MatpowerOptions['flowLimit'] = 'power'): GridBranch {
  if (flowLimit === 'power') return branch;
  return { ...branch, rating: Infinity, currentRating: flowLimit === 'current' ? branch.rating : Infinity };
}

/** The factors given, or else those of the APF column, or else each generator's default. */
function withParticipation(
  units: readonly CaseGenerator[],
  given: ReadonlyMap<number, Numeral>,
): readonly CaseGenerator[] {
  const stored = units.filter(({ apf }) => apf > 0 && apf < Infinity).map(({ id, apf }) => [id, apf] as const);
  const factors: ReadonlyMap<number, Numeral> = given.size > 0 ? given : new Map(stored);
  return factors.size === 0
    ? units
    : units.map((unit) => ({ ...unit, participation: doubleOf(factors.get(unit.id) ?? 0) }));
}
