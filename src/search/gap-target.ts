import { symbolOf, variableOf } from '../algebra/monomial.js';
import type { Point, Terms } from '../algebra/terms.js';
import { DEFAULT_GAP } from '../problem/gap.js';
import type { Box } from '../problem/model.js';
import { inUnit, modelPoint, statedPoint } from '../problem/units/stated.js';
import { Checker } from '../proof/checker.js';
import type { Run } from './run.js';

/** Around 0 a gap is closed at this share of the objective's terms, or at the gap asked for if that is less. */
const SHARE_OF_TERMS = 1e-6;

/** The goal lies a little inside the gap asked for, so that rounding cannot leave the gap open. */
const GOAL_SHARE = 0.98;

/** When a run's gap counts as closed. No part of the rule depends on the units of the objective or of a variable. */
export class GapTarget {
  private naturalBox: Box | undefined;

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

  /** The bound that would close the gap. */
  get goal(): number {
    return this.run.incumbent.value - GOAL_SHARE * this.allowance;
  }

  /** It is measured in the run's own units, so that an earlier certificate cannot choose what counts as small. */
  private sizeAt(point: Point): number {
    const { model, natural } = this.run;
    if (model === natural) return sizeOfTerms(model.objective, point, this.box);
    this.naturalBox ??= new Checker(natural).box;
    const size = sizeOfTerms(natural.objective, modelPoint(natural, statedPoint(model, point)), this.naturalBox);
    return inUnit(size, natural, model.units?.objective ?? 1, 'lower');
  }
}

/** The sum of the terms' sizes at the point. A variable near 0 counts with the least size that is natural to it. */
function sizeOfTerms(objective: Terms, point: Point, { lower, upper }: Box): number {
  const balances = balancingSizes(objective);
  const sizeOf = (variable: number): number => {
    const natural = Math.min(1, Math.max(-lower[variable], upper[variable]), balances.get(variable) ?? Infinity);
    return Math.max(natural, Math.hypot(point[symbolOf(variable)], point[symbolOf(variable) + 1]));
  };
  return objective.reduce(
    (sum, { monomial, re, im }) =>
      monomial.length === 0
        ? sum
        : sum + monomial.reduce((size, s) => size * sizeOf(variableOf(s)), Math.hypot(re, im)),
    0,
  );
}

/** The least size at which two powers of a variable are equally large: a well can be that narrow, however wide the box. */
function balancingSizes(objective: Terms): Map<number, number> {
  const powers = new Map<number, { degree: number; size: number }[]>();
  const balances = new Map<number, number>();
  for (const { monomial, re, im } of objective) {
    const variable = variableOf(monomial[0]);
    if (monomial.length === 0 || monomial.some((symbol) => variableOf(symbol) !== variable)) continue;
    const [degree, size, others] = [monomial.length, Math.hypot(re, im), powers.get(variable) ?? []];
    for (const other of others.filter((power) => power.degree !== degree)) {
      const balance = (size / other.size) ** (1 / (other.degree - degree));
      balances.set(variable, Math.min(balance, balances.get(variable) ?? Infinity));
    }
    powers.set(variable, [...others, { degree, size }]);
  }
  return balances;
}
