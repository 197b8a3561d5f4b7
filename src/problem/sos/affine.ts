import { variableOf } from '../../algebra/monomial.js';
import type { Polynomial } from '../../algebra/polynomial.js';
import type { Term, Terms } from '../../algebra/terms.js';
import { variableNames } from '../../algebra/variables.js';
import { termOf, WrittenSum } from '../../algebra/written-terms.js';
import { product, type Written } from '../../algebra/written.js';
import { InputError } from '../../runtime/errors.js';

/** Stands for an unknown in the part that has none. Its value is 1. */
export const KNOWN = -1;

/** A polynomial that is affine in the unknowns: for the number of each, the polynomial that it multiplies. */
export type Affine = ReadonlyMap<number, Terms>;

/** `unknowns` maps a variable to its number among the unknowns. `owner` names the polynomial in an error. */
export function splitByUnknown(polynomial: Polynomial, unknowns: ReadonlyMap<number, number>, owner: string): Affine {
  const parts = new Map<number, Term[]>();
  for (const term of polynomial.terms) {
    const [first, second] = term.monomial.map(variableOf).filter((variable) => unknowns.has(variable));
    if (second !== undefined) {
      const pair = `${variableNames[first]}*${variableNames[second]}`;
      throw new InputError(`${owner} has ${pair}, a product of two unknowns: an SOS program is linear in its unknowns`);
    }
    const unknown = unknowns.get(first) ?? KNOWN;
    if (!parts.has(unknown)) parts.set(unknown, []);
    parts.get(unknown)!.push(
      termOf(
        term.monomial.filter((symbol) => variableOf(symbol) !== first),
        term,
      ),
    );
  }
  return parts;
}

/** The polynomial at these values of the unknowns, exactly. */
export function withValues(affine: Affine, values: readonly Written[]): Terms {
  const sum = new WrittenSum();
  for (const [unknown, terms] of affine) {
    for (const term of terms) sum.add(unknown === KNOWN ? term : termOf(term.monomial, product(term, values[unknown])));
  }
  return sum.result();
}
