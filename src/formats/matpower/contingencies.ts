import { parseNumeral, type Numeral } from '../../algebra/case-numeral.js';
import type { GridNetwork } from '../../power/grid.js';
import type { Contingency } from '../../power/pscopf.js';
import { listed } from '../../power/wording.js';
import { ParseError } from '../../runtime/errors.js';
import type { Source } from '../../runtime/source.js';
import { runCaseCode } from './case-struct.js';
import type { MatpowerCase } from './case.js';
import { changeTableOf, isChangeScript, type ChangeTable } from './change-table.js';
import { tableRows } from './table.js';

/** One element by its row in the case. */
interface Failure {
  readonly table: keyof GridNetwork['elements'];
  readonly row: number;
  readonly description: string;
}

interface Outage {
  readonly id: number;
  readonly failures: readonly Failure[];
}

export interface ContingencyList {
  /** Under `n-1` a contingency's id is its branch's row; those of a list are numbered from 1; a change table has labels. */
  readonly outages: readonly Outage[];
  /** By row of `gen`. If any is given, the other units have none. */
  readonly participation: ReadonlyMap<number, Numeral>;
  readonly notes?: readonly string[];
}

const USAGE = 'expected "branch ROW", "branch FROM-TO", "gen ROW" or "participation ROW FACTOR"';

/** `n-1` is the loss of each branch in turn. The file's format is in docs/matpower.md. */
export function readContingencyList(data: MatpowerCase, source: 'n-1' | Source | ChangeTable): ContingencyList {
  const finder = new FailureFinder(data);
  if (source === 'n-1') {
    const outages = Array.from(finder.branches.values(), (failure) => ({ id: failure.row, failures: [failure] }));
    return { outages, participation: new Map() };
  }
  if ('changes' in source) return fromChanges(data, source, finder);
  if (isChangeScript(source.text)) {
    const { outputs, variables } = runCaseCode(source.text, source.file, {});
    return fromChanges(data, changeTableOf(source.file, variables, outputs), finder);
  }
  const list = { outages: [] as Outage[], participation: new Map<number, Numeral>() };
  source.text.split(/\r\n?|\n/).forEach((text, index) => {
    const fail = (reason: string): never => {
      throw new ParseError(source.file, index + 1, reason);
    };
    const words = wordsOf(text);
    if (words[0] === 'participation') {
      if (words.length !== 3 || !(Number(words[2]) >= 0 && Number(words[2]) < Infinity)) {
        fail('expected "participation ROW FACTOR", with a factor of 0 or more');
      }
      const { row } = finder.find('gen', words[1], fail);
      if (list.participation.has(row)) fail(`gen row ${row} has a participation factor already`);
      list.participation.set(row, /^0[box]/.test(words[2]) ? Number(words[2]) : parseNumeral(words[2]));
    } else if (words.length > 0) {
      if (words.length % 2 === 1) fail(USAGE);
      const failures = words.flatMap((word, k) => (k % 2 === 0 ? [finder.find(word, words[k + 1], fail)] : []));
      list.outages.push({ id: list.outages.length + 1, failures });
    }
  });
  if (list.outages.length === 0) throw new ParseError(source.file, 1, `the file lists no outage: ${USAGE}`);
  return list;
}

/** A table is made for a network, not for one state of it, so it may name what is out of service already. */
function fromChanges({ source }: MatpowerCase, { file, changes }: ChangeTable, finder: FailureFinder): ContingencyList {
  const counts = { gen: tableRows(source, 'gen').length, branch: tableRows(source, 'branch').length };
  const byLabel = new Map<number, Failure[]>();
  for (const { label, table, row, line } of changes) {
    if (!(Number.isInteger(row) && row >= 1 && row <= counts[table])) {
      throw new ParseError(file, line, `contingency ${label} names ${table} row ${row}, which the case does not have`);
    }
    if (!byLabel.has(label)) byLabel.set(label, []);
    const failure = (table === 'gen' ? finder.generators : finder.branches).get(`${row}`);
    if (failure !== undefined) byLabel.get(label)!.push(failure);
  }
  const all = Array.from(byLabel, ([id, failures]) => ({ id, failures }));
  const idle = all.filter(({ failures }) => failures.length === 0).map(({ id }) => id);
  const note = `${listed('contingency', 'contingencies', idle)}: nothing that is in service fails, so nothing is added`;
  const outages = all.filter(({ failures }) => failures.length > 0);
  return { outages, participation: new Map(), notes: idle.length > 0 ? [note] : [] };
}

const wordsOf = (line: string): string[] =>
  line
    .replace(/[#%].*/s, '')
    .toLowerCase()
    .match(/[^\s,;"]+/g) ?? [];

class FailureFinder {
  readonly branches = new Map<string, Failure>();
  readonly generators = new Map<string, Failure>();
  private readonly branchesByEnds = new Map<string, Failure[]>();

  constructor({ branches, generators }: MatpowerCase) {
    for (const { id, from, to } of branches) {
      const failure = { table: 'branches', row: id, description: `branch row ${id} (${from}-${to})` } as const;
      this.branches.set(`${id}`, failure);
      for (const ends of new Set([`${from}-${to}`, `${to}-${from}`])) {
        if (!this.branchesByEnds.get(ends)?.push(failure)) this.branchesByEnds.set(ends, [failure]);
      }
    }
    for (const { id, bus } of generators) {
      this.generators.set(`${id}`, { table: 'generators', row: id, description: `gen row ${id} (bus ${bus})` });
    }
  }

  find(table: string, which: string, fail: (reason: string) => never): Failure {
    if (table === 'gen') return this.generators.get(which) ?? fail(`the case has no unit in service in row ${which}`);
    if (table !== 'branch') return fail(USAGE);
    if (!which.includes('-')) {
      return this.branches.get(which) ?? fail(`the case has no branch in service in row ${which}`);
    }
    const found = this.branchesByEnds.get(which) ?? fail(`the case has no branch ${which} in service`);
    if (found.length > 1)
      fail(`${which} has parallel branches: name one of the rows ${found.map(({ row }) => row).join(', ')}`);
    return found[0];
  }
}

export function toContingencies({ outages }: ContingencyList, elements: GridNetwork['elements']): Contingency[] {
  return outages.map(({ id, failures }) => ({
    id,
    outage: failures.map(({ table, row }) => elements[table].get(row)!),
    description: failures.map(({ description }) => description).join(' and '),
  }));
}
