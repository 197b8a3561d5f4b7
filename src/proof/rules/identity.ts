import * as v from 'valibot';
import type { Combination, FactId } from '../../problem/fact.js';
import { bestCeiling } from '../arithmetic/absorption.js';
import { Centring } from '../arithmetic/centring.js';
import { grossSize } from '../arithmetic/enclosure.js';
import { addDown } from '../arithmetic/interval.js';
import {
  bound,
  decodeBound,
  decodeTerms,
  encodeBound,
  encodeTerms,
  number,
  numbers,
  renumbered,
  terms,
  whole,
  wholes,
  type Numbering,
} from '../format/fields.js';
import { boundedBelow, realPartOf, settleClaim, type Target } from './claims.js';
import { expandShortfall } from './expansion.js';
import { levelledShortfall } from './levelling.js';
import { splitOffRounded } from './rounded-expansion.js';
import { isStep, type Knowledge, type Rule } from './rule.js';

/**
 * Proves Re(target) - bound >= 0: the target less the combination leaves a remainder, whose least value over the
 * variables' box is at least `bound`. An empty target with a positive bound is a contradiction.
 */
export interface IdentityStep extends Combination {
  readonly rule: 'identity';
  readonly id: FactId;
  readonly target: Target;
  readonly bound: number;
  /** Facts that narrow the box, beyond what the problem's rows imply. */
  readonly within: readonly FactId[];
}

const schema = v.strictObject({
  rule: v.literal('identity'),
  id: whole,
  target: v.union([v.literal('objective'), terms], 'expected "objective" or a list of terms'),
  bound,
  within: wholes,
  centres: v.array(v.strictTuple([whole, number])),
  weights: v.strictObject({ facts: wholes, values: numbers }),
  squares: v.array(
    v.strictObject({
      facts: wholes,
      disc: v.optional(v.strictObject({ fact: whole, split: whole })),
      matrix: v.optional(v.strictObject({ fact: whole, sizes: wholes })),
      basis: v.array(wholes),
      factor: numbers,
    }),
  ),
  multiples: v.array(v.strictObject({ fact: whole, multiplier: terms })),
});

type StoredIdentity = v.InferOutput<typeof schema>;

export const identity: Rule<IdentityStep, StoredIdentity> = {
  check(step, knowledge) {
    const { least } = leastRemainder(step, knowledge);
    const share = knowledge.leeway[step.target === 'objective' ? 'objective' : 'fact'];
    return { ...step, bound: settleClaim(step.bound, least, 'its identity', () => share * sizeOf(step, knowledge)) };
  },
  claimedPolynomial: (step, premises) => boundedBelow(step.target, step.bound, premises),
  claimedBound(step) {
    if (step.target === 'objective') return step.bound;
    return step.bound === Infinity || (step.target.length === 0 && step.bound > 0) ? Infinity : -Infinity;
  },
  // Discs, matrices and multiples can cite only the model's rows.
  citedSteps({ weights, within, squares }) {
    const cited = weights.facts.filter(isStep).concat(within.filter(isStep));
    for (const { facts } of squares) cited.push(...facts.filter(isStep));
    return cited;
  },

  schema: () => schema,
  encode: encodeIdentity,
  decode: decodeIdentity,
};

/** A claim gives up this share of the remainder's bound, so that a checker that rounds in another order agrees. */
const ROUNDING_ALLOWANCE = 2 ** -36;

/** The step with the bound that its identity proves; undefined if it proves none. */
export function withProvedBound(
  step: Omit<IdentityStep, 'bound'>,
  knowledge: Knowledge,
  mayRound = false,
): IdentityStep | undefined {
  const { least, size } = leastRemainder(step, knowledge, mayRound);
  const proved = least === Infinity ? least : addDown(least, -ROUNDING_ALLOWANCE * size);
  return proved > -Number.MAX_VALUE ? { ...step, bound: proved } : undefined;
}

/** A lower bound on the target less the combination, over the box. With `mayRound` it may be lower, by rounding. */
export function leastRemainder(
  step: Omit<IdentityStep, 'bound'>,
  knowledge: Knowledge,
  mayRound = false,
): { least: number; size: number } {
  const centring = new Centring(step.centres, knowledge.premises.table);
  const region = knowledge.regionWithin(step.within);
  const target = realPartOf(step.target, knowledge.premises);
  const split = mayRound ? splitOffRounded(step, knowledge.premises, region.range) : undefined;
  const shortfall = expandShortfall(split?.rest ?? step, target, centring, knowledge, split?.rounded);
  if (region.isEmpty) return { least: Infinity, size: 0 };
  const plain = step.squares.filter(({ facts, disc, matrix }) => facts.length === 0 && !disc && !matrix);
  const bases = plain.map(({ basis }) => basis.map((monomial) => centring.read(monomial)));
  const ranges = centring.extend(region.range);
  let ceiling = bestCeiling(shortfall, bases, ranges);
  if (ceiling.value === Infinity) {
    const levelled = levelledShortfall(shortfall, step, { centring, ranges, knowledge });
    if (levelled !== undefined) ceiling = bestCeiling(levelled, bases, ranges);
  }
  return { least: 0 - ceiling.value, size: ceiling.size };
}

/** How large the terms are whose rounding may have moved the step's claim. */
function sizeOf({ bound, target, weights, within }: IdentityStep, knowledge: Knowledge): number {
  const { range } = knowledge.regionWithin(within);
  return weights.facts.reduce(
    (sum, id, k) => sum + Math.abs(weights.values[k]) * grossSize(knowledge.fact(id).polynomial, range),
    Math.abs(bound) + grossSize(realPartOf(target, knowledge.premises), range),
  );
}

/** The parts of an identity that have the same form in memory and in a certificate. */
function renumberShared(
  { within, weights, squares }: IdentityStep | StoredIdentity,
  numbering: Numbering,
): Pick<StoredIdentity, 'within' | 'weights' | 'squares'> {
  const { fact } = numbering;
  return {
    within: within.map(fact),
    weights: { facts: weights.facts.map(fact), values: [...weights.values] },
    squares: squares.map(({ facts, disc, matrix, basis, factor }) => ({
      facts: facts.map(fact),
      ...(disc && { disc: { fact: fact(disc.fact), split: disc.split } }),
      ...(matrix && { matrix: { fact: fact(matrix.fact), sizes: [...matrix.sizes] } }),
      basis: basis.map((monomial) => renumbered(monomial, numbering)),
      factor: Array.from(factor),
    })),
  };
}

function encodeIdentity(step: IdentityStep, numbering: Numbering): StoredIdentity {
  return {
    rule: step.rule,
    id: step.id,
    target: step.target === 'objective' ? step.target : encodeTerms(step.target, numbering),
    bound: encodeBound(step.bound),
    centres: step.centres.map(({ variable, value }) => [numbering.variable(variable), value]),
    ...renumberShared(step, numbering),
    multiples: step.multiples.map(({ fact, multiplier }) => ({
      fact: numbering.fact(fact),
      multiplier: encodeTerms(multiplier, numbering),
    })),
  };
}

function decodeIdentity(step: StoredIdentity, numbering: Numbering): IdentityStep {
  return {
    ...step,
    target: step.target === 'objective' ? step.target : decodeTerms(step.target, numbering),
    bound: decodeBound(step.bound),
    centres: step.centres.map(([place, value]) => ({ variable: numbering.variable(place), value })),
    ...renumberShared(step, numbering),
    multiples: step.multiples.map(({ fact, multiplier }) => ({
      fact: numbering.fact(fact),
      multiplier: decodeTerms(multiplier, numbering),
    })),
  };
}
