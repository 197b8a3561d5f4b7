import * as v from 'valibot';
import { variableOf } from '../../algebra/monomial.js';
import type { Terms } from '../../algebra/terms.js';
import type { FactId } from '../../problem/fact.js';
import { decodeTerms, encodeTerms, number, terms, whole } from '../format/fields.js';
import { demand } from '../rejection.js';
import { atLeast } from './claims.js';
import { withProvedBound } from './identity.js';
import { isStep, type Rule } from './rule.js';

/** Proves target - bound >= 0 for a target whose values are whole, from a fact that keeps it above bound - 1. */
export interface RoundingStep {
  readonly rule: 'rounding';
  readonly id: FactId;
  readonly target: Terms;
  readonly bound: number;
  readonly fact: FactId;
  readonly weight: number;
}

const schema = v.strictObject({
  rule: v.literal('rounding'),
  id: whole,
  target: terms,
  bound: number,
  fact: whole,
  weight: number,
});

export const rounding: Rule<RoundingStep, v.InferOutput<typeof schema>> = {
  check({ id, target, bound, fact, weight }, knowledge) {
    const { kinds } = knowledge.premises.model;
    const isWhole = (symbol: number): boolean => ['binary', 'integer'].includes(kinds[variableOf(symbol)]);
    const hasWholeValues = target.every(({ monomial, re }) => Number.isInteger(re) && monomial.every(isWhole));
    demand(hasWholeValues, 'its target may take a value that is not whole');
    demand(Number.isSafeInteger(bound), 'its bound is not a whole number');
    const weights = { facts: [fact], values: [weight] };
    const identity = { id, target, within: [], centres: [], weights, squares: [], multiples: [] };
    const proved = withProvedBound({ rule: 'identity', ...identity }, knowledge)?.bound ?? -Infinity;
    demand(proved > bound - 1, `it claims ${bound}, but its fact proves only ${proved}`);
  },
  claimedPolynomial: ({ target, bound }, premises) => atLeast(target, bound, premises),
  claimedBound: () => -Infinity,
  citedSteps: ({ fact }) => [fact].filter(isStep),

  schema: () => schema,
  encode: (step, numbering) => ({
    ...step,
    target: encodeTerms(step.target, numbering),
    fact: numbering.fact(step.fact),
  }),
  decode: (step, numbering) => ({
    ...step,
    target: decodeTerms(step.target, numbering),
    fact: numbering.fact(step.fact),
  }),
};
