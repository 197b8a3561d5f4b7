import { monomialKey } from '../../algebra/monomial.js';
import type { Terms } from '../../algebra/terms.js';
import {
  difference,
  fromDouble,
  isExact,
  isZero,
  negative,
  partOf,
  product,
  quotient,
  rationalOf,
  type Written,
} from '../../algebra/written.js';
import type { FactId } from '../../problem/fact.js';
import type { Consequence } from '../../proof/point/feasibility.js';

/** The real coefficients of an excess, less `multiples` of the equations' excesses. */
export interface Remainder {
  readonly coefficients: Map<string, Written>;
  readonly multiples: Map<FactId, Written>;
}

const CONSTANT = `${monomialKey([])}re`;
const ZERO = fromDouble(0);
/** Elimination is given up on a row whose fractions grow beyond this, and on all rows after so many products. */
const LONGEST = 1n << 400n;
const MOST_PRODUCTS = 300_000;

const isShort = (number: Written): boolean => isExact(number) && (number.exact?.denominator ?? 1n) < LONGEST;

/** Gaussian elimination in fractions, with a column for each monomial. It finds the sides that equations decide. */
export class Elimination {
  /** By pivot. A row has the coefficient 1 there, and none at the pivots before it. */
  private readonly rows = new Map<string, Remainder & { readonly place: number }>();
  private products = 0;

  /** Undefined if the coefficients are not exact, or the work too much. */
  reduce(terms: Terms): Remainder | undefined {
    const remainder: Remainder = { coefficients: new Map(), multiples: new Map() };
    const { coefficients, multiples } = remainder;
    for (const term of terms) {
      if (!isExact(term)) return undefined;
      for (const part of ['re', 'im'] as const) {
        if (term[part] !== 0) coefficients.set(`${monomialKey(term.monomial)}${part}`, partOf(term, part));
      }
    }
    for (let pivot = this.firstPivot(remainder); pivot !== undefined; pivot = this.firstPivot(remainder)) {
      const [row, factor] = [this.rows.get(pivot)!, coefficients.get(pivot)!];
      this.products += row.coefficients.size + row.multiples.size;
      if (this.products > MOST_PRODUCTS) return undefined;
      if (!subtract(coefficients, row.coefficients, factor) || !subtract(multiples, row.multiples, factor)) {
        return undefined;
      }
    }
    return remainder;
  }

  /** Takes the side of a fresh remainder that is not constant as an equation. */
  add(side: FactId, { coefficients, multiples }: Remainder): void {
    const pivot = [...coefficients.keys()].findLast((key) => key !== CONSTANT)!;
    const divisor = coefficients.get(pivot)!;
    const divided = <Key>(entries: Iterable<[Key, Written]>): Map<Key, Written> =>
      new Map(Array.from(entries, ([key, value]) => [key, quotient(value, divisor)]));
    this.rows.set(pivot, {
      place: this.rows.size,
      coefficients: divided(coefficients),
      multiples: divided([...multiples, [side, fromDouble(-1)]]),
    });
  }

  private firstPivot({ coefficients }: Remainder): string | undefined {
    let [first, least]: [string | undefined, number] = [undefined, Infinity];
    for (const key of coefficients.keys()) {
      const place = this.rows.get(key)?.place ?? Infinity;
      if (place < least) [first, least] = [key, place];
    }
    return first;
  }
}

/** False if a fraction grows too long. */
function subtract<Key>(from: Map<Key, Written>, row: Map<Key, Written>, factor: Written): boolean {
  for (const [key, value] of row) {
    const rest = difference(from.get(key) ?? ZERO, product(value, factor));
    if (!isShort(rest)) return false;
    if (isZero(rest)) from.delete(key);
    else from.set(key, rest);
  }
  return true;
}

export const isConstant = ({ coefficients }: Remainder): boolean =>
  coefficients.size === Number(coefficients.has(CONSTANT));

export const consequenceOf = (side: FactId, { multiples }: Remainder): Consequence => ({
  side,
  multiples: Array.from(multiples, ([side, factor]) => ({ side, factor: rationalOf(factor) })),
});

/** The same for a remainder and its positive multiples; with `isOpposite`, that of its negative. */
export function directionOf({ coefficients }: Remainder, isOpposite: boolean): string {
  const keys = [...coefficients.keys()].sort();
  const first = coefficients.get(keys[0])!;
  const divisor = first.re < 0 === isOpposite ? first : negative(first);
  const parts = keys.map((key) => {
    const { re, denominator } = rationalOf(quotient(coefficients.get(key)!, divisor));
    return `${key}:${re}/${denominator}`;
  });
  return parts.join();
}
