// Certificates of version 1 cite a network's rows as they are without the variables that only serve the solvers.
import { isConjugated, variableOf } from '../algebra/monomial.js';
import { Polynomial } from '../algebra/polynomial.js';
import { termOf } from '../algebra/written-terms.js';
import { numberOf, type Problem } from './problem.js';

/** The same problem with its shorthands written out. One with quotients or matrices stays as it is. */
export function inLonghand(problem: Problem): Problem {
  const { objective, constraints, shorthands } = problem;
  const isPlain = !objective.domain && constraints.every(({ kind, body }) => kind !== 'psd' && !body.domain);
  if (shorthands.length === 0 || !isPlain) return problem;
  const longhands = shorthands.map((writeOut) => writeOut());
  const values = new Map(longhands.flatMap(({ values = [] }) => values.map(([of, value]) => [numberOf(of), value])));
  const replaced = new Map(longhands.flatMap((longhand) => Object.entries(longhand.constraints)));

  const result = problem.emptied(new Set(values.keys()));
  result.objective = substituted(objective, values);
  for (const constraint of constraints) {
    const other = replaced.get(constraint.name);
    if (other === null) continue;
    const relation = other ?? { ...constraint, body: substituted(constraint.body, values) };
    result.subjectTo(constraint.name, relation, constraint);
  }
  return result;
}

function substituted(polynomial: Polynomial, values: ReadonlyMap<number, Polynomial>): Polynomial {
  const hasValue = (symbol: number): boolean => values.has(variableOf(symbol));
  if (!polynomial.terms.some(({ monomial }) => monomial.some(hasValue))) return polynomial;
  return Polynomial.sum(
    polynomial.terms.map((term) => {
      const rest = term.monomial.filter((symbol) => !hasValue(symbol));
      return term.monomial.filter(hasValue).reduce(
        (product, symbol) => {
          const value = values.get(variableOf(symbol))!;
          return product.mul(isConjugated(symbol) ? value.conj() : value);
        },
        Polynomial.fromTerms([termOf(rest, term)]),
      );
    }),
  );
}
