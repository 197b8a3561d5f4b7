import type { FactId } from '../../problem/fact.js';
import { isContinuous } from '../../problem/model.js';
import type { Ledger, Split } from '../../prover/ledger.js';
import { sizeOf } from '../ranges.js';
import type { WarmStart } from './relaxation.js';

const DEEPEST = 100;

/** A variable is split at its mean, but no further from its middle than this share of its radius. */
const FURTHEST_SPLIT = 0.6;

/** A part of the box, with the ledger of what is proved there. */
export interface Case {
  readonly ledger: Ledger;
  /** The facts that narrow the box to it. */
  readonly within: readonly FactId[];
  /** The fact of each limit, by its side. */
  readonly limits: readonly FactId[];
  readonly depth: number;
  /** The solution of its relaxation. */
  start?: WarmStart;
  branch?: { readonly split: Split; readonly cases: readonly Case[] };
}

/** Splits the variable whose products, weighed by the rows that hold them, are furthest from those of a point. */
export function splitCase(outer: Case): Case[] {
  const { lifting, moments } = outer.start!;
  const { model } = outer.ledger;
  const scores = defectsOf(outer.start!);
  const at = scores.indexOf(Math.max(...scores));
  if (at < 0 || outer.depth >= DEEPEST) return [];
  const variable = lifting.free[at];
  const mean = Math.max(-FURTHEST_SPLIT, Math.min(FURTHEST_SPLIT, moments[at + 1] - lifting.offset(variable)));
  const value = lifting.middle(variable) + lifting.radius(variable) * mean;
  const [below, above] = isContinuous(model.kinds[variable])
    ? [value, value]
    : [Math.floor(value), Math.floor(value) + 1];
  const split = { split: sizeOf(model, variable).terms, below, above };
  const lowerSide = 2 * lifting.problem.variables.indexOf(variable);
  const cases = ([0, 1] as const).map((side): Case => {
    const { ledger, id } = outer.ledger.enterCase(split, side);
    const limits = outer.limits.with(lowerSide + 1 - side, id);
    return { ledger, within: [...outer.within, id], limits, depth: outer.depth + 1 };
  });
  outer.branch = { split, cases };
  return cases;
}

/** Enters a tree into the proof. */
export function joinCases({ ledger, branch }: Case): void {
  if (branch === undefined) return;
  branch.cases.forEach(joinCases);
  ledger.joinCases(branch.split, branch.cases);
}

function defectsOf({ lifting, moments, weights }: WarmStart): number[] {
  const { size, problem } = lifting;
  const variances = lifting.free.map((_, at) => Math.max(0, moments[(at + 1) * (size + 1)] - moments[at + 1] ** 2));
  const deviations = [0, ...variances.map(Math.sqrt)];
  const defects = new Float64Array(size);
  const parts = [{ body: problem.objective, weight: 1 }];
  for (const fact of problem.curved) parts.push({ body: fact.body, weight: weights.get(fact) ?? 0 });
  for (const { body, weight } of parts) {
    for (const [position, value] of lifting.entries(body)) {
      const [i, j] = [Math.floor(position / size), position % size];
      const defect = Math.abs(weight * value) * deviations[i] * deviations[j];
      defects[i] += defect;
      defects[j] += defect;
    }
  }
  // A binary that is in no product must still become whole.
  const usual = defects.reduce((sum, defect) => sum + defect) / size + Number.MIN_VALUE;
  return variances.map((variance, at) => deviations[at + 1] * defects[at + 1] + variance * usual);
}
