import { conjugateSymbolOf, symbolOf } from '../../algebra/monomial.js';
import type { SectorStep } from '../format/certificate.js';
import { conjugate, exact, isZero, plus, realPart, times, ZERO, type Dyadic } from '../arithmetic/dyadic.js';
import { MINUS_ONE, RealPolynomial } from '../arithmetic/exact-polynomial.js';
import type { Knowledge } from './expansion.js';
import type { Interned, MonomialTable } from '../arithmetic/monomial-table.js';
import type { Region } from '../region.js';
import { demand } from '../rejection.js';

const product = (...factors: number[]): Dyadic => factors.map((factor) => exact(factor)).reduce(times);

/** z_i conj(z_j). */
const pair = (table: MonomialTable, i: number, j: number): Interned =>
  table.one.times([symbolOf(i), conjugateSymbolOf(j)]);

/** What the step claims is not negative. */
export function sectorPolynomial(step: SectorStep, table: MonomialTable): RealPolynomial {
  const [i, j] = step.variables;
  return new RealPolynomial()
    .add(pair(table, i, j), exact(step.c[0], step.c[1]))
    .add(pair(table, i, i), exact(step.alpha))
    .add(pair(table, j, j), exact(step.beta))
    .add(table.one, exact(step.gamma));
}

export function checkSector(step: SectorStep, region: Region, knowledge: Knowledge): void {
  const { table } = knowledge.premises;
  const { variables, edges, c, kappa, alpha, beta, gamma } = step;
  const [i, j] = variables;
  const isComplex = (variable: number): boolean => table.isVariable(variable) && table.kinds[variable] === 'complex';
  demand(isComplex(i) && isComplex(j) && i !== j, 'a sector needs two complex variables');
  demand([c[0], c[1], kappa, alpha, beta, gamma].every(Number.isFinite), 'a number is not finite');
  demand(alpha <= 0 && beta <= 0 && kappa >= 0, 'the cut is not concave in the moduli');

  const [a, b] = [edges[0], edges[1]].map((id) => normalOf(knowledge.fact(id).polynomial, pair(table, i, j)));
  for (const ray of [rayAlong(a, b), rayAlong(b, a)]) {
    const reach = realPart(times(exact(c[0], c[1]), ray));
    const excess = plus(times(reach, reach), times(product(-kappa, kappa), times(ray, conjugate(ray))));
    demand(reach.re >= 0n && excess.re >= 0n, 'the cut fails on an edge of the sector');
  }

  if (region.isEmpty) return;
  const [first, second] = [region.range(i), region.range(j)];
  demand(first.upper < Infinity && second.upper < Infinity, 'a modulus has no upper bound');
  for (const r of [first.lower, first.upper]) {
    for (const s of [second.lower, second.upper]) {
      const terms = [product(kappa, r, s), product(alpha, r, r), product(beta, s, s), exact(gamma)];
      demand(terms.reduce(plus).re >= 0n, 'the cut fails at a corner of the moduli');
    }
  }
}

/** The a of a fact Re(a W) - t >= 0 with t >= 0. */
function normalOf(edge: RealPolynomial, w: Interned): Dyadic {
  edge.terms.forEach((coefficient, monomial) => {
    const fits = monomial.symbols.length === 0 ? coefficient.re <= 0n : monomial === w || monomial === w.conjugate;
    demand(fits || isZero(coefficient), 'an edge does not keep the product in a half-plane about 0');
  });
  return edge.terms.get(w) ?? conjugate(edge.terms.get(w.conjugate) ?? ZERO);
}

/** The direction d with Re(a d) = 0 and Re(other d) > 0. */
function rayAlong(a: Dyadic, other: Dyadic): Dyadic {
  const ray = times(exact(0, 1), conjugate(a));
  const side = times(other, ray).re;
  demand(side !== 0n, 'the edges of the sector are parallel');
  return side > 0n ? ray : times(ray, MINUS_ONE);
}
