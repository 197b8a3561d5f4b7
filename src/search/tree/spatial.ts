import { DIRECTIONS, sizeOf } from '../ranges.js';
import { CandidateRanking } from '../tightening/candidates.js';
import type { BranchingRule } from './branching-rule.js';

/** A quantity is split at its mean, but no nearer than this share of its range to either end. */
const LEAST_SHARE = 0.2;

/** Splits the modulus, angle or real variable that bound tightening would take first. */
export const spatial: BranchingRule = {
  choose(node) {
    for (const { quantity } of new CandidateRanking(node).choose(node.mean, Infinity)) {
      const value = node.mean(quantity.terms)?.re ?? NaN;
      const [lower, upper] = DIRECTIONS.map(
        (direction) => node.ranges.get(quantity, direction)?.value ?? -direction * Infinity,
      );
      const margin = upper - lower < Infinity ? LEAST_SHARE * (upper - lower) : 0;
      const at = Math.min(upper - margin, Math.max(lower + margin, value));
      if (!(lower < at && at < upper)) continue;
      const isWhole = node.structure.discrete.some((variable) => sizeOf(node.model, variable).key === quantity.key);
      return isWhole
        ? { quantity, below: Math.floor(at), above: Math.floor(at) + 1 }
        : { quantity, below: at, above: at };
    }
    return undefined;
  },
};
