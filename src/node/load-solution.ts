import { LoadedSolution } from '../api/check.js';
import { readSolution } from '../formats/solutions/read.js';
import { expectProblem, type Problem } from '../problem/problem.js';
import { InputError } from '../runtime/errors.js';
import { DISK } from './read-file.js';

/** Reads, for `check`, any solution that the command reads: one file, or a table of units and one of buses. */
export async function loadSolution(problem: Problem, ...paths: string[]): Promise<LoadedSolution> {
  expectProblem(problem);
  if (paths.length === 0 || paths.some((path) => typeof path !== 'string')) {
    throw new InputError('loadSolution needs the problem, and then the path of each file of the solution');
  }
  return new LoadedSolution((await readSolution(paths, DISK, problem)).solution);
}
