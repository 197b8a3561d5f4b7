import { symbolOf, type Kinds } from '../../algebra/monomial.js';
import type { Point } from '../../algebra/terms.js';
import { rational } from '../../algebra/rational.js';
import {
  fromDouble,
  fromRational,
  isDouble,
  isExact,
  isReal,
  type Rational,
  type Written,
} from '../../algebra/written.js';
import { isContinuous } from '../../problem/model.js';
import { demand } from '../rejection.js';

/** A point, some of whose values are fractions. For those, `point` has the nearest doubles. */
export interface ExactPoint {
  readonly point: Point;
  readonly fractions: readonly { readonly variable: number; readonly value: Rational }[];
}

export function valuesOf({ point, fractions }: ExactPoint, kinds: Kinds): Written[] {
  demand(point.length === symbolOf(kinds.length), 'its point does not give each variable one value');
  demand(point.every(Number.isFinite), 'its point is not finite');
  const values = kinds.map((_, variable) => fromDouble(point[symbolOf(variable)], point[symbolOf(variable) + 1]));
  for (const { variable, value } of fractions) {
    demand(values[variable] !== undefined && value.denominator > 0n, 'a fraction is not the value of a variable');
    const number = fromRational(rational(value.re, value.im, value.denominator));
    const { re, im } = values[variable];
    demand(isExact(number) && number.re === re && number.im === im, 'a fraction does not round to the point');
    values[variable] = number;
  }
  return values;
}

/** Throws a Rejection unless every point of a ball with this centre and these scales is of the variables' kinds. */
export function checkKinds(centre: readonly Written[], scales: ArrayLike<number>, kinds: Kinds): void {
  demand(scales.length === kinds.length, 'it does not give each variable one scale');
  kinds.forEach((kind, variable) => {
    const [value, scale] = [centre[variable], scales[variable]];
    demand(scale >= 0 && scale < Infinity, 'a scale is negative or not finite');
    demand(kind === 'complex' || isReal(value), 'a real variable has an imaginary part');
    if (isContinuous(kind)) return;
    demand(scale === 0 && isDouble(value) && Number.isInteger(value.re), 'an integer or binary is not fixed and whole');
    demand(kind === 'integer' || value.re === 0 || value.re === 1, 'a binary is not 0 or 1');
  });
}
