import { variableOf } from '../../algebra/monomial.js';
import { encloseRealPart, isZero, modulusUp, type Coefficient } from './coefficient.js';
import type { RealPolynomial } from './exact-polynomial.js';
import {
  add,
  addUp,
  magnitude,
  multiply,
  multiplyUp,
  only,
  power,
  reciprocal,
  subtract,
  type Interval,
} from './interval.js';
import type { Interned } from './monomial-table.js';
import { spend } from '../budget.js';

/** The range of each variable; of its modulus, if it is complex. */
export type Ranges = (variable: number) => Interval;

/** a x^2 + b x. For a complex variable x is the modulus, and this is an upper bound: Re(b z) <= |b| x. */
export interface Quadratic {
  a: Interval;
  b: Interval;
}

/** A polynomial as a constant, a quadratic in each variable, and the other terms. */
export interface Parts {
  readonly constant: Interval;
  readonly quadratics: ReadonlyMap<number, Quadratic>;
  readonly others: readonly (readonly [Interned, Coefficient])[];
}

export function partsOf(polynomial: RealPolynomial): Parts {
  spend(3 * polynomial.terms.size);
  let constant = only(0);
  const quadratics = new Map<number, Quadratic>();
  const others: [Interned, Coefficient][] = [];
  const quadraticIn = (variable: number): Quadratic => {
    if (!quadratics.has(variable)) quadratics.set(variable, { a: only(0), b: only(0) });
    return quadratics.get(variable)!;
  };
  polynomial.terms.forEach((coefficient, monomial) => {
    if (isZero(coefficient)) return;
    const { symbols, isReal } = monomial;
    const variable = variableOf(symbols[0]);
    if (symbols.length === 0) {
      constant = encloseRealPart(coefficient);
    } else if (symbols.length === 1) {
      quadraticIn(variable).b = isReal ? encloseRealPart(coefficient) : only(modulusUp(coefficient));
    } else if (symbols.length === 2 && isReal && variableOf(symbols[1]) === variable) {
      quadraticIn(variable).a = encloseRealPart(coefficient);
    } else {
      others.push([monomial, coefficient]);
    }
  });
  return { constant, quadratics, others };
}

/** Holds the monomial if it is real. In any case its magnitude is at least the monomial's. */
export function monomialRange({ symbols }: Interned, ranges: Ranges): Interval {
  spend(4 + 2 * symbols.length);
  let range = only(1);
  for (let start = 0, end = 0; start < symbols.length; start = end) {
    const variable = variableOf(symbols[start]);
    while (end < symbols.length && variableOf(symbols[end]) === variable) end++;
    const factor = power(ranges(variable), end - start);
    range = start === 0 ? factor : multiply(range, factor);
  }
  return range;
}

/** An upper bound on Re(coefficient * monomial). */
export function termCeiling(monomial: Interned, coefficient: Coefficient, ranges: Ranges): number {
  const range = monomialRange(monomial, ranges);
  if (monomial.isReal) return multiply(encloseRealPart(coefficient), range).upper;
  return multiplyUp(modulusUp(coefficient), magnitude(range));
}

export const excludesZero = ({ lower, upper }: Interval): boolean => lower > 0 || upper < 0;

/** a x^2 + b x = a (x - vertex)^2 - depth, for an `a` that is not 0. */
export function completeSquare({ a, b }: Quadratic): { vertex: Interval; depth: Interval } {
  const vertex = multiply(multiply(b, only(-0.5)), reciprocal(a));
  return { vertex, depth: multiply(a, power(vertex, 2)) };
}

/** The lesser of two upper bounds: term by term, and with the square completed. */
export function quadraticCeiling(quadratic: Quadratic, x: Interval): number {
  spend(10);
  const { a, b } = quadratic;
  if (magnitude(a) === 0) return multiply(b, x).upper;
  const termwise = add(multiply(a, power(x, 2)), multiply(b, x)).upper;
  if (!excludesZero(a) || !excludesZero(b)) return termwise;
  const { vertex, depth } = completeSquare(quadratic);
  return Math.min(termwise, subtract(multiply(a, power(subtract(x, vertex), 2)), depth).upper);
}

/** An upper bound on a polynomial, and the total size of the shares in it that depend on the ranges. */
export interface Ceiling {
  readonly value: number;
  readonly size: number;
}

export function ceilingOf({ constant, quadratics, others }: Parts, ranges: Ranges): Ceiling {
  let sum = 0;
  let size = 0;
  const include = (share: number): void => {
    sum = addUp(sum, share);
    size += Math.abs(share);
  };
  for (const [monomial, coefficient] of others) include(termCeiling(monomial, coefficient, ranges));
  quadratics.forEach((quadratic, variable) => include(quadraticCeiling(quadratic, ranges(variable))));
  return { value: addUp(constant.upper, sum), size };
}

/** How large the terms are over the box, for judging what is rounding. An unbounded monomial counts as 1. */
export function grossSize({ terms }: RealPolynomial, ranges: Ranges): number {
  let sum = 0;
  terms.forEach((coefficient, monomial) => {
    const reach = magnitude(monomialRange(monomial, ranges));
    sum += modulusUp(coefficient) * (reach < Infinity ? reach : 1);
  });
  return sum;
}
