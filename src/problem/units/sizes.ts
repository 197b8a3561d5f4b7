import { variableOf, type Monomial } from '../../algebra/monomial.js';
import { coefficientSize, isContinuous, type Model, type Row } from '../model.js';
import { boundedVariable, statedRanges } from './ranges.js';

// Every size here is a logarithm to base 2.

/** The solvers take variables of these sizes as they are. */
const ORDINARY = { least: -5, most: 10 };
/** A range this much wider than the coefficients suggest stands for "no limit". */
const NO_LIMIT = 13;
/** Within a range that does tell, a variable's unit is at most this much smaller. */
const WITHIN_RANGE = 3;
/** Where the coefficients say nothing the ranges decide, and where those say nothing the size is 1. */
const WEIGHTS = { range: 1e-3, prior: 1e-6 };
const SWEEPS = { most: 60, settled: 0.01 };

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

const isOrdinary = (size: number): boolean => size >= ORDINARY.least && size <= ORDINARY.most;

/** The exponent of each variable's unit, and how large the variable is likely to be. */
export function variableSizes(model: Model): { exponents: Float64Array; sizes: Float64Array } {
  const { lower, upper } = statedRanges(model);
  const ranges = upper.map((high, variable) => Math.log2(Math.max(high, -lower[variable])));
  const sizes = balance(model, ranges).map((balanced, variable) => {
    const range = ranges[variable];
    if (isOrdinary(range)) return range;
    if (range === -Infinity) return 0;
    const least = Math.log2(Math.max(0, lower[variable], -upper[variable]));
    const size = Math.max(balanced, least || 0);
    if (!(range - size <= NO_LIMIT) || (range > ORDINARY.most && isOrdinary(size))) return size;
    return Math.min(range, Math.max(size, range - WITHIN_RANGE));
  });
  const exponents = sizes.map((size, v) => (isContinuous(model.kinds[v]) && !isOrdinary(size) ? Math.round(size) : 0));
  return { exponents, sizes };
}

/**
 * The sizes at which the terms of each polynomial are most alike, by least squares on their logarithms (Curtis and
 * Reid, 1972), one variable at a time. A variable with an ordinary range keeps that size.
 */
function balance(model: Model, ranges: Float64Array): Float64Array {
  const sizes = ranges.map((range) => (Number.isFinite(range) ? range : 0));
  const open = new Map<number, { terms: SizedTerm[]; powers: Map<SizedTerm, number>; mean: { size: number } }[]>();
  ranges.forEach((range, variable) => isOrdinary(range) || open.set(variable, []));
  if (open.size === 0) return sizes;
  for (const terms of polynomialsOf(model)) {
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
  return sizes;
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
