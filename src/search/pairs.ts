import { isConjugated, symbolOf, variableOf, type Monomial } from '../algebra/monomial.js';
import { evaluateTerms, monomialTerms, type ComplexValue, type Point } from '../algebra/terms.js';
import { pairMonomial } from '../relaxation/blocks/basis.js';
import type { Fact } from '../relaxation/facts.js';
import type { Quantity } from './ranges.js';

/**
 * Two complex variables, i < j, and a ratio c near which z_i / z_j is expected. With W = z_i conj(z_j), the deviation
 * p = W e^(-i arg c) - |c| |z_j|^2 is small wherever the ratio is near c, whatever the common size of the two.
 */
export interface Pair {
  readonly key: string;
  readonly i: number;
  readonly j: number;
  readonly angle: number;
  readonly ratio: number;
  /** Re p and Im p. */
  readonly along: Quantity;
  readonly across: Quantity;
  /** The half-planes about 0 in which the problem's own constraints keep W. */
  readonly edges: Edge[];
  /** The largest coefficient of W in the objective, or in a constraint times its price; 0 if only the chordal extension joins the two. */
  weight: number;
}

/** direction * Im(W e^(-i angle)) >= 0. */
export interface Edge {
  readonly direction: 1 | -1;
  readonly angle: number;
  readonly id: number;
}

export const pairKey = (i: number, j: number): string => `${i},${j}`;

/** The two variables of z_i conj(z_j) or its conjugate, if it is such a monomial. */
export function variablesOfPair(
  monomial: Monomial,
  isComplex: (variable: number) => boolean,
): [number, number] | undefined {
  if (monomial.length !== 2 || isConjugated(monomial[0]) === isConjugated(monomial[1])) return undefined;
  const [i, j] = monomial.map(variableOf);
  return i !== j && isComplex(i) && isComplex(j) ? [i, j] : undefined;
}

export function createPair(i: number, j: number, quotient: ComplexValue): Pair {
  const key = pairKey(i, j);
  const angle = Math.atan2(quotient.im, quotient.re);
  const ratio = Math.hypot(quotient.re, quotient.im);
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const along = [...monomialTerms(pairMonomial(i, j), cos, -sin), ...monomialTerms(pairMonomial(j, j), -ratio)];
  const across = monomialTerms(pairMonomial(i, j), -sin, -cos);
  return {
    key,
    i,
    j,
    angle,
    ratio,
    along: { key: `along ${key}`, terms: along },
    across: { key: `across ${key}`, terms: across },
    edges: [],
    weight: 0,
  };
}

/** z_i / z_j at a point. */
export function quotientAt(point: Point, i: number, j: number): ComplexValue {
  const { re, im } = evaluateTerms(monomialTerms(pairMonomial(i, j)), point);
  const square = point[symbolOf(j)] ** 2 + point[symbolOf(j) + 1] ** 2;
  return { re: re / square, im: im / square };
}

/** Notes the fact among the pair's edges if it has the form Re(a W) >= t, with t >= 0. */
export function noteEdge(pair: Pair, fact: Fact): void {
  let [re, im] = [0, 0];
  for (const { monomial, ...coefficient } of fact.body) {
    if (monomial.length === 0 && coefficient.re <= 0) continue;
    const variables = variablesOfPair(monomial, () => true);
    if (variables?.[0] !== pair.i || variables[1] !== pair.j) return;
    re += coefficient.re;
    im += isConjugated(monomial[0]) ? -coefficient.im : coefficient.im;
  }
  const offset = Math.atan2(-im, re) - pair.angle;
  const middle = Math.atan2(Math.sin(offset), Math.cos(offset));
  const direction = middle > 0 ? 1 : -1;
  pair.edges.push({ direction, angle: pair.angle + middle - (direction * Math.PI) / 2, id: fact.id });
}
