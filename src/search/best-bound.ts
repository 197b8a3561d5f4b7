import { gapUnit } from '../problem/gap.js';
import { noBound, type ClaimedBound } from '../prover/relaxation-bound.js';
import type { Incumbent } from './incumbent.js';

/** A point this far below a numerical bound shows that the bound is wrong. */
const CONTRADICTION = 1e-5;

export const WITHDRAWN = noBound(
  'The numerical bound is withdrawn: the local solver found a feasible point that contradicts it.',
);

/** Whether a feasible point shows a numerical bound, or a numerical verdict of infeasibility, to be false. */
export const contradicts = (objective: number, bound: number): boolean =>
  objective < Infinity && objective < bound - CONTRADICTION * gapUnit(objective);

/** A checker, or something that reads its bound from checkers. */
export interface Proof {
  readonly bound: number;
}

/** The one owner of a run's bound. It reads proved bounds from their proofs, and keeps no copy of them. */
export class BestBound {
  private readonly proofs = new Set<Proof>();
  private numerical = noBound();
  private ceiling = Infinity;

  constructor(private readonly incumbent: Incumbent) {}

  /** A numerical bound is shown only where there is no proved one, and no point contradicts it. */
  get claim(): ClaimedBound {
    const proved = Math.max(...Array.from(this.proofs, ({ bound }) => bound));
    const best = proved > -Infinity ? { bound: proved, verified: true, notes: [] } : this.numerical;
    if (!best.verified && contradicts(this.incumbent.value, best.bound)) return WITHDRAWN;
    return { ...best, bound: Math.min(best.bound, this.ceiling, best.verified ? Infinity : this.incumbent.value) };
  }

  get value(): number {
    return this.claim.bound;
  }

  follow(proof: Proof): void {
    this.proofs.add(proof);
  }

  unfollow(proof: Proof): void {
    this.proofs.delete(proof);
  }

  /** A growing tree only forecasts its bound. The result has that of the proof which it hands out. */
  followOnly(proof: Proof): void {
    this.proofs.clear();
    this.follow(proof);
  }

  /** Keeps the best claim that has no proof. */
  weigh(claim: ClaimedBound): void {
    if (!claim.verified && claim.bound >= this.numerical.bound) this.numerical = claim;
  }

  /** Claims no more than this, whatever is proved. */
  capAt(value: number): void {
    this.ceiling = value;
  }
}
