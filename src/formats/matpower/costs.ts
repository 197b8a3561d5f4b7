import type { Numerals } from '../../algebra/case-numeral.js';
import { costLines, type CostPoint } from '../../power/elements/cost-lines.js';
import type { Cost } from '../../power/elements/cost.js';
import { LIMITS } from '../../runtime/limits.js';
import { locating } from '../../runtime/source.js';
import { COST_MODELS } from './columns.js';
import type { Row } from './table.js';

/** A curve is convex up to rounding if no fall in slope, over its whole width, is worth this part of its largest cost. */
const CONVEXITY_ROUNDING = 1e-5;
const MOST_POINTS = 1000;

export function readCost(row: Row<'gencost'>, warnings: string[]): Cost {
  const [model, count] = [row.finite('MODEL'), row.finite('NCOST')];
  if (model !== COST_MODELS.POLYNOMIAL && model !== COST_MODELS.PW_LINEAR) {
    throw row.error(`${row.name} has the cost model ${model}; it must be 1 (piecewise linear) or 2 (polynomial)`);
  }
  const most = model === COST_MODELS.POLYNOMIAL ? LIMITS.degree + 1 : MOST_POINTS;
  if (!Number.isInteger(count) || count < 0 || count > most) {
    throw row.error(`${row.name} has ${count} as NCOST, which must be a whole number from 0 to ${most}`);
  }
  if (model === COST_MODELS.POLYNOMIAL) return { coefficients: row.span('COST', count).reverse() };
  const entries = row.span('COST', 2 * count);
  const points = Array.from({ length: count }, (_, k): CostPoint => [entries[2 * k], entries[2 * k + 1]]);
  if (!isConvex(row, points)) {
    warnings.push(`${row.name} is not convex: as in MATPOWER, the cost is the largest of its segments' lines`);
  }
  return { points };
}

/** For any row, in service or not. */
export function costNumerals(row: Row<'gencost'> | undefined): Numerals<Cost> | undefined {
  if (row === undefined) return undefined;
  const length = Math.min(row.raw('NCOST'), MOST_POINTS);
  if (row.raw('MODEL') === COST_MODELS.POLYNOMIAL) {
    return { coefficients: Array.from({ length }, (_, k) => row.numeral('COST', length - 1 - k)) };
  }
  return { points: Array.from({ length }, (_, k) => [row.numeral('COST', 2 * k), row.numeral('COST', 2 * k + 1)]) };
}

function isConvex(row: Row<'gencost'>, points: readonly CostPoint[]): boolean {
  const lines = locating(
    () => costLines(points),
    (reason) => row.error(`${row.name}: ${reason}`),
  );
  const width = points.at(-1)![0] - points[0][0];
  const tolerance = (CONVEXITY_ROUNDING * Math.max(...points.map(([, cost]) => Math.abs(cost)))) / width;
  return lines.every(({ slope }, k) => k === 0 || slope >= lines[k - 1].slope - tolerance);
}
