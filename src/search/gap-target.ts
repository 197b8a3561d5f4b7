import type { Point } from '../algebra/terms.js';
import { DEFAULT_GAP } from '../problem/gap.js';
import type { Box } from '../problem/model.js';
import { inUnit, modelPoint, statedPoint } from '../problem/units/stated.js';
import { Checker } from '../proof/checker.js';
import type { Run } from './run.js';
import { measureOfTerms } from './term-size.js';

/** Around 0 a gap is closed at this share of the objective's terms, or at the gap asked for if that is less. */
const SHARE_OF_TERMS = 1e-6;

/** The goal lies a little inside the gap asked for, so that rounding cannot leave the gap open. */
const GOAL_SHARE = 0.98;

/** When a run's gap counts as closed. No part of the rule depends on the units of the objective or of a variable. */
export class GapTarget {
  private measure: ((point: Point) => number) | undefined;

  constructor(
    private readonly run: Pick<Run, 'incumbent' | 'bound' | 'model' | 'natural'>,
    private readonly box: Box,
    private readonly share = DEFAULT_GAP,
  ) {}

  get isMet(): boolean {
    const gap = this.run.incumbent.value - this.run.bound.value;
    return Number.isFinite(gap) && gap <= this.allowance;
  }

  /** The widest gap that is closed: small beside the objective's value, or where that may be 0, tiny beside its terms. */
  get allowance(): number {
    const { incumbent, bound } = this.run;
    const { value, point } = incumbent;
    if (point === undefined) return 0;
    if (this.share === Infinity) return Infinity;
    const relative = this.share * Math.abs(value);
    if (value < 0 || bound.value > 0) return relative;
    const absolute = Math.min(this.share, SHARE_OF_TERMS) * this.sizeAt(point);
    return GOAL_SHARE * absolute >= value ? Math.max(relative, absolute) : relative;
  }

  /** The bound that would close the gap. A cut-off is made of it, so it never overflows downward. */
  get goal(): number {
    return Math.max(-Number.MAX_VALUE, this.run.incumbent.value - GOAL_SHARE * this.allowance);
  }

  /** It is measured in the run's own units, so that an earlier certificate cannot choose what counts as small. */
  private sizeAt(point: Point): number {
    const { model, natural } = this.run;
    this.measure ??= measureOfTerms(natural, model === natural ? this.box : new Checker(natural).box);
    if (model === natural) return this.measure(point);
    const size = this.measure(modelPoint(natural, statedPoint(model, point)));
    return inUnit(size, natural, model.units?.objective ?? 1, 'lower');
  }
}
