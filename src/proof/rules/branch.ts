import * as v from 'valibot';
import { variableOf, type Kinds } from '../../algebra/monomial.js';
import type { Terms } from '../../algebra/terms.js';
import type { FactId } from '../../problem/fact.js';
import type { RealPolynomial } from '../arithmetic/exact-polynomial.js';
import {
  bound,
  decodeBound,
  decodeTerms,
  encodeBound,
  encodeTerms,
  number,
  terms,
  whole,
  type StoredBound,
  type StoredTerms,
} from '../format/fields.js';
import type { Premises } from '../premises.js';
import { demand } from '../rejection.js';
import { atLeast, atMost, boundedBelow, settleClaim } from './claims.js';
import type { Rule } from './rule.js';
import type { Step, StoredStep } from './table.js';

/**
 * Proves objective - bound >= 0 by cases: Re(split) <= below, and Re(split) >= above. They cover every point if
 * above <= below, or if the split is one binary or integer variable and no whole number lies strictly between them.
 */
export interface BranchStep {
  readonly rule: 'branch';
  readonly id: FactId;
  readonly split: Terms;
  readonly below: number;
  readonly above: number;
  readonly cases: readonly [below: Case, above: Case];
  readonly bound: number;
}

/** Steps that may cite the case's assumption by its `id`. Nothing proved here is known outside. */
export interface Case {
  readonly id: FactId;
  readonly steps: readonly Step[];
}

export type Split = Pick<BranchStep, 'split' | 'below' | 'above'>;

export interface StoredBranch {
  rule: 'branch';
  id: number;
  split: StoredTerms;
  below: number;
  above: number;
  bound: StoredBound;
  cases: [StoredCase, StoredCase];
}

export interface StoredCase {
  id: number;
  steps: StoredStep[];
}

export const branch: Rule<BranchStep, StoredBranch> = {
  check(step, knowledge) {
    checkCover(step, knowledge.premises.model.kinds);
    const bounds = ([0, 1] as const).map((side) => {
      const { id, steps } = step.cases[side];
      const proved = knowledge.boundOfCase(step, side, id, steps);
      return settleClaim(step.bound, proved, side === 0 ? 'its first case' : 'its second case', knowledge.lowering);
    });
    return { ...step, bound: Math.min(...bounds) };
  },
  claimedPolynomial: (step, premises) => boundedBelow('objective', step.bound, premises),
  claimedBound: (step) => step.bound,
  // The bounds of its cases allow for the cut-offs that they cite.
  citedSteps: () => [],

  schema(steps) {
    const side = v.strictObject({ id: whole, steps });
    const cases = v.strictTuple([side, side]);
    return v.strictObject({
      rule: v.literal('branch'),
      id: whole,
      split: terms,
      below: number,
      above: number,
      bound,
      cases,
    });
  },
  encode(step, numbering, inner) {
    const { rule, id, below, above } = step;
    const split = encodeTerms(step.split, numbering);
    const [first, second] = step.cases.map(({ id, steps }) => ({ id, steps: inner.encode(steps, numbering) }));
    return { rule, id, split, below, above, bound: encodeBound(step.bound), cases: [first, second] };
  },
  decode(stored, numbering, inner) {
    const [first, second] = stored.cases.map(({ id, steps }) => ({ id, steps: inner.decode(steps, numbering) }));
    const split = decodeTerms(stored.split, numbering);
    return { ...stored, split, bound: decodeBound(stored.bound), cases: [first, second] };
  },
};

/** The polynomial that one case assumes is not negative. */
export const assumptionOf = ({ split, below, above }: Split, side: 0 | 1, premises: Premises): RealPolynomial =>
  side === 0 ? atMost(split, below, premises) : atLeast(split, above, premises);

/** Equal for splits that are written alike. */
export const keyOfSplit = ({ split, below, above }: Split): string =>
  [below, above, ...split.map(({ monomial, re, im }) => `${re} ${im} ${monomial.join(' ')}`)].join();

export function checkCover(split: Split, kinds: Kinds): void {
  demand(split.above <= split.below || skipsNoWholeNumber(split, kinds), 'its cases do not cover every point');
}

function skipsNoWholeNumber({ split, below, above }: Split, kinds: Kinds): boolean {
  if (split.length !== 1) return false;
  const [{ monomial, re }] = split;
  const kind = monomial.length === 1 && re === 1 ? kinds[variableOf(monomial[0])] : undefined;
  const last = Math.floor(below);
  return (kind === 'binary' || kind === 'integer') && Number.isSafeInteger(last) && above <= last + 1;
}
