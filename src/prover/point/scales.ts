import { symbolOf, variableOf } from '../../algebra/monomial.js';
import type { Point, Terms } from '../../algebra/terms.js';
import { coefficientSize, type Model, type Row } from '../../problem/model.js';

const modulusAt = (point: Point, variable: number): number =>
  Math.hypot(point[symbolOf(variable)], point[symbolOf(variable) + 1]);

/** A row that is this much smaller than another of the same variable consists of terms that tend to 0. */
const VANISHING = 1e-6;

/**
 * A size for each variable that follows any change of its unit, and ignores those of the rows. Each row offers the
 * change of the variable that would be as large as the row, and the median is taken.
 */
export function naturalScales(model: Model, point: Point): Float64Array {
  const moduli = Float64Array.from(model.kinds, (_, variable) => modulusAt(point, variable));
  const offers = model.kinds.map((): number[] => []);
  const slopes = new Float64Array(moduli.length);
  const offer = (terms: Terms, part: Row['part'], bound: number, isWanted: (variable: number) => boolean): void => {
    const variables: number[] = [];
    let size = bound;
    for (let t = 0; t < terms.length; t++) {
      const { monomial } = terms[t];
      let value = coefficientSize(terms[t], part, model.kinds);
      for (let k = 0; k < monomial.length; k++) value *= moduli[variableOf(monomial[k])] || 1e-100;
      size += value;
      for (let k = 0; value > 0 && k < monomial.length; k++) {
        const variable = variableOf(monomial[k]);
        if (slopes[variable] === 0) variables.push(variable);
        slopes[variable] += value / (moduli[variable] || 1e-100);
      }
    }
    for (const variable of variables) {
      const change = size / slopes[variable];
      const saysSomething = (bound > 0 || terms.length > 1) && change > 1e-50 && change < 1e50;
      if (saysSomething && isWanted(variable)) offers[variable].push(change);
      slopes[variable] = 0;
    }
  };
  const finite = (bound: number): number => (Number.isFinite(bound) ? Math.abs(bound) : 0);
  for (const { body, part, lower, upper } of model.rows) {
    offer(body, part, Math.max(finite(lower), finite(upper)), () => true);
  }
  offer(model.objective, 're', 0, (variable) => offers[variable].length === 0);
  return moduli.map((modulus, variable) => {
    const sorted = offers[variable].sort((a, b) => a - b);
    const middle = sorted[sorted.length >> 1];
    const kept = sorted.filter((change) => change >= VANISHING * middle);
    return kept[(kept.length - 1) >> 1] ?? (modulus || 1);
  });
}

/** For problems written in units near 1, where so much vanishes at the point that the rows tell no size. */
export const unitScales = (model: Model, point: Point): Float64Array =>
  Float64Array.from(model.kinds, (_, variable) => Math.max(1, modulusAt(point, variable)));
