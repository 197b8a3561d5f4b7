import type { Terms } from '../../../algebra/terms.js';
import { premiseId } from '../../../problem/fact.js';
import type { Row } from '../../../problem/model.js';
import { encloseRealPart, isZero } from '../../../proof/arithmetic/coefficient.js';
import type { RealPolynomial } from '../../../proof/arithmetic/exact-polynomial.js';
import type { Premises } from '../../../proof/premises.js';
import type { Statement } from './lifting.js';

function termsOf({ terms }: RealPolynomial, sign: number): Terms {
  return [...terms].flatMap(([{ symbols }, coefficient]) =>
    isZero(coefficient) ? [] : [{ monomial: symbols, re: sign * encloseRealPart(coefficient).lower, im: 0 }],
  );
}

/** A bound on one variable is in the box already. */
const isBound = ({ body, part }: Row): boolean => part === 're' && body.length === 1 && body[0].monomial.length === 1;

/** The objective and the rows of a model with no complex variable, as the checker reads them. */
export function statementsOf(premises: Premises): Statement[] {
  const ids = premises.model.rows.flatMap((row, index) => {
    if (row.localOnly || isBound(row)) return [];
    if (row.lower === row.upper) return Number.isFinite(row.lower) ? [premiseId(index, 'equal')] : [];
    return (['lower', 'upper'] as const)
      .filter((side) => Number.isFinite(row[side]))
      .map((side) => premiseId(index, side));
  });
  const rows = ids.map((id) => {
    const { kind, polynomial } = premises.fact(id);
    return { id, terms: termsOf(polynomial, 1), isEquation: kind === 'equality' };
  });
  return [{ id: null, terms: termsOf(premises.objective, -1), isEquation: true }, ...rows];
}
