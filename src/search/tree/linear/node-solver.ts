import type { SimplexStatus } from '../../../conic/simplex/dual-simplex.js';
import { FIRST_MONOMIAL, OBJECTIVE } from '../../../proof/tree/columns.js';
import { enterCase, MOVE } from '../../../proof/tree/walk.js';
import { LiftedPropagator } from '../../propagators/lifted.js';
import { Candidates, type Candidate } from './branching.js';
import type { Cut } from './envelopes.js';
import type { Lifting } from './lifting.js';
import { PseudoCosts } from './pseudo-costs.js';
import { LinearRelaxation } from './relaxation.js';
import type { Scribe } from './scribe.js';
import type { Finding } from './tree.js';

/** Pivots for one solve: so many, and so many more for each column. */
const PIVOTS = { fixed: 200, perColumn: 10 };

/** Strong branching tries so many candidates at most, stops after `patience` that are no better, and takes this share of the pivots. */
const STRONG = { candidates: 8, patience: 3, share: 0.4, freePivots: 2000 };

/** Reduced costs are used, and the node solved again, if they take this share off a variable's range. */
const WORTHWHILE_REDUCTION = 0.2;
const MOST_SOLVES = 3;

/** What is left to do with a cell; and its relaxation's basis and point. */
export interface Outcome
  extends Pick<Finding, 'kind' | 'bound' | 'value'>, Partial<Pick<Finding, 'split' | 'bounding'>> {
  readonly basis?: readonly Cut[];
  readonly point?: Float64Array;
  /** Whether the point has whole numbers where it should. */
  readonly isWhole?: boolean;
}

const EMPTY: Outcome = { kind: 'empty', bound: Infinity, value: Infinity };

/** Narrows, bounds and splits the scribe's cell. */
export class NodeSolver {
  readonly relaxation: LinearRelaxation;
  readonly propagator: LiftedPropagator;
  readonly candidates: Candidates;
  readonly pseudoCosts = new PseudoCosts();
  private strongPivots = 0;

  constructor(
    readonly scribe: Scribe,
    private readonly lifting: Lifting,
  ) {
    this.propagator = new LiftedPropagator(scribe, lifting);
    this.relaxation = new LinearRelaxation(scribe, lifting);
    this.candidates = new Candidates(lifting, scribe.cell, this.relaxation);
  }

  get mostPivots(): number {
    return PIVOTS.fixed + PIVOTS.perColumn * this.scribe.columns.count;
  }

  /** `since` is the length of the cell's trail when it was last propagated. */
  solve(since: number, from: readonly Cut[] | undefined): Outcome {
    const { scribe, relaxation } = this;
    const { cell } = scribe;
    for (let solves = 1; ; solves++, from = undefined) {
      this.propagator.propagate(since);
      if (cell.isEmpty) return EMPTY;
      since = cell.trail.length;
      let status = relaxation.solve(from, this.mostPivots);
      if (status === 'infeasible' || status === 'cut-off') {
        if (this.refute(status)) return EMPTY;
        status = 'stopped';
      }
      const { value } = relaxation;
      const gap = Math.min(cell.upper[OBJECTIVE] - value, this.relaxation.scale);
      const sum = scribe.sumOf(MOVE.combine, relaxation.shares(status), this.isBounded ? Math.max(0, gap / 100) : 0);
      scribe.try(sum);
      const { bound } = scribe;
      if (cell.isEmpty || (solves < MOST_SOLVES && this.hasReduced(since))) {
        scribe.write(sum);
        if (cell.isEmpty) return EMPTY;
        if (this.holdsPoint()) solves = MOST_SOLVES - 1;
        continue;
      }
      cell.undo(since);
      sum[0] = MOVE.bound;
      const { basis } = relaxation;
      if (status === 'stopped' && !relaxation.simplex.mayContinue())
        return { kind: 'unfinished', bounding: sum, bound, value, basis };
      const [point, fractional] = [relaxation.x.slice(), this.candidates.fractional()];
      let candidates = fractional.length > 0 ? fractional : this.candidates.spatial();
      if (candidates.length === 0 && !(bound > value - 1e-6 * this.relaxation.scale && status === 'optimal'))
        candidates = this.candidates.widest();
      const split = this.choose(candidates, value, basis);
      return {
        kind: split ? 'split' : 'stuck',
        split,
        bounding: sum,
        bound,
        value,
        basis,
        point,
        isWhole: fractional.length === 0,
      };
    }
  }

  /** Proves, with weights as short as will do, that the cell is empty. */
  refute(status: SimplexStatus): boolean {
    const { scribe, relaxation } = this;
    const { cell } = scribe;
    const shares = relaxation.shares(status);
    const slack = status === 'infeasible' ? relaxation.simplex.infeasibility : relaxation.value - cell.upper[OBJECTIVE];
    const mark = cell.trail.length;
    for (const loss of [4 * slack, slack / 4, 0]) {
      const sum = scribe.sumOf(MOVE.bound, shares, Math.max(0, loss));
      scribe.try(sum);
      if (cell.isEmpty) {
        scribe.write(sum);
        return true;
      }
      cell.undo(mark);
    }
    return false;
  }

  /** Rounded weights prove nothing where a column is unbounded. */
  get isBounded(): boolean {
    const { lower, upper } = this.scribe.cell;
    return upper.every((end, column) => column === OBJECTIVE || end - lower[column] < Infinity);
  }

  private holdsPoint(): boolean {
    const { lower, upper } = this.scribe.cell;
    return this.relaxation.x.every(
      (value, j) => j === OBJECTIVE || (value > lower[j] - 1e-9 && value < upper[j] + 1e-9),
    );
  }

  private hasReduced(since: number): boolean {
    const { trail, lower, upper } = this.scribe.cell;
    for (let at = since; at < trail.length; at += 3) {
      const column = trail[at];
      if (this.lifting.monomials[column - FIRST_MONOMIAL]?.length !== 1) continue;
      if (upper[column] - lower[column] < (1 - WORTHWHILE_REDUCTION) * (trail[at + 2] - trail[at + 1])) return true;
    }
    return false;
  }

  /** Reliability branching: the cases of a candidate are solved until its pseudo-costs can be trusted. */
  private choose(candidates: readonly Candidate[], value: number, basis: readonly Cut[]): Candidate | undefined {
    const { pseudoCosts } = this;
    const { simplex } = this.relaxation;
    const gap = this.scribe.cell.upper[OBJECTIVE] - value;
    const floor = 1e-6 * Math.min(gap, this.relaxation.scale);
    const scoreOf = (down: number, up: number): number =>
      (Math.max(down, 0) + floor + 1e-3 * up) * (Math.max(up, 0) + floor + 1e-3 * down);
    const ranked = candidates
      .map((candidate) => ({
        candidate,
        score: scoreOf(pseudoCosts.predict(candidate, 0), pseudoCosts.predict(candidate, 1)),
      }))
      .sort((a, b) => b.score - a.score);
    if (ranked.length < 2) return ranked[0]?.candidate;
    let [best, bestScore, idle] = [ranked[0].candidate, -1, 0];
    for (const { candidate, score: predicted } of ranked.slice(0, STRONG.candidates)) {
      let score = predicted;
      const mayTry = this.strongPivots < STRONG.freePivots + STRONG.share * simplex.pivots;
      if (mayTry && !pseudoCosts.isReliable(candidate) && simplex.mayContinue()) {
        const began = simplex.pivots;
        const [down, up] = ([0, 1] as const).map((side) => {
          const gain = Math.min(
            this.valueOfCase(candidate, side, basis) - value,
            gap < Infinity ? gap : 1e3 * this.relaxation.scale,
          );
          pseudoCosts.observe(candidate, side, gain);
          return gain;
        });
        this.strongPivots += simplex.pivots - began + 10;
        if (Math.max(down, up) >= gap && candidate.key > 0) return candidate;
        score = scoreOf(down, up) + 1e-6 * predicted;
      }
      if (score > bestScore) [best, bestScore, idle] = [candidate, score, 0];
      else if (++idle >= STRONG.patience) break;
    }
    return best;
  }

  private valueOfCase({ move }: Candidate, side: 0 | 1, basis: readonly Cut[]): number {
    const { scribe, relaxation } = this;
    const [mark, written] = [scribe.cell.trail.length, scribe.moves.length];
    enterCase(scribe.cell, move, 0, side);
    this.propagator.propagate(mark);
    const status = scribe.cell.isEmpty ? 'infeasible' : relaxation.solve(basis, this.mostPivots / 10);
    scribe.cell.undo(mark);
    scribe.moves.length = written;
    return status === 'infeasible' ? Infinity : relaxation.value;
  }
}
