import { variableOf } from '../../algebra/monomial.js';
import type { Polynomial } from '../../algebra/polynomial.js';
import { sidesOf, type Relation } from '../../algebra/relation.js';
import type { Term, Terms } from '../../algebra/terms.js';
import { variableKinds } from '../../algebra/variables.js';
import { intervalOf, isReal } from '../../algebra/written.js';
import { enclose, termModulus, termSpan } from './enclosure.js';
import * as span from './span.js';
import type { Span } from './span.js';

const DOMAINS = {
  real: span.WHOLE_LINE,
  integer: span.WHOLE_LINE,
  binary: { lower: 0, upper: 1 },
  complex: { lower: 0, upper: Infinity },
};

/** The first pass takes the plain bounds; the others, what rows of several variables add to them. */
const PASSES = 3;

const varyingPart = (terms: Terms): Terms => terms.filter(({ monomial }) => monomial.length > 0);

/** The same for two polynomials that differ by a constant. Numbers with a radius have none. */
function keyOf(terms: Terms): string | undefined {
  if (terms.some(({ radius }) => radius !== undefined)) return undefined;
  const spell = ({ monomial, re, im, exact }: Term): string =>
    `${monomial}:${exact ? [exact.re, exact.im, exact.denominator] : [re, im]}`;
  return varyingPart(terms).map(spell).sort().join(' ');
}

/** Intervals that hold at every point that obeys some relations. The checker trusts them, so they round outward. */
export class ImpliedBox {
  private readonly known = new Map<number, Span>();
  private readonly ofBodies = new Map<string | undefined, Span>();

  constructor(relations: readonly Relation[]) {
    const rows = relations.map((relation) => {
      const { lower, upper } = sidesOf(relation, 're');
      return { relation, sides: { lower: intervalOf(lower).lower, upper: intervalOf(upper).upper } };
    });
    for (let pass = 0; pass < PASSES; pass++) {
      for (const { relation, sides } of rows) {
        if (relation.kind === 'range') this.propagate(relation.body.terms, sides);
        else this.propagateModulus(relation.body.terms, sides);
      }
    }
    for (const { relation, sides } of rows) {
      const { terms } = relation.body;
      const key = relation.kind === 'range' ? keyOf(terms) : undefined;
      if (key === undefined) continue;
      const range = span.plus(sides, span.negated(this.constantOf(terms)));
      this.ofBodies.set(key, span.meet(range, this.ofBodies.get(key) ?? range));
    }
  }

  readonly spanOf = (variable: number): Span => this.known.get(variable) ?? DOMAINS[variableKinds[variable]];

  /** An empty interval means that no point is feasible, which is left for the checker to find. */
  narrow(variable: number, to: Span): void {
    const met = span.meet(this.spanOf(variable), to);
    if (met.lower <= met.upper) this.known.set(variable, met);
  }

  realPart({ terms }: Polynomial): Span {
    const enclosed = enclose(terms, this.spanOf);
    const stated = span.plus(this.ofBodies.get(keyOf(terms)) ?? span.WHOLE_LINE, this.constantOf(terms));
    const met = span.meet(enclosed, stated);
    return met.lower <= met.upper ? met : enclosed;
  }

  modulus(polynomial: Polynomial): Span {
    const ofParts = span.moduli(this.realPart(polynomial), this.realPart(polynomial.im()));
    const ofTerms = polynomial.terms.map((term) => termModulus(term, this.spanOf));
    const total = ofTerms.reduce(span.plus, span.exactly(0));
    // By the triangle inequality, the modulus is at least that of one term less those of the others.
    const least = ofTerms.reduce((most, size) => {
      const others = span.plus(span.exactly(total.upper), span.exactly(-size.upper));
      return Math.max(most, span.plus(span.exactly(size.lower), span.negated(others)).lower);
    }, 0);
    return span.meet(ofParts, { lower: ofTerms.length === 1 ? total.lower : least, upper: total.upper });
  }

  private constantOf(terms: Terms): Span {
    const constant = terms.find(({ monomial }) => monomial.length === 0);
    return constant === undefined ? span.exactly(0) : intervalOf(constant);
  }

  /** A term c x, c x^2 or c z conj(z) lies within the bounds less the other terms. */
  private propagate(terms: Terms, sides: Span): void {
    const spans = terms.map((term) => span.negated(termSpan(term, this.spanOf)));
    const after = [span.exactly(0)];
    for (const each of spans.toReversed()) after.push(span.plus(after.at(-1)!, each));
    let before = sides;
    terms.forEach((term, k) => {
      const room = span.plus(before, after[terms.length - 1 - k]);
      before = span.plus(before, spans[k]);
      const [first, second] = term.monomial;
      if (first === undefined || term.monomial.length > 2 || !isReal(term) || span.holdsZero(intervalOf(term))) return;
      const variable = variableOf(first);
      const isComplex = variableKinds[variable] === 'complex';
      const value = span.times(room, span.inverted(intervalOf(term)));
      if (second === undefined) return void (isComplex || this.narrow(variable, value));
      if (variableOf(second) !== variable || isComplex === (first === second)) return;
      const size = span.roots(value);
      this.narrow(variable, this.spanOf(variable).lower >= 0 ? size : span.hull(size, span.negated(size)));
    });
  }

  /** |c x + d| bounds |x|. */
  private propagateModulus(terms: Terms, sides: Span): void {
    const [term, other] = varyingPart(terms);
    if (other !== undefined || term?.monomial.length !== 1) return;
    const modulusOf = (number: Term): Span => termModulus({ ...number, monomial: [] }, this.spanOf);
    const constant = terms.find(({ monomial }) => monomial.length === 0);
    const offset = constant === undefined ? 0 : modulusOf(constant).upper;
    const size = span.times(span.plus(sides, { lower: -offset, upper: offset }), span.inverted(modulusOf(term)));
    if (span.holdsZero(modulusOf(term))) return;
    const variable = variableOf(term.monomial[0]);
    this.narrow(variable, variableKinds[variable] === 'complex' ? size : { lower: -size.upper, upper: size.upper });
  }
}
