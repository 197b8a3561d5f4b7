import type { FactId } from '../problem/fact.js';
import type { Box, Model } from '../problem/model.js';
import { LIMITS } from '../runtime/limits.js';
import { partsOf, type Parts } from './arithmetic/enclosure.js';
import { bytesOf, type RealPolynomial } from './arithmetic/exact-polynomial.js';
import { Premises, type ExactFact, type Inequality } from './premises.js';
import { Region } from './region.js';
import { demand, Rejection } from './rejection.js';
import { assumptionOf, checkCover, keyOfSplit, type BranchStep, type Case, type Split } from './rules/branch.js';
import { ROUNDING, type Leeway } from './rules/claims.js';
import { withProvedObjective, type Existence, type ExistenceStep } from './rules/existence.js';
import { withProvedBound, type IdentityStep } from './rules/identity.js';
import type { Knowledge } from './rules/rule.js';
import { reachOf, ruleOf, type Step } from './rules/table.js';
import { boundOfTree, type TreeStep } from './rules/tree.js';
import { endStep, keep, spend } from './budget.js';

export { Rejection };

/** It holds at every feasible point of its scope at which the objective is at most `cutoff`. */
interface ProvedFact extends Inequality {
  readonly cutoff: number;
}

/** What a checker remembers of a case that it has opened. */
interface OpenCase {
  readonly splitKey: string;
  readonly side: 0 | 1;
  readonly id: FactId;
}

/** What all the scopes of one proof share. */
interface Ground {
  readonly premises: Premises;
  readonly region: Region;
  readonly box: Box;
  readonly parts: WeakMap<ExactFact, Parts>;
  lowering: number;
}

function groundOf(model: Model): Ground {
  const premises = new Premises(model);
  const region = Region.of(premises);
  return { premises, region, box: region.toBox(), parts: new WeakMap(), lowering: 0 };
}

/** Checks the steps of a proof about a model, one after another. It trusts the model and nothing else. */
export class Checker {
  private readonly ground: Ground;
  private readonly knowledge: Knowledge;
  private readonly depth: number;
  private readonly facts = new Map<FactId, ProvedFact>();
  private readonly accepted: Step[] = [];
  private readonly openCases = new WeakMap<Checker, OpenCase>();
  /** The ids used inside the branches of this scope. */
  private readonly innerIds = new Set<FactId>();
  private isClosed = false;
  private best: number;
  private leastObjective = Infinity;

  /** `outer` is for `enterCase` alone. */
  constructor(
    readonly model: Model,
    private readonly leeway: Leeway = { objective: ROUNDING, fact: ROUNDING },
    private readonly outer?: Checker,
  ) {
    this.ground = outer?.ground ?? groundOf(model);
    const { premises, region } = this.ground;
    this.knowledge = {
      premises,
      fact: (id) => (id < 0 ? premises.fact(id) : this.provedFact(id)),
      regionWithin: (ids) => this.regionWithin(ids),
      leeway,
      lowering: () => this.ground.lowering,
      boundOfCase: (split, side, id, steps) => {
        const checker = this.enterCase(split, side, id);
        for (const step of steps) checker.accept(step);
        for (const inner of checker.ids) this.innerIds.add(inner);
        return checker.bound;
      },
    };
    this.depth = outer === undefined ? 0 : outer.depth + 1;
    this.best = region.isEmpty ? Infinity : -Infinity;
  }

  /** What the rows imply, rounded outward. */
  get box(): Box {
    return this.ground.box;
  }

  /** No feasible point of this scope has a lower objective. Infinity means that there is no such point. */
  get bound(): number {
    return Math.max(this.best, this.outer?.bound ?? -Infinity);
  }

  /** Some exactly feasible point has an objective of at most this. Infinity means that none is known. */
  get attained(): number {
    return this.leastObjective;
  }

  /** The box narrowed by some facts. If they contradict each other, every identity within them proves Infinity. */
  boxWithin(facts: readonly FactId[]): Box {
    return this.regionWithin(facts).toBox();
  }

  /** What the next step may draw on. */
  get known(): Pick<Knowledge, 'premises' | 'fact' | 'regionWithin'> {
    return this.knowledge;
  }

  /** The steps of this scope, in an order in which a new checker accepts them. */
  get steps(): readonly Step[] {
    return this.accepted;
  }

  /** Computes the bound that the identity proves and records the step; undefined if it proves none. */
  prove(identity: Omit<IdentityStep, 'bound'>): IdentityStep | undefined {
    const step = withProvedBound(identity, this.knowledge, true);
    if (step !== undefined) this.recordStep(step);
    return step;
  }

  /** Computes the bound that the tree proves and records the step; undefined if it proves none. */
  proveTree(tree: Omit<TreeStep, 'bound'>): TreeStep | undefined {
    const step = { ...tree, bound: boundOfTree(tree, this.knowledge) };
    if (!(step.bound > -Infinity)) return undefined;
    this.recordStep(step);
    return step;
  }

  /** Bounds the objective at the feasible point that is claimed, and records the step. Throws a Rejection if it is not proved. */
  proveExistence(claim: Existence, id: FactId): ExistenceStep {
    const step = withProvedObjective(claim, id, this.model);
    this.recordStep(step);
    return step;
  }

  /** Records the step if it proves what it claims, or that less a rounding error. Throws a Rejection if not. */
  accept(step: Step): void {
    try {
      endStep();
      const rule = ruleOf(step);
      const proved = rule.check(step, this.knowledge) ?? step;
      this.recordStep(proved);
      const lowering = rule.claimedBound(step) - rule.claimedBound(proved);
      if (lowering > this.ground.lowering && lowering < Infinity) this.ground.lowering = lowering;
    } catch (error) {
      throw error instanceof Rejection ? new Rejection(`step ${step.id}: ${error.message}`) : error;
    }
  }

  /**
   * The checker of one case of a branch, in which `id` names the case's assumption. Until `closeBranch` it takes steps,
   * which may cite even what is proved outside in the meantime: the branch will stand after all of that.
   */
  enterCase(split: Split, side: 0 | 1, id: FactId): Checker {
    demand(this.depth < LIMITS.nesting, 'branches are nested too deeply');
    const assumption = assumptionOf(split, side, this.ground.premises);
    const checker = new Checker(this.model, this.leeway, this);
    checker.recordFact(id, Infinity, () => assumption);
    this.openCases.set(checker, { splitKey: keyOfSplit(split), side, id });
    return checker;
  }

  /**
   * Records the branch that two cases from `enterCase` prove, and closes them to further steps. If one has no bound
   * yet, the result is undefined and both stay open.
   */
  closeBranch({ split, below, above }: Split, cases: readonly Checker[], id: FactId): BranchStep | undefined {
    demand(cases.length === 2, 'a branch needs two cases');
    const branch = { split, below, above };
    const [first, second] = cases.map((checker, side) => this.caseOf(checker, branch, side));
    checkCover(branch, this.model.kinds);
    // This scope may have gained steps since the cases chose their ids.
    const ids = cases.flatMap((checker) => checker.ids);
    for (const inner of ids) this.checkUnused(inner);
    const bound = Math.min(cases[0].bound, cases[1].bound);
    if (bound === -Infinity) return undefined;

    const step: BranchStep = { rule: 'branch', id, ...branch, cases: [first, second], bound };
    this.recordStep(step);
    for (const inner of ids) this.innerIds.add(inner);
    for (const checker of cases) {
      checker.isClosed = true;
      this.openCases.delete(checker);
    }
    return step;
  }

  private get ids(): FactId[] {
    return [...this.facts.keys(), ...this.innerIds];
  }

  private caseOf(checker: Checker, split: Split, side: number): Case {
    const opened = this.openCases.get(checker);
    demand(opened !== undefined, 'a case is not open in this scope');
    demand(opened.splitKey === keyOfSplit(split), 'a case belongs to another split');
    demand(opened.side === side, 'a case belongs to the other side');
    return { id: opened.id, steps: checker.accepted };
  }

  private regionWithin(ids: readonly FactId[]): Region {
    const { region, parts } = this.ground;
    if (ids.length === 0) return region;
    const facts = ids.map((id) => this.knowledge.fact(id));
    for (const fact of facts) if (!parts.has(fact)) parts.set(fact, partsOf(fact.polynomial));
    return region.within(facts.map((fact) => parts.get(fact)!));
  }

  private recordStep(step: Step): void {
    demand(!this.isClosed, 'its case is closed');
    demand(step.rule !== 'existence' || this.depth === 0, 'an existence step stands inside a case');
    const { cutoff, bound } = reachOf(step, (id) => this.provedFact(id).cutoff);
    this.recordFact(step.id, cutoff, () => ruleOf(step).claimedPolynomial(step, this.ground.premises));
    this.accepted.push(step);
    if (step.rule === 'existence') this.leastObjective = Math.min(this.leastObjective, step.objective);
    this.best = Math.max(this.best, bound);
  }

  /** Many facts are never cited, so each is expanded when it first is. */
  private recordFact(id: FactId, cutoff: number, expand: () => RealPolynomial): void {
    demand(Number.isSafeInteger(id) && id >= 0, 'an id is not a whole number of 0 or more');
    this.checkUnused(id);
    let polynomial: RealPolynomial | undefined;
    this.facts.set(id, {
      kind: 'inequality',
      cutoff,
      get polynomial(): RealPolynomial {
        if (polynomial === undefined) keep(bytesOf((polynomial = expand())));
        return polynomial;
      },
    });
  }

  private checkUnused(id: FactId): void {
    if (this.find(id) !== undefined) throw new Rejection(`the id ${id} is used twice`);
  }

  private find(id: FactId): ProvedFact | undefined {
    spend(1 / 4);
    return this.facts.get(id) ?? this.outer?.find(id);
  }

  private provedFact(id: FactId): ProvedFact {
    const fact = this.find(id);
    if (fact === undefined) throw new Rejection(`it cites step ${id}, which is not known there`);
    return fact;
  }
}
