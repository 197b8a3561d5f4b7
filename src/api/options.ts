import type { RelaxationOptions } from '../relaxation/options.js';
import type { RunOptions } from '../search/progress.js';
import type { Threads } from '../search/workers.js';

export type { RelaxationOptions, RunOptions };

export interface SolveOptions extends RunOptions {
  /** The coordinates of complex variables in the local solver. By default it chooses. */
  readonly form?: 'polar' | 'rectangular';
  /** How many starts to try; all but the first are random. By default more for small problems. */
  readonly starts?: number;
  readonly seed?: number;
}

export interface BoundOptions extends RelaxationOptions, RunOptions {
  readonly solver?: 'ipm' | 'scs';
  /** Describes the relaxation and solves nothing. */
  readonly dryRun?: boolean;
}

export interface CertifyOptions extends SolveOptions {
  /** The gap at which to stop, as a fraction. Default: 1e-3. */
  readonly gap?: number;
  /** The highest order to use. 1 stops after the first relaxation, with no strengthening. */
  readonly maxOrder?: number;
  readonly solver?: 'ipm' | 'scs';
  /** @internal The command passes Node's worker threads. */
  readonly threads?: Threads;
  /** @internal The time to keep back, within `timeLimit`, for writing the certificate. */
  readonly secondsPerProofByte?: number;
}
