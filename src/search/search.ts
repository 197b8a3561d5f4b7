import type { ConicSolver } from '../conic/solver.js';
import type { LocalOptions } from '../local/index.js';
import { DEFAULT_GAP, gapUnit, isWithin } from '../problem/gap.js';
import type { Ledger } from '../prover/ledger.js';
import { LocalSearch } from './heuristics/local-search.js';
import { PLUG_INS, type PlugIns } from './plug-ins.js';
import type { Round } from './progress.js';
import type { Run } from './run.js';
import { SearchWorkers, type WorkerSettings } from './workers.js';

/** The goal lies a little inside the gap asked for, so that rounding cannot leave the gap open. */
const GOAL_SHARE = 0.98;

export interface SearchOptions extends WorkerSettings, Pick<LocalOptions, 'form' | 'starts' | 'seed'> {
  readonly gap?: number;
  readonly maxOrder?: number;
  readonly secondsPerProofByte?: number;
}

/** What the parts of `certify` share: the proof, the solvers, and the list of what was done. */
export class Search {
  readonly rounds: Round[] = [];
  readonly workers: SearchWorkers;
  readonly local = new LocalSearch(this);
  readonly closedGap: number;

  constructor(
    readonly run: Run,
    readonly ledger: Ledger,
    readonly solver: ConicSolver,
    readonly options: SearchOptions,
    readonly plugIns: PlugIns = PLUG_INS,
  ) {
    this.workers = new SearchWorkers(run.model, options, run.warnings);
    this.closedGap = options.gap ?? DEFAULT_GAP;
    run.bound.follow(ledger);
  }

  /** The bound that would close the gap. */
  get goal(): number {
    const { value } = this.run.incumbent;
    return value === Infinity ? Infinity : value - GOAL_SHARE * this.closedGap * gapUnit(value);
  }

  get isClosed(): boolean {
    return this.run.bound.value === Infinity || isWithin(this.run.bracket, this.closedGap);
  }

  record(action: Round['action'], detail: string): void {
    const { run } = this;
    const { lowerBound, upperBound } = run.bracket;
    this.rounds.push({ action, detail, lowerBound, upperBound, seconds: run.clock.elapsed });
    run.report(detail);
  }
}
