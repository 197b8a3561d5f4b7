import type { ConicSolver } from '../conic/solver.js';
import type { LocalOptions } from '../local/index.js';
import type { FactId } from '../problem/fact.js';
import type { Step } from '../proof/rules/table.js';
import type { Ledger } from '../prover/ledger.js';
import { GapTarget } from './gap-target.js';
import { LocalSearch } from './heuristics/local-search.js';
import { PLUG_INS, type PlugIns } from './plug-ins.js';
import type { Round } from './progress.js';
import type { ProvedRanges } from './ranges.js';
import type { Run } from './run.js';
import { SearchWorkers, type WorkerSettings } from './workers.js';

export interface SearchOptions extends WorkerSettings, Pick<LocalOptions, 'form' | 'starts' | 'seed'> {
  readonly gap?: number;
  readonly maxOrder?: number;
  readonly secondsPerProofByte?: number;
}

/** What the parts of `certify` share: the proof, the solvers, and the list of what was done. */
export class Search {
  readonly rounds: Round[] = [];
  readonly local = new LocalSearch(this);
  /** When to stop. `check` puts its verdict here. */
  target: GapTarget;
  /** The steps of the certificate that the search goes on from. */
  earlierSteps: readonly Step[] = [];
  /** What the latest strengthening has proved of ranges. */
  ranges: ProvedRanges | undefined;

  constructor(
    readonly run: Run,
    readonly ledger: Ledger,
    readonly solver: ConicSolver,
    readonly options: SearchOptions,
    readonly plugIns: PlugIns = PLUG_INS,
    readonly workers = new SearchWorkers(run.model, options, run.warnings),
  ) {
    this.target = new GapTarget(run, ledger.checker.box, options.gap);
    run.bound.follow(ledger);
  }

  get isClosed(): boolean {
    return this.run.bound.value === Infinity || this.target.isMet;
  }

  /** The steps that a later run could go on from, whether or not the bound rests on them. */
  get stepsWorthKeeping(): FactId[] {
    return this.isClosed ? [] : (this.ranges?.ids ?? this.earlierSteps.map(({ id }) => id));
  }

  record(action: Round['action'], detail: string): void {
    const { run } = this;
    run.incumbent.refuteBelow(this.ledger.bound);
    const { lowerBound, upperBound } = run.bracket;
    this.rounds.push({ action, detail, lowerBound, upperBound, seconds: run.clock.elapsed });
    run.report(detail);
  }
}
