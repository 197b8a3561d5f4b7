import { gapUnit } from '../../problem/gap.js';
import type { Box } from '../../problem/model.js';
import { GapTarget } from '../../search/gap-target.js';
import type { Incumbent } from '../../search/incumbent.js';
import type { Run } from '../../search/run.js';
import type { Verdict } from '../result.js';

/** Whatever the gap asked for, a point that is better by less than this share is the same one, solved again. */
const SAME_VALUE = 2e-6;

/** The least share of the judged point's allowance that the search is left, however good a point it has found. */
const LEAST_SHARE = 0.01;

/** The verdict on a point, as the target of a search: it is met as soon as the verdict is known. */
export class VerdictTarget extends GapTarget {
  private readonly own: GapTarget;

  /** `judged` holds the feasible point beside the user's, if there is one. */
  constructor(
    private readonly state: Run,
    private readonly judged: Incumbent,
    private readonly isInfeasible: boolean,
    box: Box,
    share: number | undefined,
  ) {
    super(state, box, share);
    this.own = new GapTarget(
      { model: state.model, natural: state.natural, bound: state.bound, incumbent: judged },
      box,
      share,
    );
  }

  get verdict(): Verdict {
    const { bound, verified } = this.state.bound.claim;
    if (this.isInfeasible || (verified && bound === Infinity)) return 'infeasible';
    const { value } = this.judged;
    if (value === Infinity || (verified && value < bound && !this.judged.isProved)) return 'undecided';
    if (verified && this.own.isMet) return 'optimal';
    const saving = value - this.state.incumbent.value;
    return saving > Math.max(this.own.allowance, SAME_VALUE * gapUnit(value)) ? 'suboptimal' : 'undecided';
  }

  /** Without a feasible point to judge, no better bound would decide. */
  override get isMet(): boolean {
    return this.verdict !== 'undecided' || (this.judged.value === Infinity && this.state.incumbent.value < Infinity);
  }

  override get allowance(): number {
    if (this.judged.value === Infinity) return super.allowance;
    const { allowance } = this.own;
    return Math.max(allowance - Math.max(0, this.judged.value - this.state.incumbent.value), LEAST_SHARE * allowance);
  }
}
