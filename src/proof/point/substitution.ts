import {
  compareMonomials,
  conjugateMonomial,
  isConjugated,
  monomialKey,
  multiplyMonomials,
  ONE,
  variableOf,
  type Kinds,
  type Monomial,
  type MonomialKey,
} from '../../algebra/monomial.js';
import type { Term, Terms } from '../../algebra/terms.js';
import { conjugate, fromDouble, isZero, partOf, product, sum, type Written } from '../../algebra/written.js';
import { LIMITS } from '../../runtime/limits.js';
import { spend } from '../budget.js';
import { demand } from '../rejection.js';
import type { RowSide } from './sides.js';

/** The value of each variable that is to be substituted. */
export type Values = (variable: number) => Written | undefined;

/** What an operation on fractions is charged, for each square of their length in words. */
const OPERATIONS_PER_FRACTION = 10;

function charged(number: Written): Written {
  const digits = number.exact === undefined ? 0 : (number.exact.denominator | number.exact.re).toString(16).length;
  spend(OPERATIONS_PER_FRACTION * (1 + digits / 16) ** 2);
  return number;
}

/** The real part of a sum of terms as written. Of a monomial and its conjugate it keeps one, so what cancels is gone. */
export class RealSum {
  private readonly parts = new Map<MonomialKey, { monomial: Monomial; value: Written }>();

  constructor(private readonly kinds: Kinds) {}

  add(monomial: Monomial, coefficient: Written): this {
    const mirror = conjugateMonomial(monomial, this.kinds);
    const order = compareMonomials(monomial, mirror);
    if (order > 0) return this.add(mirror, conjugate(coefficient));
    const key = monomialKey(monomial);
    const added = order === 0 ? partOf(coefficient, 're') : coefficient;
    const known = this.parts.get(key);
    const value = known === undefined ? added : charged(sum(known.value, added));
    if (isZero(value)) this.parts.delete(key);
    else this.parts.set(key, { monomial, value });
    return this;
  }

  addAll(terms: Terms, factor: Written): this {
    for (const term of terms) this.add(term.monomial, charged(product(term, factor)));
    return this;
  }

  get terms(): Terms {
    return Array.from(this.parts.values(), ({ monomial, value }) => termOf(monomial, value));
  }
}

const termOf = (monomial: Monomial, { re, im, exact, radius }: Written): Term => ({
  monomial,
  re,
  im,
  exact,
  radius,
});

/** Like terms are not merged. */
export function substituted(terms: Terms, values: Values): Terms {
  return terms.map((term) => {
    let coefficient: Written = term;
    const monomial = term.monomial.filter((symbol) => {
      const value = values(variableOf(symbol));
      if (value === undefined) return true;
      coefficient = charged(product(coefficient, isConjugated(symbol) ? conjugate(value) : value));
      return false;
    });
    return termOf(monomial, coefficient);
  });
}

/** The sum of the terms, when every variable has a value. */
export const valueAt = (terms: Terms, values: readonly Written[]): Written =>
  substituted(terms, (variable) => values[variable]).reduce<Written>(
    (total, term) => charged(sum(total, term)),
    fromDouble(0),
  );

/** The excess of a side, as a polynomial in the variables without a value. */
export function excessOf({ row, sign, limit }: RowSide, values: Values, kinds: Kinds): RealSum {
  const body = substituted(row.body, values);
  const excess = new RealSum(kinds);
  if (row.part !== 'abs') {
    // Im(p) = Re(-i p).
    excess.addAll(body, row.part === 're' ? fromDouble(sign) : fromDouble(0, -sign));
    return excess.add(ONE, product(limit, fromDouble(-sign)));
  }
  const isConstant = body.every(({ monomial }) => monomial.length === 0);
  const terms = isConstant ? [termOf(ONE, valueAt(body, []))] : body;
  demand(terms.length ** 2 <= LIMITS.terms, 'a modulus has too many terms to be squared');
  for (const term of terms) {
    const [mirror, factor] = [conjugateMonomial(term.monomial, kinds), product(conjugate(term), fromDouble(sign))];
    for (const other of terms) {
      excess.add(multiplyMonomials(other.monomial, mirror, kinds), charged(product(other, factor)));
    }
  }
  return excess.add(ONE, product(product(limit, limit), fromDouble(-sign)));
}
