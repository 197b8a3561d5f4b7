import { variableOf, type Monomial } from '../../algebra/monomial.js';
import { coefficientSize, type Model, type Row } from '../model.js';
import { boundedVariable } from './ranges.js';

// Every size here is a logarithm to base 2.

/** Where the coefficients say nothing the ranges decide, and where those say nothing the size is 1. */
const WEIGHTS = { range: 1e-3, prior: 1e-6 };
const SWEEPS = { most: 60, settled: 0.01 };
/** A polynomial's smallest term is left out of the next fit if it lies this far below the largest. */
const OUTLIER = { below: 16, fits: 3 };

export interface SizedTerm {
  readonly monomial: Monomial;
  readonly size: number;
}

export const sizedTerms = ({ kinds }: Model, { body, part }: Pick<Row, 'body' | 'part'>): SizedTerm[] =>
  body
    .map((term) => ({ monomial: term.monomial, size: Math.log2(coefficientSize(term, part, kinds)) }))
    .filter(({ size }) => Number.isFinite(size));

export const sizeAt = ({ monomial, size }: SizedTerm, sizes: Float64Array): number =>
  monomial.reduce((total, symbol) => total + sizes[variableOf(symbol)], size);

/** The size of each variable that the coefficients suggest. `known` is NaN for those that are to be found. */
export function balancedSizes(model: Model, ranges: Float64Array, known: Float64Array): Float64Array {
  const sizes = known.map((size, variable) => [size, ranges[variable], 0].find(Number.isFinite)!);
  const free = [...ranges.keys()].filter((variable) => Number.isNaN(known[variable]));
  if (free.length === 0) return sizes;
  let polynomials = polynomialsOf(model);
  for (let fit = 0; fit < OUTLIER.fits; fit++) {
    balance(polynomials, free, ranges, sizes);
    const trimmed = polynomials.map((terms) => withoutOutlier(terms, sizes));
    if (trimmed.every((terms, index) => terms === polynomials[index])) break;
    polynomials = trimmed;
  }
  return sizes;
}

function withoutOutlier(terms: SizedTerm[], sizes: Float64Array): SizedTerm[] {
  if (terms.length <= 2) return terms;
  const sorted = terms.toSorted((a, b) => sizeAt(b, sizes) - sizeAt(a, sizes));
  return sizeAt(sorted[0], sizes) - sizeAt(sorted.pop()!, sizes) > OUTLIER.below ? sorted : terms;
}

/**
 * Moves the sizes to where the terms of each polynomial are most alike, by least squares on their logarithms (Curtis and
 * Reid, 1972), one variable at a time.
 */
function balance(polynomials: SizedTerm[][], free: readonly number[], ranges: Float64Array, sizes: Float64Array): void {
  const open = new Map<number, { terms: SizedTerm[]; powers: Map<SizedTerm, number>; mean: { size: number } }[]>();
  for (const variable of free) open.set(variable, []);
  for (const terms of polynomials) {
    const mean = { size: terms.reduce((sum, term) => sum + sizeAt(term, sizes), 0) / terms.length };
    for (const term of terms) {
      for (const uses of term.monomial.map((symbol) => open.get(variableOf(symbol)))) {
        if (uses === undefined) continue;
        if (uses.at(-1)?.terms !== terms) uses.push({ terms, mean, powers: new Map() });
        const { powers } = uses.at(-1)!;
        powers.set(term, (powers.get(term) ?? 0) + 1);
      }
    }
  }

  for (let sweep = 0, change = Infinity; sweep < SWEEPS.most && change > SWEEPS.settled; sweep++) {
    change = 0;
    for (const [variable, uses] of open) {
      const [weight, target] = Number.isFinite(ranges[variable])
        ? [WEIGHTS.range, ranges[variable]]
        : [WEIGHTS.prior, 0];
      let [slope, curvature] = [weight * (sizes[variable] - target), weight];
      const meanPowers = uses.map(({ terms, powers, mean }) => {
        let total = 0;
        for (const [term, power] of powers) {
          slope += power * (sizeAt(term, sizes) - mean.size);
          curvature += power * power;
          total += power;
        }
        curvature -= (total * total) / terms.length;
        return total / terms.length;
      });
      const step = -slope / curvature;
      sizes[variable] += step;
      uses.forEach(({ mean }, k) => (mean.size += step * meanPowers[k]));
      change = Math.max(change, Math.abs(step));
    }
  }
}

/** The objective without its constant, and each row with its bounds as terms. A range has no say here. */
function polynomialsOf(model: Model): SizedTerm[][] {
  const objective = sizedTerms(model, { body: model.objective, part: 're' }).filter(
    ({ monomial }) => monomial.length > 0,
  );
  const isRange = (row: Row): boolean => boundedVariable(row) !== undefined && row.lower !== row.upper;
  const rows = model.rows
    .filter((row) => !isRange(row))
    .map((row) => {
      const bounds = [row.lower, row.upper].map((bound) => Math.log2(Math.abs(bound))).filter(Number.isFinite);
      return [...sizedTerms(model, row), ...(bounds.length > 0 ? [{ monomial: [], size: Math.max(...bounds) }] : [])];
    });
  return [objective, ...rows].filter((terms) => terms.length > 1);
}
