import { Polynomial } from '../../algebra/polynomial.js';
import { variableKinds } from '../../algebra/variables.js';
import { InputError } from '../../runtime/errors.js';
import { LIMITS } from '../../runtime/limits.js';
import {
  compareMonomials,
  conjugateMonomial,
  conjugateSymbolOf,
  multiplyMonomials,
  symbolOf,
  variableOf,
  type Monomial,
} from '../../algebra/monomial.js';
import { monomialTerms } from '../../algebra/terms.js';
import { numberOf } from '../problem.js';

/** The monomials of degree `least` to `degree`, by degree and then as the variables are listed. A conjugate pair gives its two parts. */
export function realBasis(name: string, variables: readonly Polynomial[], least: number, degree: number): Polynomial[] {
  if (!Array.isArray(variables) || !variables.every((variable) => variable instanceof Polynomial)) {
    throw new InputError(`the polynomial ${name} needs a list of variables`);
  }
  if (![least, degree].every(Number.isInteger) || least < 0 || least > degree || degree >= LIMITS.degree) {
    throw new InputError(`the polynomial ${name} needs whole degrees with 0 <= least <= degree < ${LIMITS.degree}`);
  }
  const symbols = [...new Set(variables.map(numberOf))].flatMap((variable) =>
    variableKinds[variable] === 'complex' ? [symbolOf(variable), conjugateSymbolOf(variable)] : [symbolOf(variable)],
  );
  const found: { monomial: Monomial; next: number }[] = [{ monomial: [], next: 0 }];
  for (const { monomial, next } of found) {
    for (let at = next; at < symbols.length && monomial.length < degree; at++) {
      if (found.length === LIMITS.sosUnknowns) {
        throw new InputError(`the polynomial ${name} has more than ${LIMITS.sosUnknowns} monomials, the limit`);
      }
      const isBinary = variableKinds[variableOf(symbols[at])] === 'binary';
      found.push({ monomial: multiplyMonomials(monomial, [symbols[at]], variableKinds), next: isBinary ? at + 1 : at });
    }
  }
  return found.flatMap(({ monomial }) => {
    const order = compareMonomials(monomial, conjugateMonomial(monomial, variableKinds));
    if (monomial.length < least || order > 0) return [];
    const element = Polynomial.fromTerms(monomialTerms(monomial));
    return order === 0 ? [element.re()] : [element.re(), element.im()];
  });
}
