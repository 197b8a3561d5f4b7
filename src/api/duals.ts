import { sortSymbols, symbolOf, variableOf, type Monomial } from '../algebra/monomial.js';
import { Polynomial, variable, type Operand } from '../algebra/polynomial.js';
import type { ComplexValue, Terms } from '../algebra/terms.js';
import { variableNames } from '../algebra/variables.js';
import { citedMatrix, premiseOf, type FactId, type Side, type Square } from '../problem/fact.js';
import type { Model } from '../problem/model.js';
import { statedUnits, substitute } from '../problem/units/change.js';
import { expectation } from '../relaxation/pseudo-moments.js';
import { InputError } from '../runtime/errors.js';
import { combinationOf, type DualPoint } from '../relaxation/multipliers.js';
import type { Relaxation } from '../relaxation/relaxation.js';

/** The relaxation's mean of a polynomial; null if it lacks one of the moments. */
export type Moments = (polynomial: Operand) => ComplexValue | null;

/**
 * One term of the identity  objective - bound = sum of terms + a small remainder, for the minimised objective.
 * - No constraint: the sum of |s|^2 over `squares`.
 * - A `lower` or `upper` side: that sum times the side's slack (of the squared modulus, for a modulus bound).
 * - An `equal` side: `polynomial` times the constraint's residual.
 * - The `lower` side of `psd(G)`, with n rows: `squares` holds vectors a of n polynomials, and the term is the sum of a' G a.
 * - A `disc` |p| <= r: `squares` holds pairs a, b, and the term is the sum of r|a|^2 + r|b|^2 + 2 re(conj(a) p b).
 */
export interface Multiplier {
  readonly constraint: { readonly name: string; readonly part: 're' | 'im' | 'abs'; readonly side: Side } | null;
  readonly squares: readonly Polynomial[];
  readonly polynomial: Polynomial | null;
}

export function momentsOf(model: Model, relaxation: Relaxation, x: Float64Array): Moments {
  const numberOf = new Map(model.names.map((name, number) => [name, number]));
  const renumber = (symbol: number): number => {
    const name = variableNames[variableOf(symbol)];
    if (!numberOf.has(name)) throw new InputError(`${name} is no variable of the problem`);
    return symbolOf(numberOf.get(name)!) + (symbol & 1);
  };
  return (polynomial) => {
    const terms = Polynomial.from(polynomial).terms.map((term) => ({
      ...term,
      monomial: sortSymbols(term.monomial.map(renumber)),
    }));
    return expectation(relaxation, x, model.units ? substitute(terms, model.units, 1) : terms) ?? null;
  };
}

export function multipliersOf(model: Model, relaxation: Relaxation, dual: DualPoint): Multiplier[] {
  const { centres, weights, squares, multiples } = combinationOf(relaxation, model.objective, dual);
  const units = model.units ?? statedUnits(model);
  const centreOf = new Map(centres.map((centre) => [centre.variable, centre.value]));
  const factorOf = (symbol: number): Polynomial => {
    const number = variableOf(symbol);
    const stated = variable(model.names[number], model.kinds[number]);
    const centred = stated
      .sub(units.origins[number])
      .mul(1 / units.variables[number])
      .sub(centreOf.get(number) ?? 0);
    return symbol === symbolOf(number) ? centred : centred.conj();
  };
  const productOf = (monomial: Monomial, coefficient: ComplexValue): Polynomial =>
    monomial.reduce((product, symbol) => product.mul(factorOf(symbol)), Polynomial.from(coefficient));
  const toPolynomial = (terms: Terms): Polynomial =>
    Polynomial.sum(terms.map((term) => productOf(term.monomial, term)));
  const constraintOf = (id: FactId | undefined): Multiplier['constraint'] => {
    if (id === undefined) return null;
    const { row, side } = premiseOf(id);
    return { name: model.rows[row].name, part: model.rows[row].part, side };
  };
  /** What turns a multiplier of the model's fact into one of the user's. */
  const factorFor = (id: FactId | undefined): number => {
    if (id === undefined) return units.objective;
    const { row, side } = premiseOf(id);
    const isSquared = model.rows[row].part === 'abs' && side !== 'disc';
    return units.objective / units.rows[row] ** (isSquared ? 2 : 1);
  };

  return [
    ...squares.map((square) => ({
      constraint: constraintOf(citedMatrix(square)?.fact ?? square.facts[0]),
      squares: rootsOf(square).map((root) =>
        toPolynomial(root).mul(Math.sqrt(factorFor(citedMatrix(square)?.fact ?? square.facts[0]))),
      ),
      polynomial: null,
    })),
    ...weights.facts.map((id, index) => {
      const [constraint, weight] = [constraintOf(id), weights.values[index] * factorFor(id)];
      return constraint?.side === 'equal'
        ? { constraint, squares: [], polynomial: Polynomial.from(weight) }
        : { constraint, squares: [Polynomial.from(Math.sqrt(weight))], polynomial: null };
    }),
    ...multiples.map(({ fact, multiplier }) => ({
      constraint: constraintOf(fact),
      squares: [],
      polynomial: toPolynomial(multiplier).re().mul(factorFor(fact)),
    })),
  ];
}

function rootsOf(square: Square): Terms[] {
  const { basis, factor } = square;
  const sizes = citedMatrix(square)?.sizes ?? [basis.length];
  return Array.from({ length: factor.length / (2 * basis.length) }).flatMap((_, column) => {
    const terms = basis.map((monomial, row) => {
      const at = 2 * (column * basis.length + row);
      return { monomial, re: factor[at], im: factor[at + 1] };
    });
    return sizes.map((size) => terms.splice(0, size));
  });
}
