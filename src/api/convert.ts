import type { RelaxationOptions } from './options.js';
import { relax } from './index.js';
import { OUTPUT_FORMATS, type Written } from '../formats/registry.js';
import { PROBLEM_WRITERS, RELAXATION_WRITERS, type Writer } from '../formats/writers.js';
import { expectProblem, type Problem } from '../problem/problem.js';
import { InputError } from '../runtime/errors.js';

/** A file's extension: `pop`, `dat`, `mod` (AMPL) or `jl` (JuMP) for the problem; `dat-s` (SDPA) or `cbf` for its relaxation. */
export type Format = Written;

export interface Conversion {
  readonly text: string;
  /** The problem's own, and how the text differs from the problem. */
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
}

/** The problem, or its relaxation, as text for another tool. The options are for a relaxation alone. */
export function convert(problem: Problem, format: Format, options: RelaxationOptions = {}): Conversion {
  expectProblem(problem);
  const known = OUTPUT_FORMATS.find(({ extension }) => extension === format);
  if (known === undefined) {
    const formats = OUTPUT_FORMATS.map(({ extension }) => extension);
    throw new InputError(`the format must be one of ${formats.join(', ')}, but got ${format}`);
  }
  if (known.holds === 'relaxation') return write(RELAXATION_WRITERS[known.extension], relax(problem, options), problem);
  const stray = Object.entries(options).find(([, value]) => value !== undefined);
  if (stray !== undefined)
    throw new InputError(`${stray[0]} shapes a relaxation, but ${format} holds the problem itself`);
  const conversion = write(PROBLEM_WRITERS[known.extension], problem, problem);
  return { ...conversion, notes: [...conversion.notes, ...notesOnOmitted(problem), ...notesOnPhases(problem)] };
}

function write<Held>(writer: Writer<Held>, held: Held, problem: Problem): Conversion {
  const isMaximizing = problem.sense === 'maximize';
  const { notes = [], warnings = [] } = (isMaximizing && writer.ifMaximizing) || {};
  return {
    text: writer.write(held, isMaximizing ? -1 : 1),
    notes: [...problem.notes, ...notes, ...(writer.advice === undefined ? [] : [writer.advice])],
    warnings: [...problem.warnings, ...warnings],
  };
}

function notesOnOmitted({ constraints }: Problem): string[] {
  const omitted = constraints.filter(({ localOnly }) => localOnly).map(({ name }) => name);
  if (omitted.length === 0) return [];
  const names = omitted.length === 1 ? omitted[0] : `${omitted[0]} and ${omitted.length - 1} more`;
  return [`Constraints that no bound may assume are written as comments: ${names}.`];
}

function notesOnPhases({ phaseLimits }: Problem): string[] {
  if (phaseLimits.length === 0) return [];
  return ['The file knows an angle only up to whole turns: it admits points whose true angles break their limits.'];
}
