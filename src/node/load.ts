import { validateOptions } from '../api/validate.js';
import type { ConicProgram } from '../conic/program.js';
import { FLOW_LIMITS, OBJECTIVES, type ModelOptions } from '../formats/options.js';
import { readInput } from '../formats/read.js';
import type { Problem } from '../problem/problem.js';
import { InputError } from '../runtime/errors.js';
import { DISK } from './read-file.js';

export type LoadOptions = ModelOptions;

export interface Loaded<Held = Problem> {
  readonly problem: Held;
  /** Every file that was read. */
  readonly files: readonly string[];
}

type Rule = Parameters<typeof validateOptions>[1][string];

const isPath = (value: unknown): boolean => typeof value === 'string' && value !== '';
const among = (choices: readonly unknown[]): Rule => ({
  expected: choices.join(' or '),
  accepts: (value) => choices.includes(value),
});

const RULES: Record<keyof LoadOptions, Rule> = {
  dclines: among([true, false]),
  objective: among(OBJECTIVES),
  flowLimit: among(FLOW_LIMITS),
  contingencies: { expected: 'n-1 or the path of a list of outages', accepts: isPath },
};

/** Reads a ready SDP, which only `bound` takes. */
export function load(path: `${string}.dat-s${'' | '.gz'}`, options?: LoadOptions): Promise<Loaded<ConicProgram>>;
/** Reads any file or folder that the command reads. The options are the command's for a MATPOWER case. */
export function load(path: string, options?: LoadOptions): Promise<Loaded>;
export async function load(path: string, options: LoadOptions = {}): Promise<Loaded<Problem | ConicProgram>> {
  if (!isPath(path)) throw new InputError(`load needs the path of a file or folder, but got ${String(path) || "''"}`);
  if (typeof options !== 'object' || options === null) {
    throw new InputError(`the options must be an object, but got ${String(options)}`);
  }
  validateOptions(options, RULES);
  const { problem, files } = await readInput(path, DISK, { ...options }, ([name]) => `the option ${name}`);
  return { problem, files };
}
