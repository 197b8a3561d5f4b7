import type { ModelOptions } from '../formats/options.js';
import { readInput, type Input } from '../formats/read.js';
import { isReadySdp } from '../formats/registry.js';
import { DISK } from '../node/read-file.js';
import type { Problem } from '../problem/problem.js';
import { InputError } from '../runtime/errors.js';
import { flagOf } from '../runtime/flags.js';

/** A problem, or a ready SDP, as named on the command line. */
export const loadBoundInput = (path: string, flags: ModelOptions): Promise<Input> =>
  readInput(path, DISK, flags, flagOf);

/** For the commands that need the problem itself. */
export async function loadInput(path: string, flags: ModelOptions): Promise<Input<Problem>> {
  if (isReadySdp(path) && !DISK.isFolder(path)) {
    throw new InputError(`${path}: an SDPA file is a ready relaxation, which only \`polycert bound\` takes`);
  }
  return (await loadBoundInput(path, flags)) as Input<Problem>;
}
