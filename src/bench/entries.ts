import { basename, dirname, sep } from 'node:path';
import type { SizeCount } from '../api/result.js';
import { bracket } from '../problem/gap.js';
import type { SweepEntry } from '../report/sweep-table.js';
import { flagOf } from '../runtime/flags.js';
import type { BenchRow } from './row.js';

/** The rows as tables and pages show them. Each gap is to the best point that any run of its problem found. */
export function entriesOf(rows: readonly BenchRow[]): SweepEntry[] {
  const best = new Map<string, BenchRow>();
  for (const row of rows) {
    const rival = best.get(problemOf(row));
    if (costOf(row) < (rival === undefined ? Infinity : costOf(rival))) best.set(problemOf(row), row);
  }
  const folder = commonFolder(rows.map(({ file }) => file));
  return rows.map((row) => entryOf(row, best.get(problemOf(row)) ?? row, row.file.slice(folder.length)));
}

function entryOf(row: BenchRow, best: BenchRow, name: string): SweepEntry {
  const { order, hierarchy, cone, solver, status, sense, verified, relaxation, seconds } = row;
  const sign = signOf(row);
  const bound = sign === 1 ? row.lowerBound : row.upperBound;
  const cost = costOf(best);
  return {
    name,
    order: order ?? (hierarchy === null ? null : (relaxation?.order ?? null)),
    hierarchy,
    cone,
    solver,
    settings: Object.entries(row.settings).map(describeSetting).join(' '),
    status: row.outcome === 'finished' ? status : row.outcome,
    sense,
    bound,
    verified,
    objective: sense !== null && cost < Infinity ? sign * cost : null,
    gap: bound === null ? null : bracket(1, sign * bound, cost).gap,
    largestBlock: relaxation && relaxation.blocks.reduce((most, { size }) => Math.max(most, size), 0),
    blocks: relaxation && describeBlocks(relaxation.blocks),
    moments: relaxation?.moments ?? null,
    iterations: row.conic?.iterations ?? null,
    seconds: row.outcome === 'refused' ? null : (seconds.bound ?? seconds.total),
    peakBytes: row.outcome === 'refused' ? null : row.peakBytes,
    remark: remarkOn(row),
  };
}

const SIZES_SHOWN = 3;

/** `2x15 4x10 ...` is two blocks of 15 rows, four of 10, and smaller ones. */
function describeBlocks(blocks: readonly SizeCount[]): string {
  const sizes = blocks.toSorted((a, b) => b.size - a.size).map(({ size, count }) => `${count}x${size}`);
  return [...sizes.slice(0, SIZES_SHOWN), ...(sizes.length > SIZES_SHOWN ? ['...'] : [])].join(' ');
}

const signOf = ({ sense }: BenchRow): 1 | -1 => (sense === 'minimize' ? 1 : -1);

/** Of the row's point, as minimised. */
const costOf = (row: BenchRow): number =>
  row.sense === 'minimize' ? (row.upperBound ?? Infinity) : -(row.lowerBound ?? -Infinity);

const problemOf = ({ file, sha256, settings: { objective, flowLimit, dclines, contingencies } }: BenchRow): string =>
  JSON.stringify([file, sha256, objective, flowLimit, dclines, contingencies]);

const describeSetting = ([name, value]: [string, unknown]): string =>
  flagOf([name, value]).slice('--'.length) + (typeof value === 'boolean' ? '' : `=${value}`);

function remarkOn({ file, error, conic }: BenchRow): string {
  // The row names the file already, and an excerpt of it would not fit.
  if (error !== null)
    return error
      .split('\n')[0]
      .replace(`${file}: `, '')
      .replace(`${file}:`, `${basename(file)}:`);
  const isSettled = conic === null || ['optimal', 'infeasible', 'unbounded'].includes(conic.status);
  return isSettled ? '' : `solver: ${conic.status}`;
}

/** With its closing separator, or empty. */
function commonFolder(files: readonly string[]): string {
  for (let folder = dirname(files[0] ?? ''); folder !== dirname(folder); folder = dirname(folder)) {
    if (files.every((file) => file.startsWith(folder + sep))) return folder + sep;
  }
  return '';
}
