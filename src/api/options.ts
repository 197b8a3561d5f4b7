import type { Progress } from './result.js';
import type { Threads } from '../search/workers.js';

export interface RunOptions {
  /** Wall seconds. When they are up, or `signal` aborts, the best result so far is returned. */
  readonly timeLimit?: number;
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

export interface SolveOptions extends RunOptions {
  /** The coordinates of complex variables in the local solver. By default it chooses. */
  readonly form?: 'polar' | 'rectangular';
  /** How many starts to try; all but the first are random. By default more for small problems. */
  readonly starts?: number;
  readonly seed?: number;
}

export interface RelaxationOptions {
  /** For all constraints, or a list of `D` and `'GLOB=D'` in which the last match wins. Default: each one's lowest. */
  readonly order?: number | string | readonly (number | string)[];
  readonly hierarchy?: 'complex' | 'real';
  /** One clique of all variables. */
  readonly dense?: boolean;
  /** The cliques, as lists of variable names. */
  readonly cliques?: readonly (readonly string[])[];
  /** `soc` keeps the 2x2 minors alone. */
  readonly cone?: 'psd' | 'soc';
  /** Whether to split blocks by the problem's phase and sign symmetries. Default: true. */
  readonly symmetry?: boolean;
  /** Adds, for each clique of order 2 or more, the block indexed by 1 and z_i conj(z_j). */
  readonly conjugateBlock?: boolean;
  readonly termSparsity?: boolean;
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
