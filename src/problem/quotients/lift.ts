import { symbolOf } from '../../algebra/monomial.js';
import { Polynomial } from '../../algebra/polynomial.js';
import { internQuotient, type Quotient } from '../../algebra/quotient.js';
import { range, UNBOUNDED, type Relation } from '../../algebra/relation.js';
import { constantTerms, monomialTerms } from '../../algebra/terms.js';
import { variableKinds } from '../../algebra/variables.js';
import { fromDouble, rationed } from '../../algebra/written.js';
import { ImpliedBox } from './box.js';
import { reciprocalSpan, sharpened } from './ratio.js';
import * as span from './span.js';
import type { Span } from './span.js';

/** A quotient t = p / q as constraints: t q = p, and the bounds on t that the problem implies. */
export interface LiftedQuotient extends Quotient {
  readonly equation: Relation;
  readonly bounds: Relation | undefined;
}

/** A derived bound is moved outward by this share, so that it never binds and takes no multiplier from the user's. */
const SLACK = 2 ** -13;
/** A bound beyond this would only spoil the scaling. */
const LARGEST_BOUND = 1e12;
/** Sharpening a bound takes milliseconds. */
const MOST_SHARPENED = 1000;

const ZERO = { lower: fromDouble(0), upper: fromDouble(0) };

/**
 * `quotients` lists inner ones first. t q = p alone admits p = q = 0, so unless the relations rule that out, 1 / q
 * becomes a variable too. The feasible points are then exactly the problem's own.
 */
export function liftQuotients(quotients: readonly Quotient[], relations: readonly Relation[]): LiftedQuotient[] {
  const box = new ImpliedBox(relations);
  const lifted = new Map<number, LiftedQuotient>();
  const lift = (quotient: Quotient): void => {
    const { variable, numerator, denominator } = quotient;
    if (lifted.has(variable)) return;
    const [t, p, q] = [monomialTerms([symbolOf(variable)]), numerator, denominator].map(Polynomial.fromTerms);
    const isReal = variableKinds[variable] === 'real';
    const [top, bottom] = [p, q].map((each) => (isReal ? box.realPart(each) : box.modulus(each)));
    box.narrow(variable, span.times(top, reciprocalSpan(q, bottom)));
    if (isReal && lifted.size < MOST_SHARPENED && (bottom.lower >= 0 || bottom.upper <= 0)) {
      const sign = bottom.lower >= 0 ? 1 : -1;
      box.narrow(variable, sharpened(box.spanOf(variable), p.mul(sign), q.mul(sign), box.spanOf));
    }
    const value = box.spanOf(variable);
    const equation = range(t.mul(q).sub(p), ZERO, isReal ? UNBOUNDED : ZERO);
    lifted.set(variable, { ...quotient, equation, bounds: boundsOn(t, isReal, loosened(value, span.holdsZero(top))) });
    const mayBothVanish = span.holdsZero(top) && span.holdsZero(bottom);
    if (mayBothVanish) lift(internQuotient(constantTerms(1), denominator, q.isExactlyReal ? 'real' : 'complex'));
  };
  // Each has its own allowance, so that the bounds do not depend on what else the process does.
  for (const quotient of quotients) rationed(() => lift(quotient));
  return [...lifted.values()];
}

function loosened({ lower, upper }: Span, mayBeZero: boolean): Span {
  const width = upper - lower < LARGEST_BOUND ? upper - lower : 1;
  const above = (bound: number): number => {
    const moved = bound + SLACK * (bound === 0 && mayBeZero ? width : Math.abs(bound));
    // Single precision hides how the terms' order rounded the sums.
    return Math.abs(moved) < LARGEST_BOUND ? Math.max(bound, Math.fround(moved)) : Infinity;
  };
  return { lower: -above(-lower) + 0, upper: above(upper) + 0 };
}

function boundsOn(t: Polynomial, isReal: boolean, { lower, upper }: Span): Relation | undefined {
  if (!isReal) return upper < Infinity ? t.abs().le(upper) : undefined;
  return lower > -Infinity || upper < Infinity ? t.between(lower, upper) : undefined;
}
