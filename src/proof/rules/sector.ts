import * as v from 'valibot';
import { conjugateSymbolOf, symbolOf } from '../../algebra/monomial.js';
import type { FactId } from '../../problem/fact.js';
import * as coefficient from '../arithmetic/coefficient.js';
import {
  conjugate,
  encloseRealPart,
  exact,
  modulusUp,
  plus,
  realPart,
  times,
  ZERO,
  type Dyadic,
} from '../arithmetic/dyadic.js';
import { excludesZero } from '../arithmetic/enclosure.js';
import { MINUS_ONE, RealPolynomial } from '../arithmetic/exact-polynomial.js';
import { addUp, hypotUp, multiplyUp, reciprocal, magnitude } from '../arithmetic/interval.js';
import type { Interned, MonomialTable } from '../arithmetic/monomial-table.js';
import { number, whole, wholes, type Numbering } from '../format/fields.js';
import { demand } from '../rejection.js';
import { isStep, type Knowledge, type Rule } from './rule.js';
import { spend } from '../budget.js';

/**
 * Proves Re(c W) + alpha |z_i|^2 + beta |z_j|^2 + gamma >= 0, where W = z_i conj(z_j) lies in a sector narrower than
 * a half-plane, and alpha, beta <= 0 <= kappa. It holds if Re(c W) >= kappa |W| on both edges of the sector, and
 * kappa r_i r_j + alpha r_i^2 + beta r_j^2 + gamma >= 0 at the four corners of the moduli's box: both are concave in
 * each argument. These are the cuts of Chen, Atamturk and Oren (2017) and Coffrin, Hijazi and Van Hentenryck (2017).
 */
export interface SectorStep {
  readonly rule: 'sector';
  readonly id: FactId;
  readonly variables: readonly [i: number, j: number];
  /** Two facts of the form Re(a W) - t >= 0 with t >= 0, but for rounding. */
  readonly edges: readonly [FactId, FactId];
  readonly within: readonly FactId[];
  readonly c: readonly [re: number, im: number];
  readonly kappa: number;
  readonly alpha: number;
  readonly beta: number;
  readonly gamma: number;
}

const schema = v.strictObject({
  rule: v.literal('sector'),
  id: whole,
  variables: v.strictTuple([whole, whole]),
  edges: v.strictTuple([whole, whole]),
  within: wholes,
  c: v.strictTuple([number, number]),
  kappa: number,
  alpha: number,
  beta: number,
  gamma: number,
});

type StoredSector = v.InferOutput<typeof schema>;

export const sector: Rule<SectorStep, StoredSector> = {
  check: checkSector,
  claimedPolynomial: (step, { table }) => sectorPolynomial(step, table),
  claimedBound: () => -Infinity,
  citedSteps: ({ edges, within }) => [...edges, ...within].filter(isStep),

  schema: () => schema,
  encode: renumberSector,
  decode: renumberSector,
};

/** A sector has the same form in memory and in a certificate. */
function renumberSector(step: SectorStep, { variable, fact }: Numbering): StoredSector {
  const { rule, id, kappa, alpha, beta, gamma } = step;
  const within = step.within.map(fact);
  const [i, j] = step.variables.map(variable);
  const [first, second] = step.edges.map(fact);
  return { rule, id, variables: [i, j], edges: [first, second], within, c: [...step.c], kappa, alpha, beta, gamma };
}

/** A narrow sector magnifies the rounding of its edges, so gamma has this much more leeway than other claims. */
const MAGNIFICATION = 2 ** 10;

const product = (...factors: number[]): Dyadic => factors.map((factor) => exact(factor)).reduce(times);

/** z_i conj(z_j). */
const pair = (table: MonomialTable, i: number, j: number): Interned =>
  table.one.times([symbolOf(i), conjugateSymbolOf(j)]);

function sectorPolynomial(step: SectorStep, table: MonomialTable): RealPolynomial {
  const [i, j] = step.variables;
  return new RealPolynomial()
    .add(pair(table, i, j), exact(step.c[0], step.c[1]))
    .add(pair(table, i, i), exact(step.alpha))
    .add(pair(table, j, j), exact(step.beta))
    .add(table.one, exact(step.gamma));
}

function checkSector(step: SectorStep, knowledge: Knowledge): SectorStep {
  const region = knowledge.regionWithin(step.within);
  const { table } = knowledge.premises;
  const { variables, edges, c, kappa, alpha, beta, gamma } = step;
  const [i, j] = variables;
  const isComplex = (variable: number): boolean => table.isVariable(variable) && table.kinds[variable] === 'complex';
  demand(isComplex(i) && isComplex(j) && i !== j, 'a sector needs two complex variables');
  demand([c[0], c[1], kappa, alpha, beta, gamma].every(Number.isFinite), 'a number is not finite');
  demand(alpha <= 0 && beta <= 0 && kappa >= 0, 'the cut is not concave in the moduli');

  const share = knowledge.leeway.fact;
  const [a, b] = [edges[0], edges[1]].map((id) => edgeOf(knowledge.fact(id).polynomial, pair(table, i, j), share));
  for (const ray of [rayAlong(a.normal, b.normal), rayAlong(b.normal, a.normal)]) {
    const reach = realPart(times(exact(c[0], c[1]), ray));
    const excess = plus(times(reach, reach), times(product(-kappa, kappa), times(ray, conjugate(ray))));
    demand(reach.re >= 0n && excess.re >= 0n, 'the cut fails on an edge of the sector');
  }

  if (region.isEmpty) return step;
  const [first, second] = [region.range(i), region.range(j)];
  demand(first.upper < Infinity && second.upper < Infinity, 'a modulus has no upper bound');
  const reach = multiplyUp(first.upper, second.upper);
  // W is within `stray` of a point of the sector, so Re(c W) >= kappa |W| - charge.
  const charge = multiplyUp(addUp(kappa, hypotUp(c[0], c[1])), strayOf(a, b, reach));
  let least = gamma;
  for (const r of [first.lower, first.upper]) {
    for (const s of [second.lower, second.upper]) {
      const terms = [product(-kappa, r, s), product(-alpha, r, r), product(-beta, s, s), exact(charge)];
      least = Math.max(least, encloseRealPart(terms.reduce(plus)).upper);
    }
  }
  const size = Math.abs(gamma) + Math.hypot(c[0], c[1]) * reach;
  demand(least < Infinity && least - gamma <= MAGNIFICATION * share * size, 'the cut fails at a corner of the moduli');
  return { ...step, gamma: least };
}

/** Re(normal W) + tilt |W| + offset >= 0. */
interface Edge {
  readonly normal: Dyadic;
  readonly tilt: number;
  readonly offset: number;
}

/** Reads a fact Re(a W) - t >= 0. The normal is a double beside a, and the tilt covers the difference. */
function edgeOf({ terms }: RealPolynomial, w: Interned, leeway: number): Edge {
  const a = terms.get(w) ?? coefficient.conjugate(terms.get(w.conjugate) ?? ZERO);
  const [re, im] = [a, coefficient.times(a, exact(0, -1))].map(coefficient.encloseRealPart);
  const normal = exact(re.lower + (re.upper - re.lower) / 2, im.lower + (im.upper - im.lower) / 2);
  spend(terms.size);
  let offset = 0;
  terms.forEach((c, monomial) => {
    const isConstant = monomial.symbols.length === 0;
    if (isConstant) offset = Math.max(0, coefficient.encloseRealPart(c).upper);
    const fits = isConstant ? offset <= leeway * modulusUp(normal) : monomial === w || monomial === w.conjugate;
    demand(fits || coefficient.isZero(c), 'an edge does not keep the product in a half-plane about 0');
  });
  return { normal, offset, tilt: coefficient.modulusUp(coefficient.plus(a, coefficient.negative(normal))) };
}

/** How far W may lie outside the sector of the normals, if |W| <= reach: the shift of its apex, by Cramer's rule. */
function strayOf(a: Edge, b: Edge, reach: number): number {
  const share = (edge: Edge, other: Edge): number =>
    multiplyUp(addUp(edge.offset, multiplyUp(edge.tilt, reach)), modulusUp(other.normal));
  const determinant = encloseRealPart(times(times(exact(0, 1), conjugate(a.normal)), b.normal));
  demand(excludesZero(determinant), 'the edges of the sector are parallel');
  return multiplyUp(addUp(share(a, b), share(b, a)), magnitude(reciprocal(determinant)));
}

/** The direction d with Re(a d) = 0 and Re(other d) > 0. */
function rayAlong(a: Dyadic, other: Dyadic): Dyadic {
  const ray = times(exact(0, 1), conjugate(a));
  const side = times(other, ray).re;
  demand(side !== 0n, 'the edges of the sector are parallel');
  return side > 0n ? ray : times(ray, MINUS_ONE);
}
