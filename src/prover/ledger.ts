import type { Terms } from '../algebra/terms.js';
import type { Combination, FactId } from '../problem/fact.js';
import type { Model } from '../problem/model.js';
import { Checker, Rejection } from '../proof/checker.js';
import type { Split } from '../proof/rules/branch.js';
import type { Existence, ExistenceStep } from '../proof/rules/existence.js';
import type { IdentityStep } from '../proof/rules/identity.js';
import type { Step } from '../proof/rules/table.js';
import type { TreeStep } from '../proof/rules/tree.js';
import { LIMITS } from '../runtime/limits.js';

export type { Split };

export const NO_COMBINATION: Combination = {
  centres: [],
  weights: { facts: [], values: [] },
  squares: [],
  multiples: [],
};

/** About what each part of an identity takes in a certificate. */
const BYTES = {
  step: 200,
  weight: 18,
  square: 36,
  monomial: 8,
  factorEntry: 9,
  multiplierTerm: 60,
  variable: 90,
  equation: 60,
};
const FULL_SHARE = 0.85;

const LAST_INHERITED_ID = 2 ** 52;

function writtenSize({ weights, squares, multiples }: Combination): number {
  let bytes = BYTES.step + BYTES.weight * weights.facts.length;
  for (const { basis, factor } of squares)
    bytes += BYTES.square + BYTES.monomial * basis.length + BYTES.factorEntry * factor.length;
  for (const { multiplier } of multiples) bytes += BYTES.multiplierTerm * multiplier.length;
  return bytes;
}

/** A proof in the making. Nothing enters it that the checker has not accepted, so its bound is always verified. */
export class Ledger {
  private constructor(
    readonly checker: Checker,
    /** Over all the ledgers of one proof. */
    private readonly totals: { ids: number; bytes: number },
  ) {}

  static of(model: Model): Ledger {
    return new Ledger(new Checker(model), { ids: 0, bytes: 0 });
  }

  /** Goes on from the steps that a checker has accepted. */
  static after(checker: Checker): Ledger {
    const totals = { ids: 0, bytes: 0 };
    const count = (step: Step): void => {
      totals.ids = Math.max(totals.ids, step.id + 1);
      if (step.rule === 'identity') totals.bytes += writtenSize(step);
      else if (step.rule === 'tree') totals.bytes += JSON.stringify(step).length;
      else if (step.rule === 'branch')
        for (const { id, steps } of step.cases) {
          totals.ids = Math.max(totals.ids, id + 1);
          steps.forEach(count);
        }
    };
    checker.steps.forEach(count);
    if (totals.ids > LAST_INHERITED_ID) throw new Rejection('its ids leave no room for further steps');
    return new Ledger(checker, totals);
  }

  get model(): Model {
    return this.checker.model;
  }

  get steps(): readonly Step[] {
    return this.checker.steps;
  }

  /** On the model's optimum within this scope; Infinity if no point is feasible. */
  get bound(): number {
    return this.checker.bound;
  }

  /** About the size of the certificate, were no step dropped. */
  get bytes(): number {
    return this.totals.bytes;
  }

  /** Whether more steps might make the certificate too large to read back. */
  get isFull(): boolean {
    return this.bytes > FULL_SHARE * LIMITS.fileBytes;
  }

  newId(): FactId {
    return this.totals.ids++;
  }

  /** Adds the best bound on the target that the combination proves, if it proves any. */
  identity(
    target: Terms | 'objective',
    combination: Combination,
    within: readonly FactId[] = [],
  ): IdentityStep | undefined {
    const step = this.checker.prove({ rule: 'identity', id: this.newId(), target, within, ...combination });
    if (step === undefined) return undefined;
    this.totals.bytes += writtenSize(step);
    return step;
  }

  /** Adds the step that proves the claim, or gives the checker's reason for refusing it. */
  existence(claim: Existence): ExistenceStep | { reason: string } {
    try {
      const step = this.checker.proveExistence(claim, this.newId());
      this.totals.bytes += BYTES.variable * step.scales.length + BYTES.equation * step.equations.length;
      return step;
    } catch (error) {
      if (error instanceof Rejection) return { reason: error.message };
      throw error;
    }
  }

  /** Adds the bound that a tree of about so many bytes proves, if it proves any. */
  tree(tree: Omit<TreeStep, 'rule' | 'id' | 'bound'>, bytes: number): void {
    if (this.checker.proveTree({ rule: 'tree', id: this.newId(), ...tree })) this.totals.bytes += bytes;
  }

  cutoff(value: number): FactId {
    return this.accept({ rule: 'cutoff', id: this.newId(), value });
  }

  /** Throws a Rejection if the step does not prove its claim. */
  accept(step: Step): FactId {
    this.checker.accept(step);
    return step.id;
  }

  /** The ledger of one case of a branch, and the id of its assumption. */
  enterCase(split: Split, side: 0 | 1): { ledger: Ledger; id: FactId } {
    const id = this.newId();
    return { ledger: new Ledger(this.checker.enterCase(split, side, id), this.totals), id };
  }

  /** Adds the branch that two cases from `enterCase` prove, if both have a bound. Throws a Rejection if they are no pair. */
  joinCases(split: Split, cases: readonly { ledger: Ledger; id?: FactId }[]): void {
    const checkers = cases.map(({ ledger }) => ledger.checker);
    if (checkers.every(({ bound }) => bound > -Infinity)) this.checker.closeBranch(split, checkers, this.newId());
  }
}
