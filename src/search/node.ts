import { addTerms, constantTerms, scaleTerms, type Terms } from '../algebra/terms.js';
import type { FactId } from '../problem/fact.js';
import type { Model } from '../problem/model.js';
import { inequality, type Fact } from '../relaxation/facts.js';
import type { RelaxationRequest } from '../relaxation/plan.js';
import { expectation } from '../relaxation/pseudo-moments.js';
import type { Relaxation } from '../relaxation/relaxation.js';
import type { Ledger } from '../prover/ledger.js';
import type { FirstBound } from './first-bound.js';
import type { EvaluatedPoint } from './incumbent.js';
import type { Inheritance } from './inheritance.js';
import type { PlugIns } from './plug-ins.js';
import { DIRECTIONS, limitKey, ProvedRanges, RangeChanges, sizeOf, type Direction, type Quantity } from './ranges.js';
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
  /** A fact that holds variables without bounds in a ball. */
  ball: FactId | undefined;
  /** The latest solution of this node's relaxation. */
  mean: Mean = () => undefined;
  /** The latest solution with order-2 patches, if there has been one. */
  raisedMean: Mean | undefined;
  /** The sets of variables that had order 2 in the proof that the search goes on from. */
  earlierPatches: readonly (readonly number[])[] = [];
  /** What that relaxation gave, and how long it took to build, solve and check. */
  relaxationValue = -Infinity;
  secondsPerSolve = 0;
  private readonly changes: RangeChanges;

  private constructor(
    readonly ledger: Ledger,
    readonly structure: Structure,
    private readonly base: RelaxationRequest,
    readonly ranges: ProvedRanges,
    readonly pool: CutPool,
    private readonly plugIns: PlugIns,
  ) {
    this.changes = new RangeChanges(ledger.model);
  }

  /** Starts from the first relaxation, and keeps its cliques. `best` is the best feasible point, if there is one. */
  static root(
    ledger: Ledger,
    first: FirstBound,
    best: EvaluatedPoint | undefined,
    plugIns: PlugIns,
    inheritance?: Inheritance,
  ): SearchNode {
    const { relaxation, solution } = first.attempt;
    const { request } = relaxation.plan;
    const structure = new Structure(ledger.model, first, best, inheritance?.quotients);
    const base = { ...request, given: structure.cliques, completesGiven: true };
    const node = new SearchNode(ledger, structure, base, new ProvedRanges(), new CutPool(), plugIns);
    for (const fact of request.facts) node.pool.offerFact(fact);
    node.propagate();
    inheritance?.passTo(node);
    node.earlierPatches = inheritance?.patches ?? [];
    if (solution.status !== 'unbounded') node.mean = meanAt(relaxation, solution.x);
    return node;
  }

  /** The same knowledge, in the ledger of a case. */
  fork(ledger: Ledger): SearchNode {
    this.renewCuts();
    const node = new SearchNode(ledger, this.structure, this.base, this.ranges.copy(), this.pool.copy(), this.plugIns);
    node.cutoff = this.cutoff;
    node.ball = this.ball;
    node.mean = this.mean;
    node.secondsPerSolve = this.secondsPerSolve;
    return node;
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
    const limit = this.ranges.learn(quantity, direction, id, bound);
    if (limit === undefined) return;
    this.changes.add(quantity);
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
    const ids = [...limits, ...(isUnbounded && cutoff ? [cutoff.fact] : [])].map(({ id }) => id);
    return this.ball === undefined ? ids : [...ids, this.ball];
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

  /** Takes in every limit that the propagators propose and the checker proves. */
  propagate(): void {
    for (const propagator of this.plugIns.propagators) {
      for (const { quantity, direction, combination, isImplied } of propagator.propose(this)) {
        const step = this.ledger.identity(scaleTerms(quantity.terms, direction), combination);
        if (step === undefined || step.bound === Infinity) continue;
        if (!isImplied) this.learn(quantity, direction, step.id, step.bound);
        else if (this.ranges.learn(quantity, direction, step.id, step.bound)) this.changes.add(quantity);
      }
    }
  }

  private renewCuts(): void {
    if (this.changes.isEmpty) return;
    const cuts = this.plugIns.separators.flatMap((separator) => [...separator.propose(this, this.changes)]);
    this.changes.clear();
    for (const cut of cuts) this.pool.offerCut(cut, this.ledger);
  }
}
