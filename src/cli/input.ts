import { statSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Result } from '../api/result.js';
import type { ConicProgram } from '../conic/program.js';
import type { Problem } from '../problem/problem.js';
import { InputError } from '../runtime/errors.js';
import { formatOf, onFile } from '../runtime/files.js';
import { flagOf } from '../runtime/flags.js';
import type { ModelFlags } from './options.js';
import type { Outputs } from '../node/outputs.js';
import { readSource } from '../node/read-file.js';

/** A problem as named on the command line. */
export interface Input {
  readonly problem: Problem;
  /** Every file that was read. */
  readonly files: readonly string[];
  /** How `--solution` is written, for the inputs that have a format for it. */
  readonly solution?: SolutionFormat;
}

export interface SolutionFormat {
  reserve(outputs: Outputs, out: string): void;
  /** Text by path, for a result with a feasible point. */
  render(result: Result, out: string): Map<string, string>;
}

const PROBLEM_READERS = new Map<string, () => Promise<(text: string, file: string) => Problem>>([
  ['pop', async () => (await import('../formats/pop/read.js')).readPop],
  ['dat', async () => (await import('../formats/dat/read.js')).readDat],
  ['json', async () => (await import('../formats/poema.js')).readPoema],
]);

/** Reads a file by its extension, or a scenario folder. Only the reader that is needed is loaded. */
export async function loadInput(path: string, flags: ModelFlags = {}): Promise<Input> {
  const isFolder = onFile('read', path, () => statSync(path).isDirectory());
  const format = formatOf(path);
  if (!isFolder && format === 'm') return (await import('./input-case.js')).loadCase(path, flags);
  const loadReader = PROBLEM_READERS.get(format);
  if (!isFolder && loadReader === undefined) throw new InputError(`${path}: ${explainUnreadable(path)}`);
  refuseModelFlags(path, flags);
  if (isFolder) return (await import('./input-scenario.js')).loadScenario(path);
  const [read, { text }] = await Promise.all([loadReader!(), readSource(path)]);
  return { problem: read(text, path), files: [path] };
}

/** As `loadInput`, or a ready SDP. */
export async function loadBoundInput(
  path: string,
  flags: ModelFlags,
): Promise<{ problem: Problem | ConicProgram; files: readonly string[] }> {
  if (formatOf(path) !== 'dat-s') return loadInput(path, flags);
  refuseModelFlags(path, flags);
  const [{ readSdpa }, { text }] = await Promise.all([import('../formats/sdpa-reader.js'), readSource(path)]);
  return { problem: readSdpa(text, path), files: [path] };
}

function refuseModelFlags(path: string, { dclines, objective, flowLimit, contingencies }: ModelFlags): void {
  const given = Object.entries({ dclines, objective, flowLimit, contingencies }).find(
    ([, value]) => value !== undefined,
  );
  if (given !== undefined) throw new InputError(`${path}: ${flagOf(given)} is for a MATPOWER case (.m) alone`);
}

function explainUnreadable(path: string): string {
  if (formatOf(path) === 'dat-s') return 'an SDPA file is a ready relaxation, which only `polycert bound` takes';
  if (['raw', 'csv'].includes(formatOf(path)))
    return `if this is part of a scenario, give its folder, ${dirname(path)}`;
  if (formatOf(path) === 'mat')
    return "a .mat file cannot be read: save the case as text, with savecase('case.m', mpc)";
  return 'the name does not tell the format: expected .m, .pop, .dat, .json, .dat-s or a scenario folder';
}
