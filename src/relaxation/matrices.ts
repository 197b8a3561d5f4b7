import { conjugateMonomial, ONE, type Kinds, type Monomial } from '../algebra/monomial.js';
import { conjugateTerms, constantTerms } from '../algebra/terms.js';
import type { PolynomialMatrix } from '../problem/matrix.js';
import type { Fact } from './facts.js';

export const isMatrixFact = (fact: Fact): boolean => fact.kind === 'disc' || fact.matrix !== undefined;

/** The matrix that a fact says is PSD. That of |p| <= r is [[r, p], [conj p, r]]. */
export function matrixOf(fact: Fact, kinds: Kinds): PolynomialMatrix {
  if (fact.kind !== 'disc') return fact.matrix ?? [[fact.body]];
  const radius = constantTerms(fact.radius);
  return [
    [radius, fact.body],
    [conjugateTerms(fact.body, kinds), radius],
  ];
}

/**
 * A matrix stays PSD under a symmetry that turns each of its rows, and the like column, by a phase. These monomials o,
 * with symbols in no order, turn as the rows do: a symmetry must keep conj(o_i) m o_j for each monomial m of entry (i, j).
 */
export function rowPhases(matrix: PolynomialMatrix, kinds: Kinds): Monomial[] {
  const phases = new Array<Monomial>(matrix.length);
  const spread = (i: number, phase: Monomial): void => {
    phases[i] = phase;
    matrix[i].forEach((entry, j) => {
      if (phases[j] === undefined && entry.length > 0)
        spread(j, [...phase, ...conjugateMonomial(entry[0].monomial, kinds)]);
    });
  };
  for (let i = 0; i < matrix.length; i++) if (phases[i] === undefined) spread(i, ONE);
  return phases;
}
