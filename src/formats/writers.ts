// The writer of each output format of the registry. One that is missing here does not compile.
import type { ConicProgram } from '../conic/program.js';
import type { Problem } from '../problem/problem.js';
import { InputError } from '../runtime/errors.js';
import { writeAmpl } from './ampl.js';
import { writeCbf } from './cbf.js';
import { writeDat } from './dat/write.js';
import { writeJump } from './jump.js';
import { writePop } from './pop/write.js';
import type { Written } from './registry.js';
import { writeSdpa } from './sdpa-writer.js';

export interface Writer<Held> {
  /** `sense` is -1 for a maximisation. */
  write(held: Held, sense: 1 | -1): string;
  /** How to use the file with the tool that it is for. */
  readonly advice?: string;
  /** What the user must be told when the format cannot say "maximise". */
  readonly ifMaximizing?: { readonly notes?: readonly string[]; readonly warnings?: readonly string[] };
}

/** For a format in which polycert cannot write a matrix inequality. */
function scalarOnly(write: (problem: Problem) => string, format: string): Writer<Problem>['write'] {
  return (problem) => {
    const matrix = problem.constraints.find(({ kind }) => kind === 'psd');
    if (matrix === undefined) return write(problem);
    throw new InputError(
      `constraint ${matrix.name} is a matrix inequality, which the ${format} file cannot hold: write .pop, or the relaxation as .dat-s or .cbf`,
    );
  };
}

export const PROBLEM_WRITERS: Readonly<Record<Written<'problem'>, Writer<Problem>>> = {
  pop: { write: writePop },
  dat: {
    write: scalarOnly(writeDat, '.dat'),
    ifMaximizing: {
      warnings: ['The .dat format always minimises, so the sign of the objective, and of the optimum, is reversed.'],
    },
  },
  mod: { write: scalarOnly(writeAmpl, 'AMPL') },
  jl: { write: scalarOnly(writeJump, 'JuMP') },
};

export const RELAXATION_WRITERS: Readonly<Record<Written<'relaxation'>, Writer<ConicProgram>>> = {
  'dat-s': {
    write: writeSdpa,
    advice:
      "SDPA's defaults stop at once where costs are large, as in a network. In its parameter file set lambdaStar to 1e5, " +
      'lowerBound to -1e20, upperBound to 1e20, and for bound --from-solution xPrint, XPrint and YPrint to %+.16e. ' +
      'CSDP needs no settings.',
    ifMaximizing: {
      notes: [
        'SDPA always minimises, so the file holds the dual of the relaxation. Its optimal value is the upper bound.',
      ],
    },
  },
  cbf: { write: writeCbf },
};
