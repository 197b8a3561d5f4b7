import { monomialKey, type Monomial } from '../../algebra/monomial.js';
import {
  difference,
  fromDouble,
  isZero,
  negative,
  partOf,
  product,
  quotient,
  sum,
  type Written,
} from '../../algebra/written.js';
import { KNOWN, type Affine } from '../../problem/sos/affine.js';
import type { SosCone } from '../../relaxation/sos/cone.js';

/** The sum of each unknown times its coefficient is 0. */
export type Equation = Map<number, Written>;

/** That the chosen coefficients of a polynomial vanish. */
export function coefficientEquations(
  polynomial: Affine,
  isChosen: (monomial: Monomial, part: 're' | 'im') => boolean = () => true,
): Equation[] {
  const equations = new Map<string, Equation>();
  for (const [unknown, terms] of polynomial) {
    for (const term of terms) {
      for (const part of ['re', 'im'] as const) {
        const [key, coefficient] = [`${part} ${monomialKey(term.monomial)}`, partOf(term, part)];
        if (isZero(coefficient) || !isChosen(term.monomial, part)) continue;
        equations.set(key, (equations.get(key) ?? new Map()).set(unknown, coefficient));
      }
    }
  }
  return [...equations.values()];
}

/** For the terms that no square or multiple of the cone has. About other centres than 0, a margin must do instead. */
export function unreachedEquations({ constraint, relaxation, reached, reachesConstant }: SosCone): Equation[] {
  if (relaxation.plan.frame.centres.length > 0) return [];
  return coefficientEquations(constraint.polynomial, (monomial, part) => {
    if (monomial.length === 0) return !reachesConstant;
    const slot = relaxation.table.find(monomial);
    return slot !== undefined && !reached.has(slot.column + Number(part === 'im'));
  });
}

/** Gaussian elimination in fractions. A solver meets an equation only nearly, and a proof needs it exactly. */
export class ExactEquations {
  /** Each solves for one unknown, in terms of free ones and those of later pivots. */
  private readonly pivots: { unknown: number; equation: Equation }[] = [];

  constructor(equations: readonly Equation[]) {
    for (const given of equations.toSorted((a, b) => a.size - b.size)) {
      const equation = new Map(given);
      for (const pivot of this.pivots) eliminate(equation, pivot);
      let [unknown, largest] = [KNOWN, 0];
      equation.forEach(({ re }, at) => {
        if (at !== KNOWN && Math.abs(re) > largest) [unknown, largest] = [at, Math.abs(re)];
      });
      if (unknown !== KNOWN) this.pivots.push({ unknown, equation });
    }
  }

  /** The values, with some replaced so that the equations hold, if they can. */
  complete(given: readonly Written[]): Written[] {
    const values = [...given];
    for (const { unknown, equation } of this.pivots.toReversed()) {
      let rest = fromDouble(0);
      equation.forEach((coefficient, at) => {
        if (at !== unknown) rest = sum(rest, at === KNOWN ? coefficient : product(coefficient, values[at]));
      });
      values[unknown] = quotient(negative(rest), equation.get(unknown)!);
    }
    return values;
  }
}

function eliminate(equation: Equation, pivot: { unknown: number; equation: Equation }): void {
  const own = equation.get(pivot.unknown);
  if (own === undefined) return;
  const factor = quotient(own, pivot.equation.get(pivot.unknown)!);
  pivot.equation.forEach((coefficient, at) => {
    const value = difference(equation.get(at) ?? fromDouble(0), product(factor, coefficient));
    if (at === pivot.unknown || isZero(value)) equation.delete(at);
    else equation.set(at, value);
  });
}
