import { variableOf } from '../../algebra/monomial.js';
import type { Polynomial } from '../../algebra/polynomial.js';
import { variableKinds } from '../../algebra/variables.js';
import { isDouble } from '../../algebra/written.js';
import { isContinuous } from '../model.js';
import { encloseWhole, type Spans } from './enclosure.js';
import * as span from './span.js';
import type { Span } from './span.js';

/** Only a quotient of so few terms is sharpened, by so many bisections; without a bound, from the first of these. */
const FEW_TERMS = 24;
const BISECTIONS = 9;
const TRIAL_BOUNDS = [1, 16, 256, 4096];

const isWholeValued = ({ terms }: Polynomial): boolean =>
  terms.every(
    (term) =>
      isDouble(term) &&
      term.im === 0 &&
      Number.isInteger(term.re) &&
      !term.monomial.some((symbol) => isContinuous(variableKinds[variableOf(symbol)])),
  );

/** Encloses 1 / q, for a q in `range`. A whole number other than 0 is at least 1 in size. */
export function reciprocalSpan(q: Polynomial, range: Span): Span {
  return isWholeValued(q) ? span.meet(span.inverted(range), { lower: -1, upper: 1 }) : span.inverted(range);
}

/**
 * Sharpens an enclosure of a real p / q, where q is never negative. Dividing two intervals forgets that p and q move
 * together, but p / q <= c wherever p - c q <= 0 (Dinkelbach, 1967).
 */
export function sharpened(known: Span, p: Polynomial, q: Polynomial, spans: Spans): Span {
  if (p.degree === 0 || p.terms.length + q.terms.length > FEW_TERMS) return known;
  const mostOf = (top: Polynomial, { lower, upper }: Span): number => {
    const holds = (c: number): boolean => encloseWhole(top.sub(q.mul(c)).terms, spans).upper <= 0;
    let above = TRIAL_BOUNDS.find((c) => c < upper / 16 && holds(c)) ?? upper;
    let below = Math.max(lower, -Math.max(1, Math.abs(above)));
    for (let step = 0; step < BISECTIONS && Number.isFinite(above - below); step++) {
      const middle = Math.fround((above + below) / 2);
      if (middle < above && Number.isFinite(middle) && holds(middle)) above = middle;
      else below = middle;
    }
    return above;
  };
  return { lower: -mostOf(p.neg(), span.negated(known)), upper: mostOf(p, known) };
}
