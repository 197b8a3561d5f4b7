import { isConjugated, variableOf, type Kinds, type Monomial } from '../algebra/monomial.js';
import type { Terms } from '../algebra/terms.js';
import type { Model, Row } from './model.js';

/** Complex variables that can all be turned by one angle, with no change to the objective or to what a bound assumes. */
export interface PhaseGroup {
  readonly variables: readonly number[];
  /** The localOnly rows that such a turn does change: a reference angle, say. With none, the phase is free. */
  readonly references: readonly Row[];
}

/** The smallest such groups that no polynomial's phase ties together: for a power network, its islands. */
export function phaseGroups(model: Model): PhaseGroup[] {
  const { kinds } = model;
  const leaders = Int32Array.from(kinds, (_, variable) => variable);
  const leaderOf = (variable: number): number => {
    while (leaders[variable] !== variable) variable = leaders[variable] = leaders[leaders[variable]];
    return variable;
  };
  const join = (a: number, b: number): void => void (leaders[leaderOf(a)] = leaderOf(b));

  const pinned = turnedVariables(model.objective, false, kinds, join);
  const references: [number, Row][] = [];
  for (const row of model.rows) {
    const turned = turnedVariables(row.body, row.part === 'abs', kinds, join);
    if (turned.length === 0) continue;
    for (const variable of new Set(turned)) {
      if (row.localOnly) references.push([variable, row]);
      else pinned.push(variable);
    }
  }

  const groups = new Map<number, { variables: number[]; references: Row[] }>();
  kinds.forEach((kind, variable) => {
    if (kind !== 'complex') return;
    const leader = leaderOf(variable);
    if (!groups.has(leader)) groups.set(leader, { variables: [], references: [] });
    groups.get(leader)!.variables.push(variable);
  });
  for (const [variable, row] of references) groups.get(leaderOf(variable))!.references.push(row);
  for (const variable of pinned) groups.delete(leaderOf(variable));
  return [...groups.values()];
}

/**
 * Joins the variables whose phases a polynomial compares, and returns one from each term whose value a common turn
 * changes. Under a modulus, terms that all turn alike change nothing.
 */
function turnedVariables(
  terms: Terms,
  isModulus: boolean,
  kinds: Kinds,
  join: (a: number, b: number) => void,
): number[] {
  const turned: number[] = [];
  let commonCharge: number | undefined;
  let turnAlike = true;
  for (const { monomial } of terms) {
    const { variable, charge } = joinMonomial(monomial, kinds, join);
    if (charge !== 0) turned.push(variable);
    turnAlike &&= charge === (commonCharge ??= charge);
  }
  if (!isModulus || !turnAlike) return turned;
  for (const variable of turned) join(variable, turned[0]);
  return [];
}

/** The charge is the degree in the complex variables less that in their conjugates. */
function joinMonomial(
  monomial: Monomial,
  kinds: Kinds,
  join: (a: number, b: number) => void,
): { variable: number; charge: number } {
  let first = -1;
  let charge = 0;
  let power = 0;
  for (let i = 0; i < monomial.length; i++) {
    const variable = variableOf(monomial[i]);
    if (kinds[variable] !== 'complex') continue;
    power += isConjugated(monomial[i]) ? -1 : 1;
    const isLastOfVariable = i + 1 === monomial.length || variableOf(monomial[i + 1]) !== variable;
    if (!isLastOfVariable || power === 0) continue;
    if (first < 0) first = variable;
    else join(variable, first);
    charge += power;
    power = 0;
  }
  return { variable: first, charge };
}
