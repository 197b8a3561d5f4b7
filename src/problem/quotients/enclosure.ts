import { conjugateMonomial, compareMonomials, symbolOf, variableOf } from '../../algebra/monomial.js';
import { Polynomial } from '../../algebra/polynomial.js';
import { degreeOf, monomialTerms, variablesOf, type Term, type Terms } from '../../algebra/terms.js';
import { variableKinds, variableNames } from '../../algebra/variables.js';
import { overflows, termOf } from '../../algebra/written-terms.js';
import { intervalOf, isReal } from '../../algebra/written.js';
import { LIMITS } from '../../runtime/limits.js';
import * as span from './span.js';
import type { Span } from './span.js';

/** Where each variable lies; for a complex one, its modulus. */
export type Spans = (variable: number) => Span;

/** Only a polynomial of so few terms is rewritten, or its box divided, and then into so many pieces at most. */
const FEW_TERMS = 64;
const PIECES = 128;

const isComplex = (symbol: number): boolean => variableKinds[variableOf(symbol)] === 'complex';

/** The product of a monomial's real variables and of the moduli of its complex ones. */
function monomialSpan({ monomial }: Term, spans: Spans): Span {
  let product = span.exactly(1);
  for (let start = 0, end = 1; start < monomial.length; end++) {
    if (end < monomial.length && variableOf(monomial[end]) === variableOf(monomial[start])) continue;
    product = span.times(product, span.raised(spans(variableOf(monomial[start])), end - start));
    start = end;
  }
  return product;
}

export const termModulus = (term: Term, spans: Spans): Span =>
  span.times(span.moduli(intervalOf(term, 're'), intervalOf(term, 'im')), span.sizes(monomialSpan(term, spans)));

/** Encloses the real part of a term. */
export function termSpan(term: Term, spans: Spans): Span {
  const { monomial } = term;
  if (!monomial.some(isComplex) || compareMonomials(monomial, conjugateMonomial(monomial, variableKinds)) === 0) {
    return span.times(intervalOf(term), monomialSpan(term, spans));
  }
  const { upper } = termModulus(term, spans);
  return { lower: -upper, upper };
}

const termByTerm = (terms: Terms, spans: Spans): Span =>
  terms.reduce((total, term) => span.plus(total, termSpan(term, spans)), span.exactly(0));

/** Encloses the real part of a polynomial over any box. Expanding 1 + (x - y)^2 hides its sign, so squares are completed. */
function enclosureOf(terms: Terms): (spans: Spans) => Span {
  if (overflows(terms)) return () => span.WHOLE_LINE;
  if (terms.length > FEW_TERMS || degreeOf(terms) <= 1) return (spans) => termByTerm(terms, spans);
  const { squares, rest } = completeSquares(terms);
  return (spans) =>
    span.meet(
      termByTerm(terms, spans),
      squares.reduce(
        (total, { weight, base }) => span.plus(total, span.times(weight, span.raised(termByTerm(base, spans), 2))),
        termByTerm(rest, spans),
      ),
    );
}

export const encloseWhole = (terms: Terms, spans: Spans): Span => enclosureOf(terms)(spans);

/** Works harder to tell the sign. */
export function enclose(terms: Terms, spans: Spans): Span {
  if (terms.length > FEW_TERMS || terms.length <= 1 || degreeOf(terms) <= 1) return encloseWhole(terms, spans);
  return byBisection(enclosureOf(terms), namedVariables(terms), spans);
}

/** Writes a x^2 + b x + c as a (x + b / 2a)^2 + c - b^2 / 4a, for each real x whose a is a constant. */
function completeSquares(terms: Terms): { squares: { weight: Span; base: Terms }[]; rest: Terms } {
  const squares: { weight: Span; base: Terms }[] = [];
  let rest = terms;
  const isPlain = terms.every((term) => !term.monomial.some(isComplex) && isReal(term) && term.radius === undefined);
  for (const variable of isPlain ? namedVariables(terms) : []) {
    const x = symbolOf(variable);
    const powerIn = ({ monomial }: Term): number => monomial.filter((symbol) => symbol === x).length;
    const [a, higher] = rest.filter((term) => powerIn(term) >= 2);
    if (higher !== undefined || a?.monomial.length !== 2 || a.radius !== undefined) continue;
    if (rest.length > FEW_TERMS || 2 * degreeOf(rest) > LIMITS.degree) break;
    const withoutX = (term: Term): Term => termOf(term.monomial.toSpliced(term.monomial.indexOf(x), 1), term);
    const b = Polynomial.fromTerms(rest.filter((term) => powerIn(term) === 1).map(withoutX));
    const shift = b.over(a, false).div(2);
    const next = Polynomial.fromTerms(rest.filter((term) => powerIn(term) === 0)).sub(shift.mul(b).div(2)).terms;
    if (overflows(next) || overflows(shift.terms)) break;
    squares.push({ weight: intervalOf(a), base: [...monomialTerms([x]), ...shift.terms] });
    rest = next;
  }
  return { squares, rest };
}

/** By name, since a certificate needs the same bounds in every process. */
const namedVariables = (terms: Terms): number[] =>
  variablesOf(terms).sort((a, b) => (variableNames[a] < variableNames[b] ? -1 : 1));

/** Halves each piece of the box on which the enclosure holds 0. */
function byBisection(over: (piece: Spans) => Span, variables: readonly number[], spans: Spans): Span {
  const pieces = [variables.map(spans)];
  let total: Span | undefined;
  for (const piece of pieces) {
    const range = over((variable) => piece[variables.indexOf(variable)]);
    const widths = piece.map(({ lower, upper }) => upper - lower);
    const widest = widths.indexOf(Math.max(...widths));
    if (span.holdsZero(range) && pieces.length < PIECES && widths[widest] > 0 && widths[widest] < Infinity) {
      const { lower, upper } = piece[widest];
      const middle = lower + widths[widest] / 2;
      pieces.push(piece.with(widest, { lower, upper: middle }), piece.with(widest, { lower: middle, upper }));
    } else total = span.hull(total ?? range, range);
  }
  return total!;
}
