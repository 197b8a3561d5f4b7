import { symbolOf, variableOf } from '../../algebra/monomial.js';
import { fillQuotient } from '../../algebra/quotient.js';
import type { Reading } from '../../problem/given.js';
import { derivedBounds, type Model } from '../../problem/model.js';

/** The radii are only of first order. */
const MARGIN = 2;

/** What the readings of the stated variables, by their parts, say of the quotients. */
export function readingsOfQuotients({ names, kinds, quotients = [] }: Model, readings: readonly Reading[]): Reading[] {
  if (quotients.length === 0) return [];
  const numbers = new Map(names.map((name, variable) => [name, variable]));
  const [point, radii] = [new Float64Array(2 * names.length), new Float64Array(2 * names.length)];
  for (const { variable, part, value, radius } of readings) {
    const at = symbolOf(numbers.get(variable)!) + Number(part === 'im');
    [point[at], radii[at]] = [value, radius];
  }
  return quotients.flatMap((quotient) => {
    const own = symbolOf(quotient.variable);
    const symbols = [...quotient.numerator, ...quotient.denominator].flatMap(({ monomial }) => monomial);
    const coordinates = new Set(symbols.map(variableOf).flatMap((inner) => [symbolOf(inner), symbolOf(inner) + 1]));
    // Where the denominator is 0, no other digits are tried: the point as given has no value.
    const isDefined = fillQuotient(quotient, point);
    const [re, im] = [point[own], point[own + 1]];
    let radius = 0;
    for (const at of isDefined ? coordinates : []) {
      const given = point[at];
      point[at] += radii[at];
      fillQuotient(quotient, point);
      radius += Math.hypot(point[own] - re, point[own + 1] - im);
      point[at] = given;
    }
    [point[own], point[own + 1]] = [re, im];
    const parts = kinds[quotient.variable] === 'complex' ? (['re', 'im'] as const) : (['re'] as const);
    return parts.map((part, k) => {
      radii[own + k] = radius;
      return { variable: names[quotient.variable], part, value: point[own + k], radius: MARGIN * radius };
    });
  });
}

/** A derived bound fails only because a stated constraint does, which is the one to name. */
export function withoutDerivedBounds<Violation extends { readonly constraint: string }>(
  model: Model,
  violations: readonly Violation[],
): readonly Violation[] {
  const derived = derivedBounds(model);
  const stated = violations.filter(({ constraint }) => !derived.has(constraint));
  return stated.length > 0 ? stated : violations;
}
