import { variableOf } from '../algebra/monomial.js';
import type { Terms } from '../algebra/terms.js';
import type { FactId } from '../problem/fact.js';
import type { Box, Model } from '../problem/model.js';
import { LIMITS } from '../runtime/limits.js';
import { bestCeiling } from './arithmetic/absorption.js';
import { Centring } from './arithmetic/centring.js';
import type { BranchStep, IdentityStep, Step } from './format/certificate.js';
import { claimedBound, cutoffUnder } from './claims.js';
import { exact } from './arithmetic/dyadic.js';
import { partsOf, type Parts } from './arithmetic/enclosure.js';
import { MINUS_ONE, RealPolynomial } from './arithmetic/exact-polynomial.js';
import { expandShortfall, type Knowledge } from './rules/expansion.js';
import { addDown } from './arithmetic/interval.js';
import { Premises, type Fact } from './premises.js';
import { Region } from './region.js';
import { demand, Rejection } from './rejection.js';
import { checkSector, sectorPolynomial } from './rules/sector.js';

export { Rejection };

/** `prove` gives up this share of the remainder's bound, so that a checker that rounds in another order agrees. */
const ROUNDING_ALLOWANCE = 2 ** -36;

/** It holds at every feasible point of its scope at which the objective is at most `cutoff`. */
interface ProvedFact extends Fact {
  readonly cutoff: number;
}

type Split = Pick<BranchStep, 'split' | 'below' | 'above'>;

/** What all the scopes of one proof share. */
interface Ground {
  readonly premises: Premises;
  readonly region: Region;
  readonly box: Box;
  readonly parts: WeakMap<Fact, Parts>;
}

function groundOf(model: Model): Ground {
  const premises = new Premises(model);
  const region = Region.of(premises);
  return { premises, region, box: region.toBox(), parts: new WeakMap() };
}

/** Checks the steps of a proof about a model, one after another. It trusts the model and nothing else. */
export class Checker {
  private readonly ground: Ground;
  private readonly knowledge: Knowledge;
  private readonly depth: number;
  private readonly facts = new Map<FactId, ProvedFact>();
  private best: number;

  /** `outer` is for `enterCase` alone. */
  constructor(
    readonly model: Model,
    private readonly outer?: Checker,
  ) {
    this.ground = outer?.ground ?? groundOf(model);
    const { premises, region } = this.ground;
    this.knowledge = { premises, fact: (id) => (id < 0 ? premises.fact(id) : this.provedFact(id)) };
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

  /** The box narrowed by some facts. If they contradict each other, every identity within them proves Infinity. */
  boxWithin(facts: readonly FactId[]): Box {
    return this.regionWithin(facts).toBox();
  }

  /** Computes the bound that the identity proves and records the step; undefined if it proves none. */
  prove(identity: Omit<IdentityStep, 'bound'>): IdentityStep | undefined {
    const { least, size } = this.leastRemainder(identity);
    const bound = least === Infinity ? least : addDown(least, -ROUNDING_ALLOWANCE * size);
    if (!(bound > -Number.MAX_VALUE)) return undefined;
    const step = { ...identity, bound };
    this.adopt(step);
    return step;
  }

  /** Records the step if it proves what it claims, and throws a Rejection if not. */
  accept(step: Step): void {
    try {
      this.check(step);
      this.adopt(step);
    } catch (error) {
      throw error instanceof Rejection ? new Rejection(`step ${step.id}: ${error.message}`) : error;
    }
  }

  /** Records, unchecked, the claim of a step that another Checker of this model has accepted in the same scope. */
  adopt(step: Step): void {
    const cutoff = cutoffUnder(step, (id) => this.provedFact(id).cutoff);
    this.record(step.id, cutoff, () => this.claimOf(step));
    // A point either obeys the cut-off, and then the claim, or has an objective above the cut-off.
    this.best = Math.max(this.best, Math.min(claimedBound(step), cutoff));
  }

  /** The scope of one case of a branch, in which `id` names the case's assumption. */
  enterCase(branch: Split, side: 0 | 1, id: FactId): Checker {
    demand(this.depth < LIMITS.nesting, 'branches are nested too deeply');
    const split = this.realPartOf(branch.split);
    const assumption = side === 0 ? this.atMost(split, branch.below) : this.atLeast(split, branch.above);
    const scope = new Checker(this.model, this);
    scope.record(id, Infinity, () => assumption);
    return scope;
  }

  private check(step: Step): void {
    switch (step.rule) {
      case 'cutoff':
        return demand(Number.isFinite(step.value), 'the cut-off is not finite');
      case 'identity':
        return this.checkClaim(step.bound, this.leastRemainder(step).least, 'its identity');
      case 'sector':
        return checkSector(step, this.regionWithin(step.within), this.knowledge);
      case 'branch':
        return this.checkBranch(step);
      default:
        throw new Rejection('its rule is unknown');
    }
  }

  private checkClaim(claimed: number, proved: number, source: string): void {
    demand(typeof claimed === 'number' && claimed > -Infinity, 'it claims no bound');
    const shown = proved > -Infinity ? `only ${proved}` : 'no bound';
    demand(claimed <= proved, `it claims ${claimed}, but ${source} proves ${shown}`);
  }

  private checkBranch(step: BranchStep): void {
    demand(step.above <= step.below || this.skipsNoWholeNumber(step), 'its cases do not cover every point');
    for (const side of [0, 1] as const) {
      const scope = this.enterCase(step, side, step.cases[side].id);
      for (const inner of step.cases[side].steps) scope.accept(inner);
      this.checkClaim(step.bound, scope.bound, side === 0 ? 'its first case' : 'its second case');
    }
  }

  private skipsNoWholeNumber({ split, below, above }: Split): boolean {
    if (split.length !== 1) return false;
    const [{ monomial, re }] = split;
    const kind = monomial.length === 1 && re === 1 ? this.model.kinds[variableOf(monomial[0])] : undefined;
    const last = Math.floor(below);
    return (kind === 'binary' || kind === 'integer') && Number.isSafeInteger(last) && above <= last + 1;
  }

  /** A lower bound on the target less the combination, over the box. */
  private leastRemainder(step: Omit<IdentityStep, 'bound'>): { least: number; size: number } {
    const centring = new Centring(step.centres, this.ground.premises.table);
    const shortfall = expandShortfall(step, this.realPartOf(step.target), centring, this.knowledge);
    const region = this.regionWithin(step.within);
    if (region.isEmpty) return { least: Infinity, size: 0 };
    const plain = step.squares.filter(({ facts, disc }) => facts.length === 0 && disc === undefined);
    const bases = plain.map(({ basis }) => basis.map((monomial) => centring.read(monomial)));
    const ceiling = bestCeiling(shortfall, bases, centring.extend(region.range));
    return { least: 0 - ceiling.value, size: ceiling.size };
  }

  private regionWithin(ids: readonly FactId[]): Region {
    const { region, parts } = this.ground;
    if (ids.length === 0) return region;
    const facts = ids.map((id) => this.knowledge.fact(id));
    for (const fact of facts) if (!parts.has(fact)) parts.set(fact, partsOf(fact.polynomial));
    return region.within(facts.map((fact) => parts.get(fact)!));
  }

  /** The polynomial that a step claims is not negative. */
  private claimOf(step: Step): RealPolynomial {
    if (step.rule === 'cutoff') return this.atMost(this.realPartOf('objective'), step.value);
    if (step.rule === 'sector') return sectorPolynomial(step, this.ground.premises.table);
    if (step.bound === Infinity) return this.atLeast(new RealPolynomial(), 1);
    return this.atLeast(this.realPartOf(step.rule === 'branch' ? 'objective' : step.target), step.bound);
  }

  private realPartOf(terms: Terms | 'objective'): RealPolynomial {
    const { objective, table } = this.ground.premises;
    return terms === 'objective' ? objective : RealPolynomial.from(terms, table);
  }

  private atLeast(polynomial: RealPolynomial, limit: number): RealPolynomial {
    return new RealPolynomial().addAll(polynomial).add(this.ground.premises.table.one, exact(-limit));
  }

  private atMost(polynomial: RealPolynomial, limit: number): RealPolynomial {
    return new RealPolynomial().addAll(polynomial, MINUS_ONE).add(this.ground.premises.table.one, exact(limit));
  }

  /** Many facts are never cited, so each is expanded when it first is. */
  private record(id: FactId, cutoff: number, expand: () => RealPolynomial): void {
    demand(Number.isSafeInteger(id) && id >= 0, 'an id is not a whole number of 0 or more');
    demand(this.find(id) === undefined, `the id ${id} is used twice`);
    let polynomial: RealPolynomial | undefined;
    this.facts.set(id, {
      cutoff,
      isZero: false,
      get polynomial(): RealPolynomial {
        return (polynomial ??= expand());
      },
    });
  }

  private find(id: FactId): ProvedFact | undefined {
    return this.facts.get(id) ?? this.outer?.find(id);
  }

  private provedFact(id: FactId): ProvedFact {
    const fact = this.find(id);
    if (fact === undefined) throw new Rejection(`it cites step ${id}, which is not known there`);
    return fact;
  }
}
