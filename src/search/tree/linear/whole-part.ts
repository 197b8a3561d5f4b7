import { variableOf, type Kinds } from '../../../algebra/monomial.js';
import type { Terms } from '../../../algebra/terms.js';
import { isContinuous } from '../../../problem/model.js';

/** A finer step than this share of the largest coefficient gains nothing. */
const FINEST_STEP = 1e-6;

/**
 * For a row that ties one real variable to whole ones, as one that bounds the objective may: its whole terms, as `step`
 * times a form with whole coefficients. That form's range can be rounded.
 */
export function wholePartOf(terms: Terms, kinds: Kinds): { step: number; form: Terms } | undefined {
  const varying = terms.filter(({ monomial }) => monomial.length > 0);
  const whole = varying.filter(({ monomial }) => !monomial.some((symbol) => isContinuous(kinds[variableOf(symbol)])));
  if (whole.length < 2 || whole.length !== varying.length - 1) return undefined;
  const largest = whole.reduce((most, { re }) => Math.max(most, Math.abs(re)), 0);
  let step = largest;
  for (const { re } of whole) {
    // Euclid's algorithm, to within rounding.
    for (let rest = Math.abs(re); rest > FINEST_STEP * largest;)
      [step, rest] = [rest, Math.abs(step - rest * Math.round(step / rest))];
    step = largest / Math.round(largest / step);
  }
  const form = whole.map((term) => ({ monomial: term.monomial, re: Math.round(term.re / step), im: 0 }));
  return whole.every(({ re }, k) => Math.abs(form[k].re * step - re) <= 1e-15 * largest) ? { step, form } : undefined;
}
