import { addTerms, constantTerms, scaleTerms, type Point, type Terms } from '../algebra/terms.js';
import type { FactId } from '../problem/fact.js';
import type { Model } from '../problem/model.js';
import { inequality, type Fact } from '../relaxation/facts.js';
import type { RelaxationRequest } from '../relaxation/plan.js';
import { expectation } from '../relaxation/pseudo-moments.js';
import type { Relaxation } from '../relaxation/relaxation.js';
import { NO_COMBINATION, type Ledger } from '../prover/ledger.js';
import type { Solved } from '../prover/relaxation-bound.js';
import { productCut, type Cut } from './cuts/cut.js';
import { quotientCuts } from './cuts/quotient.js';
import { ratioCuts } from './cuts/ratio.js';
import { sectorCuts } from './cuts/sector.js';
import { DIRECTIONS, limitKey, ProvedRanges, sizeOf, type Direction, type Quantity } from './ranges.js';
import { CutPool, type Mean } from './cuts/pool.js';
import { Structure } from './structure.js';

export const meanAt =
  (relaxation: Relaxation, x: Float64Array): Mean =>
  (terms) =>
    expectation(relaxation, x, terms);

/** What is known in one part of the search: at its root, or in one case of a branch. */
export class SearchNode {
  /** cutoff - objective >= 0. */
  cutoff: { readonly value: number; readonly fact: Fact } | undefined;
  /** The latest solution of this scope's relaxation. */
  mean: Mean = () => undefined;
  /** The latest solution with order-2 patches, if there has been one. */
  raisedMean: Mean | undefined;
  /** What that relaxation gave, and how long it took to build, solve and check. */
  firstOrderBound = -Infinity;
  secondsPerSolve = 0;
  /** The keys of the quantities whose limits have changed since the cuts were made. */
  private readonly changed = new Set<string>();

  private constructor(
    readonly ledger: Ledger,
    readonly structure: Structure,
    private readonly base: RelaxationRequest,
    readonly limits: ProvedRanges,
    readonly pool: CutPool,
  ) {}

  /** Starts from the first relaxation, and keeps its cliques. `best` is the best feasible point, if there is one. */
  static root(ledger: Ledger, first: Solved, best: Point | undefined): SearchNode {
    const { relaxation, solution } = first;
    const { request } = relaxation.plan;
    const structure = new Structure(ledger.model, first, best);
    const base = { ...request, given: structure.cliques, completesGiven: true };
    const scope = new SearchNode(ledger, structure, base, new ProvedRanges(), new CutPool());
    for (const fact of request.facts) scope.pool.offerFact(fact);
    scope.readBox();
    if (solution.status !== 'unbounded') scope.mean = meanAt(relaxation, solution.x);
    return scope;
  }

  /** The same knowledge, in the ledger of a case. */
  fork(ledger: Ledger): SearchNode {
    this.renewCuts();
    const scope = new SearchNode(ledger, this.structure, this.base, this.limits.copy(), this.pool.copy());
    scope.cutoff = this.cutoff;
    scope.mean = this.mean;
    scope.secondsPerSolve = this.secondsPerSolve;
    return scope;
  }

  get model(): Model {
    return this.ledger.model;
  }

  /** Whether no point of interest is left. */
  get isSettled(): boolean {
    return this.ledger.bound >= (this.cutoff?.value ?? Infinity);
  }

  /** From here on, only points whose objective is at most `value` are of interest. */
  cutOffAt(value: number): void {
    if (!(value < (this.cutoff?.value ?? Infinity))) return;
    const body = addTerms(constantTerms(value), scaleTerms(this.model.objective, -1));
    this.cutoff = { value, fact: inequality(this.ledger.cutoff(value), body) };
  }

  /** Takes in that the fact `id` proves direction * quantity >= bound. */
  learn(quantity: Quantity, direction: Direction, id: FactId, bound: number): void {
    const limit = this.limits.learn(quantity, direction, id, bound);
    if (limit === undefined) return;
    this.changed.add(quantity.key);
    this.pool.put(limitKey(quantity, direction), limit.fact);
  }

  /** The facts that narrow the box: the limits on real variables, and the cut-off where the box needs it. */
  get within(): FactId[] {
    const { model, structure, cutoff } = this;
    const { lower, upper } = this.ledger.checker.box;
    const real = structure.variables.filter((variable) => model.kinds[variable] !== 'complex');
    const limits = real.flatMap((variable) =>
      DIRECTIONS.flatMap((direction) => this.pool.get(limitKey(sizeOf(model, variable), direction)) ?? []),
    );
    const isUnbounded = upper.some((value, variable) => value - lower[variable] === Infinity);
    return [...limits, ...(isUnbounded && cutoff ? [cutoff.fact] : [])].map(({ id }) => id);
  }

  /** The first-order relaxation of all that is known, and the facts behind its box. */
  request(objective: Terms = this.model.objective): { request: RelaxationRequest; within: FactId[] } {
    this.renewCuts();
    const { within } = this;
    return {
      request: { ...this.base, objective, facts: this.pool.facts, box: this.ledger.checker.boxWithin(within) },
      within,
    };
  }

  /** Activates the constraints and cuts that a solution comes near, or only those it violates. Returns how many. */
  admit(mean: Mean, onlyViolated = false): number {
    this.renewCuts();
    return this.pool.admit(mean, this.ledger, onlyViolated);
  }

  /** The bounds that the checker derives become limits, which cuts can cite. The relaxation has them already. */
  private readBox(): void {
    for (const variable of this.structure.variables) {
      const size = sizeOf(this.model, variable);
      for (const direction of DIRECTIONS) {
        const step = this.ledger.identity(scaleTerms(size.terms, direction), NO_COMBINATION);
        if (step !== undefined && this.limits.learn(size, direction, step.id, step.bound)) this.changed.add(size.key);
      }
    }
  }

  private renewCuts(): void {
    if (this.changed.size === 0) return;
    const { model, limits, structure, changed } = this;
    const hasChanged = (...variables: number[]): boolean =>
      variables.some((variable) => changed.has(sizeOf(model, variable).key));
    const cuts: Cut[] = [];
    for (const disc of structure.discs) if (hasChanged(disc.variable)) cuts.push(...quotientCuts(disc, limits, model));
    for (const pair of structure.pairs.values()) {
      const hasMoved = changed.has(pair.along.key) || changed.has(pair.across.key);
      if (hasMoved || hasChanged(pair.j)) cuts.push(...ratioCuts(pair, limits, model));
      if (hasMoved || hasChanged(pair.i, pair.j)) cuts.push(...sectorCuts(pair, limits, model));
    }
    for (const [i, j] of structure.products) if (hasChanged(i, j)) cuts.push(...this.productCuts(i, j));
    changed.clear();
    for (const cut of cuts) this.pool.offerCut(cut, this.ledger);
  }

  private productCuts(i: number, j: number): Cut[] {
    const { model, limits } = this;
    if (i === j && model.kinds[i] === 'binary') return [];
    const signs = i === j ? [DIRECTIONS] : DIRECTIONS.flatMap((first) => DIRECTIONS.map((second) => [first, second]));
    return signs.flatMap(([first, second]) => {
      const [a, b] = [limits.get(sizeOf(model, i), first), limits.get(sizeOf(model, j), second)];
      return a && b
        ? [productCut(`product ${i} ${j} ${first} ${second}`, a.fact, b.fact, i === j ? Infinity : 0, model)]
        : [];
    });
  }
}
