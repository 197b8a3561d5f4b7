import type { Dispatch } from '../../power/dispatch.js';
import type { Problem } from '../../problem/problem.js';
import { InputError } from '../../runtime/errors.js';
import type { FileAccess } from '../format.js';
import { recording } from '../read.js';
import { SOLUTION_EXTENSIONS, solutionFormatOf } from './registry.js';
import type { GivenSolution } from './solution.js';

/** Reads one solution from its files, such as a table of units and one of buses. */
export async function readSolution(
  paths: readonly string[],
  access: FileAccess,
  problem: Problem,
): Promise<{ solution: GivenSolution; files: string[] }> {
  const opened = new Set<string>();
  const parts: GivenSolution[] = [];
  for (const path of paths) {
    const read = await solutionFormatOf(path)?.reader();
    if (read === undefined) {
      throw new InputError(`${path}: the name does not tell the format of a solution: expected ${SOLUTION_EXTENSIONS}`);
    }
    parts.push(await read(path, recording(access, opened), problem));
  }
  const values = parts.flatMap((part) => part.values ?? []);
  const tables = parts.flatMap((part) => part.dispatch ?? []);
  const isMixed = tables.length > 0 && tables.length < parts.length;
  if (isMixed || tables.some(({ base, angles }) => base !== tables[0].base || angles !== tables[0].angles)) {
    throw new InputError(`${paths.join(', ')}: these are not parts of one solution; check one at a time`);
  }
  const solution = { values: values.length > 0 ? values : undefined, dispatch: tables[0] && joined(tables) };
  return { solution, files: [...opened] };
}

const joined = (tables: readonly Dispatch[]): Dispatch => ({
  ...tables[0],
  units: tables.flatMap(({ units }) => units),
  buses: tables.flatMap(({ buses }) => buses),
  dcLines: tables.flatMap(({ dcLines }) => dcLines ?? []),
});
