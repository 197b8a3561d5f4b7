import { isConjugated, variableOf, type Kinds, type Monomial } from '../algebra/monomial.js';
import { addTerms, constantTerms, scaleTerms, squaredModulusTerms, type Terms } from '../algebra/terms.js';
import { premiseId, type FactId } from '../problem/fact.js';
import type { PolynomialMatrix } from '../problem/matrix.js';
import type { Model, Row } from '../problem/model.js';

export type Hierarchy = 'complex' | 'real';

interface FactBase {
  readonly id: FactId;
  readonly body: Terms;
  /** The order of its localizing matrix: how far it is raised above its lowest order. */
  readonly raise: number;
  /** For an inequality: this matrix is PSD, and the body is just one consequence of that, as in a `Row`. */
  readonly matrix?: PolynomialMatrix;
}

/** Re(body) >= 0. */
export interface InequalityFact extends FactBase {
  readonly kind: 'nonnegative';
}

/** Re(body) = 0. */
export interface EquationFact extends FactBase {
  readonly kind: 'zero';
}

/** |body| <= radius. */
export interface DiscFact extends FactBase {
  readonly kind: 'disc';
  readonly radius: number;
}

/** What a relaxation may assume. */
export type Fact = InequalityFact | EquationFact | DiscFact;

export const inequality = (id: FactId, body: Terms): InequalityFact => ({ id, kind: 'nonnegative', body, raise: 0 });

/** The least d at which the monomial is conj(u) v for two monomials of the basis of order d. */
export function monomialOrder(monomial: Monomial, kinds: Kinds, hierarchy: Hierarchy): number {
  const half = Math.ceil(monomial.length / 2);
  if (hierarchy === 'real') return half;
  let plain = 0;
  let conjugated = 0;
  for (let k = 0; k < monomial.length; k++) {
    if (isConjugated(monomial[k])) conjugated++;
    else if (kinds[variableOf(monomial[k])] === 'complex') plain++;
  }
  return Math.max(half, plain, conjugated);
}

export function lowestOrder(terms: Terms, kinds: Kinds, hierarchy: Hierarchy): number {
  return terms.reduce((order, { monomial }) => Math.max(order, monomialOrder(monomial, kinds, hierarchy)), 1);
}

/** The upper side of a modulus row fits the order of its body; a lower side needs that of the squared modulus. */
export function lowestRowOrder(row: Row, kinds: Kinds, hierarchy: Hierarchy): number {
  const needsSquare = row.part === 'abs' && row.lower > 0;
  return needsSquare ? squareOrder(row.body, kinds, hierarchy) : lowestOrder(row.body, kinds, hierarchy);
}

/** The lowest order of |p|^2, found without expanding it. */
function squareOrder(terms: Terms, kinds: Kinds, hierarchy: Hierarchy): number {
  let degree = 1;
  let mostPlain = 0;
  let mostConjugated = 0;
  for (const { monomial } of terms) {
    let plain = 0;
    let conjugated = 0;
    for (let k = 0; k < monomial.length; k++) {
      if (isConjugated(monomial[k])) conjugated++;
      else if (kinds[variableOf(monomial[k])] === 'complex') plain++;
    }
    degree = Math.max(degree, monomial.length);
    mostPlain = Math.max(mostPlain, plain);
    mostConjugated = Math.max(mostConjugated, conjugated);
  }
  return hierarchy === 'real' ? degree : Math.max(degree, mostPlain + mostConjugated);
}

/** The facts of one row of the model at `order`, by default its lowest. */
export function rowFacts(model: Model, index: number, hierarchy: Hierarchy, order?: number): Fact[] {
  const { kinds } = model;
  const row = model.rows[index];
  order ??= lowestRowOrder(row, kinds, hierarchy);
  const lowest = lowestOrder(row.body, kinds, hierarchy);
  if (row.matrix)
    return [{ ...inequality(premiseId(index, 'lower'), row.body), raise: order - lowest, matrix: row.matrix }];
  if (row.part !== 'abs') {
    const value = row.part === 're' ? row.body : scaleTerms(row.body, 0, -1);
    return sides(index, value, row.lower, row.upper, order - lowest);
  }
  const facts: Fact[] = [];
  if (row.upper < Infinity) {
    facts.push({
      id: premiseId(index, 'disc'),
      kind: 'disc',
      body: row.body,
      radius: row.upper,
      raise: order - lowest,
    });
  }
  const raise = order - squareOrder(row.body, kinds, hierarchy);
  if (raise < 0 || row.upper < 0) return facts;
  const lower = row.lower > 0 ? row.lower ** 2 : -Infinity;
  return [...facts, ...sides(index, squaredModulusTerms(row.body, kinds), lower, row.upper ** 2, raise)];
}

function sides(index: number, value: Terms, lower: number, upper: number, raise: number): Fact[] {
  const above = (): Terms => (lower === 0 ? value : addTerms(value, constantTerms(-lower)));
  if (lower === upper) return [{ id: premiseId(index, 'equal'), kind: 'zero', body: above(), raise }];
  const facts: Fact[] = [];
  if (lower > -Infinity) facts.push({ id: premiseId(index, 'lower'), kind: 'nonnegative', body: above(), raise });
  if (upper < Infinity) {
    const body = upper === 0 ? scaleTerms(value, -1) : addTerms(scaleTerms(value, -1), constantTerms(upper));
    facts.push({ id: premiseId(index, 'upper'), kind: 'nonnegative', body, raise });
  }
  return facts;
}
