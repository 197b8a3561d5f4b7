import { monomialKey, sortSymbols, symbolOf, variableOf, type Monomial } from '../../algebra/monomial.js';
import { Polynomial } from '../../algebra/polynomial.js';
import { monomialTerms, variablesOf } from '../../algebra/terms.js';
import { variableNames } from '../../algebra/variables.js';
import { termOf } from '../../algebra/written-terms.js';
import { compile } from '../compile.js';
import type { Model } from '../model.js';
import { Problem } from '../problem.js';
import type { Affine } from './affine.js';
import type { Nonnegativity } from './program.js';

/** That a polynomial is not negative on a set. */
export interface SosConstraint {
  readonly name: string;
  /** Its rows are the set. Its objective has each monomial of the polynomial, with the coefficient -1. */
  readonly model: Model;
  /** In the model's variables. */
  readonly polynomial: Affine;
  readonly order: number | undefined;
}

export function compileConstraint({ name, polynomial, on, order }: Nonnegativity): SosConstraint {
  const variables = variablesOf([...polynomial.values()].flat());
  variables.sort((a, b) => (variableNames[a] < variableNames[b] ? -1 : 1));
  const set = new Problem().declare(
    variables.map((variable) => Polynomial.fromTerms(monomialTerms([symbolOf(variable)]))),
  );
  on.forEach((relation, k) => set.subjectTo(`on[${k + 1}]`, relation));

  const numbers = new Map(variables.map((variable, number) => [variable, number]));
  const renumber = (monomial: Monomial): Monomial =>
    sortSymbols(monomial.map((symbol) => symbolOf(numbers.get(variableOf(symbol))!) + (symbol & 1)));
  const parts = new Map(
    Array.from(polynomial, ([unknown, terms]) => [unknown, terms.map((term) => termOf(renumber(term.monomial), term))]),
  );
  const support = new Map([...parts.values()].flat().map(({ monomial }) => [monomialKey(monomial), monomial]));
  // A relaxation gives a positive square no clique.
  const objective = Array.from(support.values(), (monomial) => ({ monomial, re: -1, im: 0 }));
  return { name, model: { ...compile(set), objective }, polynomial: parts, order };
}
