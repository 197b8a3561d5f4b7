import * as v from 'valibot';
import type { FactId } from '../../problem/fact.js';
import { number, whole } from '../format/fields.js';
import { demand } from '../rejection.js';
import { atMost } from './claims.js';
import type { Rule } from './rule.js';

/** Assumes value - objective >= 0. The proof then bounds the optimum by no more than `value`. */
export interface CutoffStep {
  readonly rule: 'cutoff';
  readonly id: FactId;
  readonly value: number;
}

const schema = v.strictObject({ rule: v.literal('cutoff'), id: whole, value: number });

export const cutoff: Rule<CutoffStep, v.InferOutput<typeof schema>> = {
  check: ({ value }) => demand(Number.isFinite(value), 'the cut-off is not finite'),
  claimedPolynomial: ({ value }, premises) => atMost('objective', value, premises),
  claimedBound: () => -Infinity,
  citedSteps: () => [],
  assumedCutoff: ({ value }) => value,

  schema: () => schema,
  encode: ({ rule, id, value }) => ({ rule, id, value }),
  decode: (stored) => stored,
};
