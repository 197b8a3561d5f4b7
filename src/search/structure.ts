import { symbolOf, variableOf } from '../algebra/monomial.js';
import { monomialTerms, variablesOf, type ComplexValue, type Terms } from '../algebra/terms.js';
import { premiseOf } from '../problem/fact.js';
import type { Model } from '../problem/model.js';
import { pairMonomial } from '../relaxation/blocks/basis.js';
import type { Fact } from '../relaxation/facts.js';
import { expectation } from '../relaxation/pseudo-moments.js';
import { factorDisc, type FactoredDisc } from './cuts/quotient.js';
import type { FirstBound } from './first-bound.js';
import type { EvaluatedPoint } from './incumbent.js';
import { createPair, noteEdge, pairKey, quotientAt, variablesOfPair, type Pair } from './pairs.js';

/** A row that does not bind at the best point may bind in the relaxation, so it has this share of the mean price. */
const LEAST_PRICE_SHARE = 0.01;

/** The places in the first relaxation where its moments can differ from those of a point. */
export class Structure {
  readonly facts: readonly Fact[];
  /** The groups of constraints that those facts come from. */
  readonly groups: ReadonlySet<string>;
  readonly cliques: readonly (readonly number[])[];
  /** The variables of the cliques. */
  readonly variables: readonly number[];
  /** The binary and integer variables that the relaxation has. */
  readonly discrete: readonly number[];
  /** Whether every complex variable has a free phase, so that the two hierarchies agree at order 1. */
  readonly hasOnlyFreePhases: boolean;
  readonly pairs = new Map<string, Pair>();
  /** Squares and products of real variables. */
  readonly products: (readonly [number, number])[] = [];
  readonly discs: readonly FactoredDisc[];

  /** A pair's ratio is the one in `quotients`, or else that at the best point, or else that of the moments. */
  constructor(
    model: Model,
    { attempt, groups }: FirstBound,
    best: EvaluatedPoint | undefined,
    quotients?: ReadonlyMap<string, ComplexValue>,
  ) {
    const { relaxation, solution } = attempt;
    this.groups = groups;
    this.facts = relaxation.plan.request.facts;
    this.cliques = relaxation.plan.cliques.map(({ variables }) => variables);
    this.variables = [...new Set(this.cliques.flat())];
    this.discrete = model.kinds.flatMap((kind, variable) =>
      (kind === 'binary' || kind === 'integer') && relaxation.table.find([symbolOf(variable)]) ? [variable] : [],
    );
    this.discs = this.facts.flatMap((fact) => factorDisc(fact, model));
    const isComplex = (variable: number): boolean => model.kinds[variable] === 'complex';
    const turning = new Set(relaxation.plan.symmetry.freePhases().flat());
    this.hasOnlyFreePhases = this.variables.filter(isComplex).every((variable) => turning.has(variable));

    for (const monomial of relaxation.table.monomials) {
      const [i, j] = monomial.map(variableOf);
      if (monomial.length === 2 && !isComplex(i) && !isComplex(j)) this.products.push([i, j]);
      if (variablesOfPair(monomial, isComplex) === undefined) continue;
      const [product, square] = [pairMonomial(i, j), pairMonomial(j, j)].map((m) =>
        expectation(relaxation, solution.x, monomialTerms(m)),
      );
      const quotient =
        quotients?.get(pairKey(i, j)) ??
        (best
          ? quotientAt(best.point, i, j)
          : product && square && { re: product.re / square.re, im: product.im / square.re });
      if (quotient && Number.isFinite(quotient.re + quotient.im))
        this.pairs.set(pairKey(i, j), createPair(i, j, quotient));
    }

    const priceOf = pricesOf(best?.multipliers);
    const weigh = (terms: Terms, price: number): void => {
      for (const { monomial, re, im } of terms) {
        const variables = variablesOfPair(monomial, isComplex);
        const pair = variables && this.pairs.get(pairKey(...variables));
        if (pair !== undefined) pair.weight = Math.max(pair.weight, price * Math.hypot(re, im));
      }
    };
    weigh(model.objective, 1);
    for (const fact of this.facts) {
      weigh(fact.body, priceOf(fact));
      const [i, j, third] = fact.kind === 'nonnegative' ? variablesOf(fact.body) : [];
      const pair = third === undefined ? this.pairs.get(pairKey(i, j)) : undefined;
      if (pair !== undefined) noteEdge(pair, fact);
    }
  }

  /** The pairs within an ascending list of variables. */
  pairsAmong(variables: readonly number[]): Pair[] {
    return variables.flatMap((j, at) => variables.slice(0, at).flatMap((i) => this.pairs.get(pairKey(i, j)) ?? []));
  }
}

/** What an error of 1 in a constraint is worth to the objective. Without multipliers, all count the same. */
function pricesOf(multipliers: Float64Array = new Float64Array()): (fact: Fact) => number {
  const mean = multipliers.reduce((sum, value) => sum + Math.abs(value), 0) / multipliers.length;
  if (!(mean > 0 && mean < Infinity)) return () => 1;
  return ({ id }) => Math.max(LEAST_PRICE_SHARE * mean, Math.abs(multipliers[premiseOf(id).row] ?? 0));
}
