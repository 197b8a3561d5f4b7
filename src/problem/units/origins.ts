import { symbolOf, variableOf } from '../../algebra/monomial.js';
import { degreeOf, evaluateTerms, variablesOf, type Terms } from '../../algebra/terms.js';
import type { Model } from '../model.js';
import { statedRanges } from './ranges.js';

/** A range is far from 0 if its middle is this many half-widths away. */
const FAR = 32;
/** A polynomial is centred on a point where its terms cancel to this share of their sizes. */
const CANCELLATION = 2 ** -14;
/** Cancellation around a centre of such a size costs few digits that matter. */
const ORDINARY_CENTRE = { least: 2 ** -5, most: 2 ** 7 };
/** A quadratic in more variables is centred by its powers alone. */
const MOST_COUPLED = 12;

/** A new origin for each variable that lies far from 0, beside its range or the polynomials that it occurs in. */
export function chooseOrigins(model: Model): Float64Array {
  const { kinds, rows, objective } = model;
  const { lower, upper } = statedRanges(model);
  const centres = new Map<number, number>();
  const polynomials = rows.filter(({ part }) => part === 're');
  for (const { body, lower, upper } of [...polynomials, { body: objective, lower: 0, upper: 0 }]) {
    for (const [variable, centre] of centreOf(body, [lower, upper])) {
      const isOrdinary = Math.abs(centre) >= ORDINARY_CENTRE.least && Math.abs(centre) <= ORDINARY_CENTRE.most;
      if (!isOrdinary && centre !== 0 && !centres.has(variable)) centres.set(variable, centre);
    }
  }
  return Float64Array.from(kinds, (kind, variable) => {
    if (kind === 'complex' || kind === 'binary') return 0;
    const [from, to] = [lower[variable], upper[variable]];
    const [middle, radius] = [(from + to) / 2, (to - from) / 2];
    const centre = centres.get(variable) ?? NaN;
    const isFar =
      radius > 0 &&
      Math.abs(middle) > FAR * radius &&
      Math.abs(middle) > (kind === 'integer' ? ORDINARY_CENTRE.most : 0);
    const origin = centre > from && centre < to ? centre : isFar ? middle : 0;
    return kind === 'integer' ? Math.round(origin) : origin;
  });
}

/** The point around which a polynomial's terms cancel, to one of the levels; or nothing. */
function centreOf(terms: Terms, levels: readonly number[]): Map<number, number> {
  if (terms.length < 2 || degreeOf(terms) < 2) return new Map();
  const centre = stationaryPoint(terms) ?? centreOfPowers(terms);
  if (centre.size === 0) return centre;
  const point: number[] = [];
  for (const variable of terms.flatMap(({ monomial }) => monomial.map(variableOf)))
    [point[symbolOf(variable)], point[symbolOf(variable) + 1]] = [centre.get(variable) ?? 0, 0];
  const values = terms.map((term) => evaluateTerms([term], point).re);
  const value = values.reduce((sum, part) => sum + part);
  const size = values.reduce((sum, part) => sum + Math.abs(part), 0);
  return levels.some((level) => Math.abs(value - level) < CANCELLATION * size) ? centre : new Map();
}

/** The point c of a polynomial like the sum of (x - c)^d, from each variable's two highest powers. */
function centreOfPowers(terms: Terms): Map<number, number> {
  const centre = new Map<number, number>();
  const powers = new Map<number, number[]>();
  for (const { monomial, re } of terms) {
    if (monomial.length === 0 || monomial[0] !== monomial.at(-1)) continue;
    const variable = variableOf(monomial[0]);
    if (!powers.has(variable)) powers.set(variable, []);
    powers.get(variable)![monomial.length] = re;
  }
  for (const [variable, coefficients] of powers) {
    const degree = coefficients.length - 1;
    const value = -coefficients[degree - 1] / (degree * coefficients[degree]);
    if (Number.isFinite(value)) centre.set(variable, value);
  }
  return centre;
}

/** Of a small quadratic, by Gauss-Jordan elimination; undefined unless it is definite, as an ellipse's is. */
function stationaryPoint(terms: Terms): Map<number, number> | undefined {
  const variables = variablesOf(terms);
  const count = variables.length;
  if (degreeOf(terms) !== 2 || count > MOST_COUPLED) return undefined;
  const system = variables.map(() => new Float64Array(count + 1));
  for (const { monomial, re } of terms) {
    const [i, j] = monomial.map((symbol) => variables.indexOf(variableOf(symbol)));
    if (monomial.length === 1) system[i][count] -= re;
    if (monomial.length === 2)
      for (const [row, column] of [
        [i, j],
        [j, i],
      ])
        system[row][column] += re;
  }
  const diagonal = system.map((row, k) => row[k]);
  for (const [k, pivot] of system.entries()) {
    if (!(pivot[k] / diagonal[k] > CANCELLATION && pivot[k] * diagonal[0] > 0)) return undefined;
    for (const row of system.filter((other) => other !== pivot)) {
      const factor = row[k] / pivot[k];
      pivot.forEach((value, column) => (row[column] -= factor * value));
    }
  }
  return new Map(variables.map((variable, k) => [variable, system[k][count] / system[k][k]]));
}
