import { variableOf } from '../algebra/monomial.js';
import { scaleTerms, variablesOf, type ComplexValue, type Terms } from '../algebra/terms.js';
import type { FactId } from '../problem/fact.js';
import type { IdentityStep } from '../proof/rules/identity.js';
import { reachOf, type Step } from '../proof/rules/table.js';
import type { SearchNode } from './node.js';
import { createPair, pairKey } from './pairs.js';
import { DIRECTIONS, sizeOf, type Quantity } from './ranges.js';

/** Coefficients this close are the same but for rounding. The checker sees the true ones, so a wrong match proves nothing. */
const SAME = 1e-13;

type Limit = IdentityStep & { readonly target: Terms };

const shapeOf = (terms: Terms): string => terms.map(({ monomial }) => monomial.join()).join(' ');

const areSame = (a: Terms, b: Terms): boolean =>
  shapeOf(a) === shapeOf(b) && a.every(({ re, im }, at) => Math.hypot(re - b[at].re, im - b[at].im) <= SAME);

/** What a search can use of an earlier proof. A step does not say what it was for, so that is read from its form. */
export class Inheritance {
  /** By pair, the ratio that its latest limits were taken around. */
  readonly quotients = new Map<string, ComplexValue>();
  /** The sets of variables that had order 2 in the best bound. */
  readonly patches: readonly (readonly number[])[];
  /** Whether some limits assume a cut-off below the least that is of use. */
  readonly hasLostLimits: boolean;
  private readonly limits: readonly Limit[];

  /** No bound that rests on a limit can pass the limit's cut-off, so that must be `leastCutoff` or more. */
  constructor(steps: readonly Step[], leastCutoff: number) {
    const cutoffs = new Map<FactId, number>();
    for (const step of steps) cutoffs.set(step.id, reachOf(step, (id) => cutoffs.get(id) ?? Infinity).cutoff);
    const identities = steps.filter((step) => step.rule === 'identity').filter(({ bound }) => bound < Infinity);
    const limits = identities.filter((step): step is Limit => step.target !== 'objective' && step.target.length <= 2);
    this.limits = limits.filter(({ id }) => cutoffs.get(id)! >= leastCutoff);
    this.hasLostLimits = this.limits.length < limits.length;
    for (const { target } of this.limits) this.readQuotient(target);
    const [best] = identities.filter(({ target }) => target === 'objective').sort((a, b) => b.bound - a.bound);
    this.patches = best === undefined ? [] : patchesOf(best);
  }

  /** Teaches a root the limits, from which it makes the cuts again. */
  passTo(node: SearchNode): void {
    const { model, structure } = node;
    const quantities: Quantity[] = [
      ...structure.variables.map((variable) => sizeOf(model, variable)),
      ...[...structure.pairs.values()].flatMap(({ along, across }) => [along, across]),
    ];
    const byShape = new Map(quantities.map((quantity) => [shapeOf(quantity.terms), quantity]));
    for (const { target, id, bound } of this.limits) {
      const quantity = byShape.get(shapeOf(target));
      const direction = quantity && DIRECTIONS.find((sign) => areSame(scaleTerms(quantity.terms, sign), target));
      if (direction) node.learn(quantity, direction, id, bound);
    }
  }

  /** A limit on Re p has the coefficients e^(-i arg c) and -|c|, or their negatives. */
  private readQuotient(target: Terms): void {
    if (target.length !== 2 || target[0].monomial.length !== 2) return;
    const [{ monomial, re, im }, { re: ratio }] = target;
    const [i, j] = monomial.map(variableOf);
    const quotient = { re: -ratio * re, im: ratio * im };
    if (i < j && areSame(scaleTerms(createPair(i, j, quotient).along.terms, -Math.sign(ratio)), target))
      this.quotients.set(pairKey(i, j), quotient);
  }
}

/** The variables of each moment matrix of order 2, in the order of the proof. */
function patchesOf({ squares }: IdentityStep): number[][] {
  const sets = squares
    .filter(({ basis }) => basis.some(({ length }) => length === 2))
    .map(({ basis }) => variablesOf(basis.map((monomial) => ({ monomial, re: 1, im: 0 }))));
  return [...new Map(sets.map((variables) => [variables.join(), variables])).values()];
}
