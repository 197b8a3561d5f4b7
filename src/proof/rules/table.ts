import type { FactId } from '../../problem/fact.js';
import { demand } from '../rejection.js';
import { branch } from './branch.js';
import { cutoff } from './cutoff.js';
import { existence } from './existence.js';
import { identity } from './identity.js';
import { rounding } from './rounding.js';
import type { Rule } from './rule.js';
import { sector } from './sector.js';
import { tree } from './tree.js';

/** Each under the name that its steps give as their `rule`. */
export const RULES = { cutoff, identity, rounding, sector, branch, tree, existence };

type AnyRule = (typeof RULES)[keyof typeof RULES];

/** A step proves one inequality, which later steps cite by the step's `id`. Ids are distinct and not negative. */
export type Step = ReturnType<AnyRule['decode']>;
export type StoredStep = ReturnType<AnyRule['encode']>;

export function ruleOf({ rule }: Step | StoredStep): Rule<Step, StoredStep> {
  demand(Object.hasOwn(RULES, rule), 'its rule is unknown');
  return RULES[rule];
}

/** The least cut-off that a step rests on, and the bound that it proves with none assumed. */
export function reachOf(step: Step, cutoffOf: (id: FactId) => number): { cutoff: number; bound: number } {
  const rule = ruleOf(step);
  const assumed = rule.assumedCutoff?.(step) ?? Infinity;
  const least = rule.citedSteps(step).reduce((least, id) => Math.min(least, cutoffOf(id)), assumed);
  // A point either obeys the cut-off, and then the claim, or has an objective above the cut-off.
  return { cutoff: least, bound: Math.min(rule.claimedBound(step), least) };
}
