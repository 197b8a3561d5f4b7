import { isContinuous, type Model } from '../model.js';
import { balancedSizes } from './balance.js';
import { impliedReach, statedRanges } from './ranges.js';

// Every size here is a logarithm to base 2.

/** The solvers take variables of these sizes as they are. */
const ORDINARY = { least: -5, most: 10 };
/** A range this much wider than the coefficients suggest stands for "no limit". */
const NO_LIMIT = 13;
/** Within a range that does tell, a variable's unit is at most this much smaller. */
const WITHIN_RANGE = 3;

const isOrdinary = (size: number): boolean => size >= ORDINARY.least && size <= ORDINARY.most;

/** The exponent of each variable's unit, and how large the variable is likely to be. */
export function variableSizes(model: Model): { exponents: Float64Array; sizes: Float64Array } {
  const { lower, upper } = statedRanges(model);
  const ranges = impliedReach(model, { lower, upper }).map((reach, variable) => {
    const [stated, implied] = [Math.max(upper[variable], -lower[variable]), reach].map(Math.log2);
    return stated - implied > NO_LIMIT && Number.isFinite(stated) ? implied : stated;
  });
  const sizes = balancedSizes(model, ranges, isOrdinary).map((balanced, variable) => {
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
