import { isConjugated, symbolOf, variableOf } from '../../algebra/monomial.js';
import { evaluateTerms, type Point, type Terms } from '../../algebra/terms.js';
import type { Row } from '../../problem/model.js';
import type { Source } from './constraint.js';
import type { Program } from './program.js';

export interface Sensitivities {
  /** For each row of the model, how fast the objective rises with its bounds. */
  readonly multipliers: Float64Array;
  /** For each real variable, how fast the objective rises with it against bounds that are no rows: a binary's, say. */
  readonly reducedCosts: Float64Array;
}

/**
 * Undoes the presolve for the multipliers. Those of the program's constraints go to the rows that gave their bounds.
 * What then remains of the Lagrangian's gradient along a coordinate belongs to the row that bounds that coordinate.
 */
export function recoverSensitivities(program: Program, values: Float64Array, prices: Float64Array): Sensitivities {
  const { model, coordinates } = program.formulation;
  const { constraints, box, fixed } = program.reduction;
  const point = coordinates.toPoint(values);
  const multipliers = new Float64Array(model.rows.length);
  const gradient = new Float64Array(point.length);
  const charge = (row: number, multiplier: number): void => {
    multipliers[row] += multiplier;
    addRowGradient(model.rows[row], -multiplier, point, gradient);
  };

  addGradient(model.objective, 1, 0, point, gradient);
  constraints.forEach(({ lowerSource, upperSource }, i) => {
    const source = prices[i] > 0 ? lowerSource : upperSource;
    if (source !== undefined) charge(source.row, prices[i] * slopeAt(source, values));
  });

  // A row that fixed one coordinate may hold those fixed before it, but none fixed after it.
  for (const coordinate of [...program.free, ...[...fixed.keys()].reverse()]) {
    const first = symbolOf(coordinates.owners[coordinate]);
    const tangent = coordinates.tangent(coordinate, values);
    const remainder = gradient[first] * tangent[0] + gradient[first + 1] * tangent[1];
    const source = remainder > 0 ? box[coordinate].lowerSource : box[coordinate].upperSource;
    if (source === undefined) continue;
    const multiplier = remainder * slopeAt(source, values);
    if (Number.isFinite(multiplier)) charge(source.row, multiplier);
  }
  return { multipliers, reducedCosts: gradient.filter((_, at) => at % 2 === 0) };
}

/** The reverse: prices for a program's constraints from the multipliers of the model's rows. */
export function pricesFor(program: Program, values: Float64Array, multipliers: Float64Array): Float64Array {
  const priceBy = (source: Source | undefined): number =>
    source === undefined ? 0 : multipliers[source.row] / slopeAt(source, values);
  return new Float64Array(
    program.reduction.constraints.map(
      ({ lowerSource, upperSource }) => Math.max(0, priceBy(lowerSource)) + Math.min(0, priceBy(upperSource)),
    ),
  );
}

function slopeAt({ slope, divisor = [] }: Source, values: Float64Array): number {
  return divisor.reduce((quotient, symbol) => quotient / values[variableOf(symbol)], slope);
}

function addRowGradient({ part, body }: Row, weight: number, point: Point, gradient: Float64Array): void {
  if (part !== 'abs')
    return addGradient(body, part === 're' ? weight : 0, part === 're' ? 0 : -weight, point, gradient);
  const { re, im } = evaluateTerms(body, point);
  const modulus = Math.hypot(re, im);
  if (modulus > 0) addGradient(body, (weight * re) / modulus, (-weight * im) / modulus, point, gradient);
}

/** The gradient of Re(weight * terms) by the real and imaginary parts of the variables. */
function addGradient(terms: Terms, weightRe: number, weightIm: number, point: Point, gradient: Float64Array): void {
  for (const term of terms) {
    const { monomial } = term;
    for (let omitted = 0; omitted < monomial.length; omitted++) {
      let re = weightRe * term.re - weightIm * term.im;
      let im = weightRe * term.im + weightIm * term.re;
      for (let k = 0; k < monomial.length; k++) {
        if (k === omitted) continue;
        const at = symbolOf(variableOf(monomial[k]));
        const y = isConjugated(monomial[k]) ? -point[at + 1] : point[at + 1];
        const next = re * point[at] - im * y;
        im = re * y + im * point[at];
        re = next;
      }
      const at = symbolOf(variableOf(monomial[omitted]));
      gradient[at] += re;
      gradient[at + 1] += isConjugated(monomial[omitted]) ? im : -im;
    }
  }
}
