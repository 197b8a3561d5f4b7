import type { OutageResult } from '../power/outages.js';
import type { NetworkResults } from '../power/results.js';
import type { Violation } from '../power/violations.js';
import type { BindingLimit, LimitSide } from '../problem/binding.js';
import type { NamedPoint } from '../problem/view.js';
import type { Progress, Round } from '../search/progress.js';

export type { Progress, Round };

export type Status = 'optimal' | 'bounded' | 'feasible' | 'infeasible' | 'unbounded' | 'unknown' | 'rejected';

/** What `certify`, `bound`, `solve` and `verify` return, and print with `--json`. What is unknown is null. */
export interface Result extends NetworkResults {
  readonly status: Status;
  readonly sense: 'minimize' | 'maximize';
  readonly lowerBound: number | null;
  readonly upperBound: number | null;
  readonly gap: number | null;
  /** Whether the exact checker accepted this bound, or this infeasibility. */
  readonly verified: boolean;
  /** Whether it has proved that an exactly feasible point exists beside `point`, with no worse an objective than stated. */
  readonly pointVerified: boolean;
  /** The conic solver's own estimate of the relaxation's optimum. Not a bound. */
  readonly relaxationValue: number | null;
  readonly maxViolation: number | null;
  readonly point: NamedPoint | null;
  /** The inequalities that hold the point. Null where no local solve gave it multipliers. */
  readonly binding: readonly BindingLimit[] | null;
  /** Where no feasible point was found: what the nearest violates, worst first. */
  readonly violations: readonly Violation[] | null;
  /** With `infeasible`: a few inequalities that, with the equations, are proved to admit no point. */
  readonly conflict: readonly string[] | null;
  /** With `infeasible`: a small loosening under which a feasible point was found. All its entries are needed at once. */
  readonly relief: readonly Relief[] | null;
  readonly outages: readonly OutageResult[] | null;
  readonly minimizers: readonly NamedPoint[] | null;
  readonly relaxation: RelaxationSummary | null;
  readonly solver: SolverSummary | null;
  /** From `bound` with the order `auto`: each constraint that it raised, and its order. */
  readonly orders: Readonly<Record<string, number>> | null;
  /** From `certify`: each thing that it did, in order. */
  readonly rounds: readonly Round[] | null;
  /** From `certify`: how many nodes branch and bound solved, if any. */
  readonly nodes: number | null;
  /** The steps of the mixed-integer method. */
  readonly localSteps: readonly LocalStep[] | null;
  /** How good a solution stored in the input is. */
  readonly stored: StoredSolution | null;
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
  readonly seconds: { readonly total: number } & Readonly<Record<string, number>>;
}

export interface Relief extends Violation {
  /** The bound that moves. */
  readonly side: LimitSide;
}

export interface RelaxationSummary {
  readonly hierarchy: 'complex' | 'real';
  /** The highest order of any clique. */
  readonly order: number;
  /** How many cliques have each number of variables. */
  readonly cliques: readonly SizeCount[];
  /** How many semidefinite blocks have each number of rows. */
  readonly blocks: readonly SizeCount[];
  readonly moments: number;
  /** Unknown for a relaxation too large to build. */
  readonly equalities: number | null;
  /** An estimate of the memory that solving needs. */
  readonly bytes: number;
}

export interface SizeCount {
  readonly size: number;
  readonly count: number;
}

export interface SolverSummary {
  /** Which ran: `ipm`, `scs-solver` (the package) or `scs` (this project's implementation). */
  readonly name: string;
  readonly status: string;
  readonly iterations: number;
}

export interface LocalStep {
  readonly step: string;
  readonly status: string;
  readonly objective: number;
  readonly maxViolation: number;
  /** The largest distance of a binary or integer variable from a whole number. */
  readonly fractionality: number;
  readonly iterations: number;
  readonly seconds: number;
}

export type Verdict = 'optimal' | 'suboptimal' | 'infeasible' | 'undecided';

/** How far a repair moved one variable. */
export interface Move extends Pick<Violation, 'amount' | 'unit'> {
  readonly variable: string;
}

/** A variable as given and at the best point. In a network, a unit's active output in MW. */
export interface Change {
  readonly variable: string;
  readonly row?: number;
  readonly bus?: number;
  readonly given: NamedPoint[string];
  readonly best: NamedPoint[string];
}

/** What `check` and `certify` add to `stored`. See docs/check.md. */
interface Findings {
  readonly verdict: Verdict;
  /** Worst first. */
  readonly violations: readonly Violation[];
  /** Its objective less that of the best point found. */
  readonly excess: number | null;
  /** How far the feasible point that was judged lies from the given one, in the variables' units; null without one. */
  readonly repair: number | null;
  /** The largest move of each kind of quantity. */
  readonly moves: readonly Move[];
  /** The objective at that feasible point, and whether the point is proved. */
  readonly repairedObjective: number | null;
  readonly pointVerified: boolean;
  /** Largest first. */
  readonly changes: readonly Change[];
}

export type JudgedSolution = StoredSolution & Findings;

export interface StoredSolution extends Partial<Findings> {
  readonly objective: number;
  readonly maxViolation: number;
  /** Between it and the bound. */
  readonly gap: number | null;
}
