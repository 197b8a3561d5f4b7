import type { Polynomial } from '../../algebra/polynomial.js';
import { hasQuotientsBeenMade, quotientsIn, type Quotient } from '../../algebra/quotient.js';
import { variableNames } from '../../algebra/variables.js';
import type { Constraint } from '../problem.js';
import { liftQuotients } from './lift.js';

export interface DefinedQuotient extends Quotient {
  readonly name: string;
  /** Its equation, which has its name, and perhaps its bounds. */
  readonly constraints: readonly Constraint[];
}

export const polynomialsOf = (constraint: Constraint): Polynomial | Polynomial[] =>
  constraint.kind === 'psd' ? constraint.entries.flat() : constraint.body;

/** The quotients of a problem, inner ones first, with the constraints that make each variable its quotient. */
export function defineQuotients(objective: Polynomial, constraints: readonly Constraint[]): DefinedQuotient[] {
  const quotients = hasQuotientsBeenMade() ? quotientsIn([objective, ...constraints.flatMap(polynomialsOf)]) : [];
  if (quotients.length === 0) return [];
  const taken = new Set(constraints.map(({ name }) => name));
  const claim = (wish: string): string => {
    let name = wish;
    for (let copy = 2; taken.has(name); copy++) name = `${wish}_${copy}`;
    taken.add(name);
    return name;
  };
  const assumed = constraints.filter(({ localOnly, kind }) => !localOnly && kind !== 'psd');
  return liftQuotients(quotients, assumed).map(({ equation, bounds, ...quotient }) => {
    const name = claim(variableNames[quotient.variable]);
    const ofBounds = bounds === undefined ? [] : [{ ...bounds, name: claim(`${name}_bounds`) }];
    return { ...quotient, name, constraints: [{ ...equation, name }, ...ofBounds] };
  });
}
