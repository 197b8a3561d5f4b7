import { conjugateSymbolOf, ONE, symbolOf } from '../algebra/monomial.js';
import {
  degreeOf,
  largestCoefficient,
  multiplyTerms,
  realPartTerms,
  scaleTerms,
  variablesOf,
  type Terms,
} from '../algebra/terms.js';
import { InteriorPointSolver } from '../conic/ipm/index.js';
import { premiseId, premiseOf, type Combination, type FactId } from '../problem/fact.js';
import type { Model } from '../problem/model.js';
import { estimateBytes } from '../relaxation/cost.js';
import { inequality, lowestOrder, type Fact } from '../relaxation/facts.js';
import { Plan } from '../relaxation/plan.js';
import { Relaxation } from '../relaxation/relaxation.js';
import type { Budget } from '../runtime/budget.js';
import type { Ledger } from './ledger.js';
import { absorbingCombination, rayWithMargin, solveWithMargin } from './margin.js';
import { isWide, opened } from './wide-ranges.js';

/** Linear facts are multiplied in pairs if there are no more than this. */
const MOST_LINEAR_FACTS = 80;

/** A ball is a side matter: its relaxation may not need more than this. */
const MOST_BYTES = 2 ** 27;

/** The ball need not be tight, so the margin is generous. */
const MARGIN = 1e-3;

/** Ids for products of facts, which are in no ledger. They are replaced by their factors before a step is made. */
const FIRST_PRODUCT_ID = 2 ** 40;

export interface BallRequest {
  readonly facts: readonly Fact[];
  readonly within: readonly FactId[];
  readonly budget: Budget;
}

/**
 * Proves that the wide variables lie in a ball, from the facts of degree 2 and the products of the linear ones. That
 * covers ellipsoids and polytopes. If these facts contradict each other, it proves that instead.
 */
export function proveBallFromQuadratics(ledger: Ledger, request: BallRequest): Promise<FactId | undefined> {
  const { kinds } = ledger.model;
  const facts = request.facts.filter(({ body }) => degreeOf(body) <= 2).map((fact) => ({ ...fact, raise: 0 }));
  const linear = facts.filter(({ kind, body }) => kind !== 'disc' && degreeOf(body) === 1).flatMap(asInequalities);
  const pairs =
    linear.length > MOST_LINEAR_FACTS ? [] : linear.flatMap((a, k) => linear.slice(0, k).map((b) => [a, b]));
  const products = pairs.map(([a, b], k) =>
    inequality(FIRST_PRODUCT_ID + k, multiplyTerms(realPartTerms(a.body, kinds), realPartTerms(b.body, kinds), kinds)),
  );
  const variables = facts.flatMap(({ body }) => variablesOf(body));
  return proveBall(ledger, { ...request, facts: [...facts, ...products] }, { variables, order: 1, pairs });
}

/** Proves the same of the variables that occur in powers, from all the facts, at the lowest order that holds them. */
export function proveBallFromAllFacts(ledger: Ledger, request: BallRequest): Promise<FactId | undefined> {
  const orderOf = ({ body }: Fact): number => lowestOrder(body, ledger.model.kinds, 'real');
  const order = request.facts.reduce((most, fact) => Math.max(most, orderOf(fact)), 1);
  const variables = request.facts.flatMap(({ body }) =>
    variablesOf(body.filter(({ monomial }) => monomial.length > 1)),
  );
  const inPowers = new Set(variables);
  const raiseOf = (fact: Fact): number =>
    variablesOf(fact.body).every((v) => inPowers.has(v)) ? order - orderOf(fact) : 0;
  const facts = request.facts.map((fact) => ({ ...fact, raise: raiseOf(fact) }));
  return proveBall(ledger, { ...request, facts }, { variables, order, pairs: [] });
}

function asInequalities(fact: Fact): Fact[] {
  if (fact.kind !== 'zero') return [fact];
  return [
    inequality(fact.id, fact.body),
    inequality(premiseId(premiseOf(fact.id).row, 'upper'), scaleTerms(fact.body, -1)),
  ];
}

async function proveBall(
  ledger: Ledger,
  { facts, within, budget }: BallRequest,
  shape: { variables: readonly number[]; order: number; pairs: readonly Fact[][] },
): Promise<FactId | undefined> {
  const box = ledger.checker.boxWithin(within);
  const objective = negatedNorm(
    ledger.model,
    [...new Set(shape.variables)].filter((variable) => isWide(box, variable)),
  );
  if (objective.length === 0 || facts.some(({ body }) => largestCoefficient(body) === Infinity)) return undefined;
  const plan = new Plan(ledger.model, { objective, facts, box: opened(box), hierarchy: 'real', floor: shape.order });
  if (estimateBytes(plan) > MOST_BYTES) return undefined;
  const relaxation = new Relaxation(plan);
  const solver = new InteriorPointSolver();
  const solution = await solveWithMargin(relaxation.program, { margin: MARGIN }, solver, { budget });
  const isEmpty = solution.status === 'infeasible';
  const dual = isEmpty ? await rayWithMargin(relaxation.program, solution, solver, budget) : solution;
  if (solution.status === 'unbounded' || ![dual.y, dual.z].every((part) => part.every(Number.isFinite)))
    return undefined;
  const target = isEmpty ? [] : objective;
  return ledger.identity(target, withFactors(absorbingCombination(relaxation, target, dual), shape.pairs), within)?.id;
}

function negatedNorm({ kinds }: Model, variables: readonly number[]): Terms {
  return variables.map((v) => ({
    monomial: [symbolOf(v), kinds[v] === 'complex' ? conjugateSymbolOf(v) : symbolOf(v)],
    re: -1,
    im: 0,
  }));
}

/** Turns each weight on a product into a square that multiplies its two facts. */
function withFactors(combination: Combination, pairs: readonly Fact[][]): Combination {
  const weights = { facts: [] as FactId[], values: [] as number[] };
  const squares = [...combination.squares];
  combination.weights.facts.forEach((id, k) => {
    const value = combination.weights.values[k];
    if (id >= FIRST_PRODUCT_ID) {
      const facts = pairs[id - FIRST_PRODUCT_ID].map((fact) => fact.id);
      squares.push({ facts, basis: [ONE], factor: [Math.sqrt(value), 0] });
    } else {
      weights.facts.push(id);
      weights.values.push(value);
    }
  });
  return { ...combination, weights, squares };
}
