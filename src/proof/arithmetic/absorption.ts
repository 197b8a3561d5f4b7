import { variableOf } from '../../algebra/monomial.js';
import { encloseRealPart, modulusUp } from './coefficient.js';
import { exact, ZERO } from './dyadic.js';
import { ceilingOf, monomialRange, partsOf, termCeiling, type Ceiling, type Ranges } from './enclosure.js';
import { RealPolynomial } from './exact-polynomial.js';
import { magnitude, multiply, multiplyUp, only, reciprocal } from './interval.js';
import type { Interned } from './monomial-table.js';
import { WIDE } from '../region.js';
import { spend } from '../budget.js';

type Bases = readonly (readonly Interned[])[];

/** The square |u|^2 of a monomial, and how much may be added to its coefficient before it has no upper bound. */
interface Sink {
  readonly square: Interned;
  readonly room: number;
}

/** The least of the upper bounds on a polynomial: as it is, and with its unbounded or its wide terms absorbed. */
export function bestCeiling(polynomial: RealPolynomial, bases: Bases, ranges: Ranges): Ceiling {
  const opened: Ranges = (variable) => {
    const { lower, upper } = ranges(variable);
    return { lower: lower < -WIDE ? -Infinity : lower, upper: upper > WIDE ? Infinity : upper };
  };
  const isWide = ({ symbols }: Interned): boolean =>
    symbols.some((symbol) => magnitude(ranges(variableOf(symbol))) > WIDE);
  const plain = ceilingOf(partsOf(polynomial), ranges);
  const choices = [...(plain.value === Infinity ? [ranges] : []), ...(bases.flat().some(isWide) ? [opened] : [])];
  return choices
    .map((choice) => ceilingOf(partsOf(absorbed(polynomial, bases, choice)), ranges))
    .reduce((best, next) => (next.value < best.value ? next : best), plain);
}

/**
 * Raises a polynomial so as to rid it of terms that have no upper bound, in the spirit of Peyrl and Parrilo (2008).
 * For any t > 0, Re(c u conj(v)) <= |c| (t |u|^2 + |v|^2 / t) / 2. Which u, v and t are taken affects only whether
 * the result has an upper bound. Linear terms stay, since completing the square deals with them.
 */
function absorbed(original: RealPolynomial, bases: Bases, ranges: Ranges): RealPolynomial {
  const polynomial = new RealPolynomial().addAll(original);
  for (const [monomial, [u, v]] of roomiestSplits(polynomial, bases, ranges)) {
    const coefficient = polynomial.terms.get(monomial)!;
    const half = multiplyUp(modulusUp(coefficient), 0.5);
    const balance = Math.sqrt(u.room / v.room);
    const t = balance > 0 && balance < Infinity ? balance : 1;
    const charges = [multiplyUp(half, t), multiply(only(half), reciprocal(only(t))).upper];
    if (!charges.every(Number.isFinite)) continue;
    polynomial.terms.delete(monomial);
    polynomial.add(u.square, exact(charges[0])).add(v.square, exact(charges[1]));
  }
  return polynomial;
}

function roomiestSplits(polynomial: RealPolynomial, bases: Bases, ranges: Ranges): Map<Interned, [Sink, Sink]> {
  const sinkOf = (monomial: Interned): Sink => {
    const square = monomial.times(monomial.conjugate.symbols);
    const isBounded = monomialRange(square, ranges).upper < Infinity;
    return { square, room: isBounded ? Infinity : -encloseRealPart(polynomial.terms.get(square) ?? ZERO).upper };
  };
  const needsAbsorbing = (monomial: Interned): boolean =>
    monomial.symbols.length > 1 && termCeiling(monomial, polynomial.terms.get(monomial) ?? ZERO, ranges) === Infinity;
  const roomOf = (split?: [Sink, Sink]): number => (split === undefined ? 0 : Math.min(split[0].room, split[1].room));

  const splits = new Map<Interned, [Sink, Sink]>();
  for (const basis of bases) {
    spend(basis.length ** 2);
    const sinks = basis.map(sinkOf);
    for (let i = 0; i < basis.length; i++) {
      for (let j = 0; j < i; j++) {
        const product = basis[i].times(basis[j].conjugate.symbols);
        const monomial = product.leads ? product : product.conjugate;
        const split: [Sink, Sink] = [sinks[i], sinks[j]];
        if (roomOf(split) > roomOf(splits.get(monomial)) && needsAbsorbing(monomial)) splits.set(monomial, split);
      }
    }
  }
  return splits;
}
