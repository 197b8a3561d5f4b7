import { variableOf } from '../../algebra/monomial.js';
import type { Term } from '../../algebra/terms.js';
import { coefficientSize, type Box, type Model, type Row } from '../model.js';

/** The variable of a row that says no more than how large one variable is. */
export function boundedVariable({ body }: Row): number | undefined {
  const [variable, other] = new Set(body.length === 1 ? body[0].monomial.map(variableOf) : []);
  return other === undefined ? variable : undefined;
}

/** What rows on a single power of a variable say of its range, or of its modulus. It is a guide, and no proof. */
export function statedRanges({ kinds, rows }: Model): Box {
  const lower = Float64Array.from(kinds, (kind) => (kind === 'binary' ? 0 : -Infinity));
  const upper = Float64Array.from(kinds, (kind) => (kind === 'binary' ? 1 : Infinity));
  for (const row of rows) {
    const variable = boundedVariable(row);
    if (variable === undefined) continue;
    const [term] = row.body;
    const [size, degree] = [coefficientSize(term, row.part, kinds), term.monomial.length];
    if (size === 0 || (kinds[variable] === 'complex' && row.part === 'im')) continue;
    const isNegative = row.part !== 'abs' && term[row.part] < 0;
    const root = (value: number): number => Math.sign(value) * Math.abs(value / size) ** (1 / degree);
    const [from, to] = (isNegative ? [-row.upper, -row.lower] : [row.lower, row.upper]).map(root);
    const isEven = row.part === 'abs' || degree % 2 === 0;
    // The real part of a complex variable does not limit its modulus.
    if (kinds[variable] === 'complex' && !isEven) continue;
    lower[variable] = Math.max(lower[variable], isEven ? -to : from);
    upper[variable] = Math.min(upper[variable], to);
  }
  return { lower, upper };
}

/** How far from 0 the linear rows let each variable go, given the ranges of the others. */
export function impliedReach({ kinds, rows }: Model, { lower, upper }: Box): Float64Array {
  const [low, high] = [lower.slice(), upper.slice()];
  const isLinear = ({ monomial }: Term): boolean =>
    monomial.length === 1 && kinds[variableOf(monomial[0])] !== 'complex';
  for (const row of rows.filter(({ part, body }) => part === 're' && body.length > 1 && body.every(isLinear))) {
    for (const [sign, limit] of [
      [1, row.upper],
      [-1, -row.lower],
    ]) {
      const terms = row.body.map(({ monomial, re }) => {
        const [variable, slope] = [variableOf(monomial[0]), sign * re];
        return { variable, slope, from: (slope > 0 ? lower : upper)[variable] };
      });
      const room = terms.reduce((left, { slope, from }) => left - slope * from, limit);
      if (!(room > 0 && room < Infinity)) continue;
      for (const { variable, slope, from } of terms) {
        if (slope > 0) high[variable] = Math.min(high[variable], from + room / slope);
        else if (slope < 0) low[variable] = Math.max(low[variable], from + room / slope);
      }
    }
  }
  return high.map((to, variable) => Math.max(to, -low[variable]));
}
