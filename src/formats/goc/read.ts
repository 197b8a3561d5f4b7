import { doubleOf, type Numeral } from '../../algebra/case-numeral.js';
import { buildNetwork, type Grid } from '../../power/grid.js';
import { findIslands } from '../../power/islands.js';
import { quoted, type Source } from '../../runtime/source.js';
import { FileRecord, linesOf } from '../psse/record.js';
import type { SCENARIO_FILES } from './files.js';
import { branchKey, RawFile, unitKey } from './raw.js';
import type { Scenario, ScenarioBranch, ScenarioContingency, ScenarioGenerator } from './scenario.js';

const COST_TERMS = [0, 1, 2];
const PARTICIPATION_TERM = 9;
/** Spreadsheets save with the other two in some countries. */
const SEPARATORS = [',', ';', '\t'];

export type ScenarioSources = Record<keyof typeof SCENARIO_FILES, Source>;

export function readScenario(files: ScenarioSources): Scenario {
  const raw = new RawFile(files.raw);
  const warnings = [...raw.warnings];
  const grid = {
    baseMVA: raw.baseMVA,
    buses: [...raw.buses.values()],
    generators: readGenerators(raw, files.generators, warnings),
    branches: [...raw.branches.values()].filter(({ inService }) => inService).map(({ data }) => data),
  };
  const topology = new Topology(grid);
  topology.requireOneSystem(raw);
  return {
    ...grid,
    numerals: raw.numerals,
    warnings,
    contingencies: readContingencies(raw, files.contingencies, topology),
  };
}

/** The records after the header. A first line that starts with a number is a record, not a header. */
function csvRecords({ text, file }: Source): FileRecord[] {
  const lines = linesOf(text);
  const first = lines.find((line) => line.trim() !== '') ?? '';
  const separator = SEPARATORS.find((candidate) => first.includes(candidate)) ?? SEPARATORS[0];
  const fieldsOf = (line: string): string[] => line.split(separator).map((field) => field.trim());
  const records = lines.map((line, index) => new FileRecord(file, index + 1, fieldsOf(line)));
  const filled = records.filter(({ isBlank }) => !isBlank);
  if (filled.length === 0) throw records[0].error('the file is empty: it needs at least its header line');
  return filled[0].isNumber(1) ? filled : filled.slice(1);
}

function readGenerators(raw: RawFile, source: Source, warnings: string[]): ScenarioGenerator[] {
  const termsOf = new Map(Array.from(raw.generators.keys(), (key) => [key, new Map<number, Numeral>()]));
  for (const record of csvRecords(source)) {
    const key = unitKey(record.positiveInteger(1, 'bus'), record.id(2, 'unit id'));
    const [terms, term] = [termsOf.get(key), record.number(3, 'term')];
    if (terms === undefined) throw record.error(`${key} is not in the network`);
    if (!COST_TERMS.includes(term) && term !== PARTICIPATION_TERM) {
      throw record.error(`the term ${term} is not supported: it must be 0, 1, 2 or 9`);
    }
    if (terms.has(term)) throw record.error(`the term ${term} of ${key} is given twice`);
    terms.set(term, record.lastNumeral(4, 'value'));
  }
  return [...raw.generators].flatMap(([key, { data, inService }]) => {
    if (inService && termsOf.get(key)!.size === 0)
      warnings.push(`${key} has no row in ${source.file}, so its cost is 0`);
    const value = (term: number): Numeral => termsOf.get(key)!.get(term) ?? 0;
    const [coefficients, participation] = [COST_TERMS.map(value), value(PARTICIPATION_TERM)];
    const { generators } = raw.numerals;
    generators.set(data.id, { ...generators.get(data.id), cost: { coefficients }, participation });
    const cost = { coefficients: coefficients.map(doubleOf) };
    return inService ? [{ ...data, cost, participation: doubleOf(participation) }] : [];
  });
}

function readContingencies(raw: RawFile, source: Source, topology: Topology): ScenarioContingency[] {
  const ids = new Set<number>();
  return csvRecords(source).map((record) => {
    const id = record.positiveInteger(1, 'contingency id');
    if (ids.has(id)) throw record.error(`contingency ${id} appears twice`);
    ids.add(id);
    const type = record.id(2, 'type').toUpperCase();
    if (type !== 'B' && type !== 'T') {
      throw record.error(`the type ${quoted(type)} is not supported: it must be B, a line, or T, a transformer`);
    }
    const [from, to] = [record.positiveInteger(3, 'from'), record.positiveInteger(4, 'to')];
    const key = branchKey(type === 'T', from, to, record.id(5, 'circuit id'));
    const branch = raw.branches.get(key);
    if (!branch?.inService) throw record.error(`${key} is not ${branch ? 'in service' : 'in the network'}`);
    if (topology.isSplitBy(branch.data)) throw record.error(`the outage of ${key} splits the network`);
    return { id, branch: branch.data.id };
  });
}

/** The competition's model has one Delta for each contingency, and its files need a solution for every one. */
class Topology {
  private readonly built;
  private readonly islands;

  constructor(grid: Grid) {
    this.built = buildNetwork(grid);
    this.islands = findIslands(this.built.network);
  }

  requireOneSystem(raw: RawFile): void {
    const units = [...raw.generators.values()].filter(({ inService }) => inService);
    const system = new Set(this.islands.find(({ buses }) => buses.includes(units[0]?.data.bus))?.buses);
    const apart = units.find(({ data }) => !system.has(data.bus));
    if (apart) throw apart.record.error(`bus ${apart.data.bus} is not connected to bus ${units[0].data.bus}`);
  }

  isSplitBy({ id }: ScenarioBranch): boolean {
    const { network, elements } = this.built;
    const links = network.linkElements.filter(({ element }) => element !== elements.branches.get(id));
    return findIslands(network, links).length > this.islands.length;
  }
}
