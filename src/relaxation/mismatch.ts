import { evaluateTerms, variablesOf, type Terms } from '../algebra/terms.js';
import type { Model } from '../problem/model.js';
import { suggestPoint } from './extraction/index.js';
import { expectation, momentSource } from './pseudo-moments.js';
import type { Relaxation } from './relaxation.js';

/**
 * For each row, how far its mean under the moments is from its value at the point nearest to them: for a bus, the
 * mismatch of its injection (Molzahn and Hiskens, 2015). `ofObjective` lays that of each term of the objective to the
 * rows that hold one of its variables.
 */
export function mismatchesAt(
  model: Model,
  relaxation: Relaxation,
  x: Float64Array,
): { own: number[]; ofObjective: number[] } {
  const point = suggestPoint(momentSource(relaxation, x));
  const mismatchOf = (terms: Terms): number => {
    const [mean, value] = [expectation(relaxation, x, terms), evaluateTerms(terms, point)];
    return mean === undefined ? 0 : Math.hypot(mean.re - value.re, mean.im - value.im) || 0;
  };
  const byVariable = new Float64Array(model.names.length);
  for (const term of model.objective)
    for (const variable of variablesOf([term])) byVariable[variable] += mismatchOf([term]);
  return {
    own: model.rows.map(({ body }) => mismatchOf(body)),
    ofObjective: model.rows.map(({ body }) => variablesOf(body).reduce((most, v) => Math.max(most, byVariable[v]), 0)),
  };
}
