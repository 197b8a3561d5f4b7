import { isContinuous, type Model } from '../model.js';
import { balancedSizes } from './balance.js';
import { impliedReach, statedRanges } from './ranges.js';

// Every size here is a logarithm to base 2.

/** The solvers take variables of these sizes as they are. */
const ORDINARY = { least: -8, most: 10 };
/** A range this much wider than the rows allow stands for "no limit". */
const NO_LIMIT = 13;

const isOrdinary = (size: number): boolean => size >= ORDINARY.least && size <= ORDINARY.most;

/** The exponent of each variable's unit, and how large the variable is likely to be. */
export function variableSizes(model: Model): { exponents: Float64Array; sizes: Float64Array } {
  const { lower, upper } = statedRanges(model);
  const ranges = impliedReach(model, { lower, upper }).map((reach, variable) => {
    const [stated, implied] = [Math.max(upper[variable], -lower[variable]), reach].map(Math.log2);
    return stated - implied > NO_LIMIT && Number.isFinite(stated) ? implied : stated;
  });
  const least = lower.map((low, variable) => Math.log2(Math.max(0, low, -upper[variable])));
  // A variable need not fill its range, so one that keeps its unit is taken to be near 1, if it may be.
  const known = ranges.map((range, v) => (isOrdinary(range) ? Math.max(least[v], Math.min(range, 0)) : NaN));
  const sizes = balancedSizes(model, ranges, known).map((balanced, variable) => {
    const range = ranges[variable];
    if (!Number.isFinite(Math.min(range, 0))) return 0;
    return isOrdinary(range) ? range : Math.min(range, Math.max(balanced, least[variable]));
  });
  const exponents = sizes.map((size, v) => (isContinuous(model.kinds[v]) && !isOrdinary(size) ? Math.round(size) : 0));
  return { exponents, sizes };
}
