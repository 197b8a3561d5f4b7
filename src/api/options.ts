import type { Certificate } from '../proof/format/encoding.js';
import type { RelaxationOptions } from '../relaxation/options.js';
import type { RunOptions as RunControls } from '../search/progress.js';

export type { RelaxationOptions };

export interface RunOptions extends RunControls {
  /** The most threads to use, under Node. Default: 1. */
  readonly threads?: number;
}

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
  /** The conic solver's, on its residuals and its relative gap. */
  readonly tolerance?: number;
  /** Called at each iteration of the conic solver. */
  readonly onIteration?: (iteration: Iteration) => void;
  /** CSDP's or SDPA's solution of what `convert` wrote with the same options, to be proved in place of a solve. */
  readonly fromSolution?: string | { readonly text: string; readonly file: string };
}

export interface Iteration {
  readonly iteration: number;
  /** The objective at the iterate. */
  readonly value: number | null;
  /** The bound that its multipliers give, before the checker has seen them. */
  readonly safeBound: number | null;
}

export interface CertifyOptions extends SolveOptions {
  /** The gap at which to stop, as a fraction. Default: 1e-3. */
  readonly gap?: number;
  /** The highest order to use. 1 stops after the first relaxation, with no strengthening. */
  readonly maxOrder?: number;
  readonly solver?: 'ipm' | 'scs';
  /** An earlier certificate of this problem. It is checked, and the run goes on from its bound, limits and point. */
  readonly from?: Certificate;
  /** @internal What an error calls that certificate. */
  readonly fromName?: string;
  /** @internal The time to keep back, within `timeLimit`, for writing the certificate. */
  readonly secondsPerProofByte?: number;
}
