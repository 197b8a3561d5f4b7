// One line of a results file. docs/bench.md describes it; a change of meaning needs a new version.
import { cpus, hostname, totalmem } from 'node:os';
import manifest from '../../package.json' with { type: 'json' };
import { UNKNOWN } from '../api/outcome.js';
import type { Result, SolverSummary } from '../api/result.js';
import type { ModelOptions } from '../formats/options.js';

export const FORMAT = 'polycert-bench';
/** Version 2 adds orders that are text and settings that are numbers. A row without those is written as version 1. */
export const VERSIONS = [1, 2] as const;

export const OUTCOMES = ['finished', 'refused', 'time-limit', 'memory-limit', 'crashed'] as const;

/** What all runs of a sweep share. The names are those of `bound` and `load`. */
export interface Settings extends ModelOptions {
  readonly dense?: boolean;
  readonly symmetry?: boolean;
  readonly conjugateBlock?: boolean;
  readonly termSparsity?: boolean;
  readonly termSparsitySteps?: number;
  readonly fullIdeal?: boolean;
}

/** What to run. A ready SDP has no order, hierarchy or cone. */
export interface BenchTask {
  readonly file: string;
  /** A number, rules joined by `+`, or `auto`. Null for each constraint's lowest. */
  readonly order: number | string | null;
  readonly hierarchy: 'complex' | 'real' | null;
  readonly cone: 'psd' | 'soc' | null;
  readonly solver: 'ipm' | 'scs';
  readonly settings: Settings;
  readonly limits: { readonly seconds: number; readonly bytes: number };
  /** Of the input's bytes; null if they cannot be read. */
  readonly sha256: string | null;
}

/** How a run went. */
export interface Measurement {
  readonly outcome: (typeof OUTCOMES)[number];
  /** Why the run did not finish. */
  readonly error: string | null;
  /** The most resident memory up to the end of the bound. */
  readonly peakBytes: number | null;
  readonly result: Result | null;
}

export interface Machine {
  readonly host: string;
  readonly cpu: string | null;
  readonly cores: number;
  readonly bytes: number;
  readonly platform: string;
  readonly node: string;
  readonly polycert: string;
}

export interface BenchRow extends BenchTask, Omit<Measurement, 'result'>, Omit<Result, 'solver' | 'sense'> {
  readonly format: typeof FORMAT;
  readonly version: (typeof VERSIONS)[number];
  readonly sense: Result['sense'] | null;
  /** What a result calls `solver`. */
  readonly conic: SolverSummary | null;
  readonly machine: Machine;
  readonly finishedAt: string;
}

/** The same for two runs if the later takes the place of the earlier. */
export const keyOf = ({ file, order, hierarchy, cone, solver, settings }: BenchTask): string =>
  JSON.stringify([file, order, hierarchy, cone, solver, settings]);

/** Whether a row still answers a run: its input is unchanged, and no limit that stopped it has been raised. */
export function answers(row: BenchRow, run: BenchTask): boolean {
  if (row.outcome === 'time-limit' && run.limits.seconds > row.limits.seconds) return false;
  if (row.outcome === 'memory-limit' && run.limits.bytes > row.limits.bytes) return false;
  return row.sha256 === run.sha256;
}

export function rowOf(run: BenchTask, { result, ...measured }: Measurement, seconds: number): BenchRow {
  const { solver: conic, ...known } = result ?? UNKNOWN;
  return {
    format: FORMAT,
    version: typeof run.order === 'string' || run.settings.termSparsitySteps !== undefined ? 2 : 1,
    ...run,
    ...measured,
    ...known,
    sense: result?.sense ?? null,
    conic,
    seconds: { ...known.seconds, total: seconds },
    machine: describeMachine(),
    finishedAt: new Date().toISOString(),
  };
}

function describeMachine(): Machine {
  const cores = cpus();
  return {
    host: hostname(),
    cpu: cores.at(0)?.model ?? null,
    cores: cores.length,
    bytes: totalmem(),
    platform: `${process.platform}-${process.arch}`,
    node: process.versions.node,
    polycert: manifest.version,
  };
}
