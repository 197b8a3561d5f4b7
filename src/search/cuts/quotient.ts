import { variableOf } from '../../algebra/monomial.js';
import { squaredModulusTerms, type Terms } from '../../algebra/terms.js';
import { premiseId, premiseOf } from '../../problem/fact.js';
import type { Model } from '../../problem/model.js';
import type { DiscFact, Fact } from '../../relaxation/facts.js';
import { sizeOf, type ProvedRanges } from '../ranges.js';
import { identityCut, linearSum, productOf, timesSquare, type Cut, type Separator } from './cut.js';

/** The cut is taken once |q|^2 reaches the rest of its limit. */
const MARGIN_SHARE = 0.4;

/** A modulus bound |z conj(q)| <= S, with q linear: for a power line, z is a voltage and q a current. */
export interface FactoredDisc {
  readonly disc: DiscFact;
  readonly variable: number;
  readonly quotient: Terms;
  /** |q|^2. */
  readonly square: Terms;
}

export function factorDisc(disc: Fact, { kinds }: Model): FactoredDisc[] {
  if (disc.kind !== 'disc' || disc.body.length === 0 || disc.body.some(({ monomial }) => monomial.length !== 2))
    return [];
  const isCommon = (symbol: number): boolean =>
    kinds[variableOf(symbol)] === 'complex' && disc.body.every(({ monomial }) => monomial.includes(symbol));
  const common = disc.body[0].monomial.find(isCommon);
  if (common === undefined) return [];
  const quotient = disc.body.map((term) => ({
    ...term,
    monomial: term.monomial.toSpliced(term.monomial.indexOf(common), 1),
  }));
  return [{ disc, variable: variableOf(common), quotient, square: squaredModulusTerms(quotient, kinds) }];
}

export const quotientSeparator: Separator = {
  propose: ({ structure, ranges, model }, changes) =>
    structure.discs.flatMap((disc) => (changes.touchVariable(disc.variable) ? quotientCuts(disc, ranges, model) : [])),
};

/**
 * With a <= w <= b for w = |z|^2:
 * S^2 (a + b - w) - ab |q|^2 = (a + b - w)(S^2 - w |q|^2) + |q|^2 (w - a)(b - w) >= 0.
 */
function quotientCuts({ disc, variable, quotient, square }: FactoredDisc, ranges: ProvedRanges, model: Model): Cut[] {
  const size = sizeOf(model, variable);
  const interval = ranges.range(size);
  if (interval === undefined || interval.lower.value <= 0) return [];
  const { lower, upper } = interval;
  const [a, b, limit] = [lower.value, upper.value, disc.radius ** 2];
  const body = linearSum(limit * (a + b), [-limit, size.terms], [-a * b, square]);
  const squared = premiseId(premiseOf(disc.id).row, 'upper');
  const cut = identityCut(`quotient ${disc.id}`, body, MARGIN_SHARE * limit * a, () => ({
    weights: { facts: [squared], values: [a] },
    squares: [productOf([upper.fact.id, squared]), timesSquare([lower.fact.id, upper.fact.id], quotient)],
  }));
  return [cut];
}
