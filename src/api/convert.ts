import type { RelaxationOptions } from './options.js';
import { relax } from './index.js';
import { writeAmpl } from '../formats/ampl.js';
import { writeCbf } from '../formats/cbf.js';
import { writeDat } from '../formats/dat/write.js';
import { writeJump } from '../formats/jump.js';
import { writePop } from '../formats/pop/write.js';
import { writeSdpa } from '../formats/sdpa-writer.js';
import type { Problem } from '../problem/problem.js';
import { InputError } from '../runtime/errors.js';

const PROBLEM_WRITERS = { pop: writePop, dat: writeDat, mod: writeAmpl, jl: writeJump };
const RELAXATION_WRITERS = { 'dat-s': writeSdpa, cbf: writeCbf };

type ProblemFormat = keyof typeof PROBLEM_WRITERS;
type RelaxationFormat = keyof typeof RELAXATION_WRITERS;

/** A file's extension: `pop`, `dat`, `mod` (AMPL) or `jl` (JuMP) for the problem; `dat-s` (SDPA) or `cbf` for its relaxation. */
export type Format = ProblemFormat | RelaxationFormat;

export interface Conversion {
  readonly text: string;
  /** The problem's own, and how the text differs from the problem. */
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
}

export const FORMATS = [...Object.keys(PROBLEM_WRITERS), ...Object.keys(RELAXATION_WRITERS)] as readonly Format[];

export const holdsRelaxation = (format: Format): format is RelaxationFormat =>
  Object.hasOwn(RELAXATION_WRITERS, format);

/** The problem, or its relaxation, as text for another tool. The options are for a relaxation alone. */
export function convert(problem: Problem, format: Format, options: RelaxationOptions = {}): Conversion {
  if (!FORMATS.includes(format))
    throw new InputError(`the format must be one of ${FORMATS.join(', ')}, but got ${format}`);
  const isMaximizing = problem.sense === 'maximize';
  const [notes, warnings] = [[...problem.notes], [...problem.warnings]];
  if (holdsRelaxation(format)) {
    if (isMaximizing && format === 'dat-s') {
      notes.push(
        'SDPA always minimises, so the file holds the dual of the relaxation. Its optimal value is the upper bound.',
      );
    }
    return { text: RELAXATION_WRITERS[format](relax(problem, options), isMaximizing ? -1 : 1), notes, warnings };
  }
  const stray = Object.entries(options).find(([, value]) => value !== undefined);
  if (stray !== undefined)
    throw new InputError(`${stray[0]} shapes a relaxation, but ${format} holds the problem itself`);
  if (isMaximizing && format === 'dat') {
    warnings.push('The .dat format always minimises, so the sign of the objective, and of the optimum, is reversed.');
  }
  const omitted = problem.constraints.filter(({ localOnly }) => localOnly).map(({ name }) => name);
  if (omitted.length > 0) {
    const names = omitted.length === 1 ? omitted[0] : `${omitted[0]} and ${omitted.length - 1} more`;
    notes.push(`Constraints that no bound may assume are written as comments: ${names}.`);
  }
  return { text: PROBLEM_WRITERS[format](problem), notes, warnings };
}
