// The answer to an .nl file (Gay, "Hooking Your Solver to AMPL", 1997).
import type { Header } from './header.js';

export interface SolverAnswer {
  readonly message: readonly string[];
  /** AMPL's solve_result_num. */
  readonly code: number;
  /** By their places in the .nl file. */
  readonly values?: readonly number[];
  readonly duals?: readonly number[];
  readonly bound?: number;
}

/** Readers expect no fewer. */
const LEAST_OPTIONS = 3;
/** A suffix with real values, of the objective and of the problem. */
const BOUND_KINDS = [6, 7];
const BOUND_SUFFIX = 'bestbound';

/** Always text, which every reader takes, whichever form the .nl file had. */
export function writeSol(header: Header, { message, code, values = [], duals = [], bound }: SolverAnswer): string {
  const options = Array.from(
    { length: Math.max(LEAST_OPTIONS, header.options.length) },
    (_, k) => header.options[k] ?? 0,
  );
  const tolerance = header.boundTolerance === undefined ? [] : [header.boundTolerance];
  const kinds = bound === undefined || header.objectives === 0 ? [] : BOUND_KINDS;
  return [
    // An empty line ends the message.
    ...message.flatMap((text) => text.split('\n')).filter((line) => line.trim() !== ''),
    '',
    'Options',
    options.length + 2 * tolerance.length,
    ...options,
    ...[header.constraints, duals.length, header.variables, values.length],
    ...tolerance,
    ...duals,
    ...values,
    `objno 0 ${code}`,
    ...kinds.flatMap((kind) => [`suffix ${kind} 1 ${BOUND_SUFFIX.length + 1} 0 0`, BOUND_SUFFIX, `0 ${bound}`]),
    '',
  ].join('\n');
}
