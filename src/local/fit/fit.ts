// The point of a region that violates the rows least, by successive linearisation. See docs/check.md.
import type { Point } from '../../algebra/terms.js';
import { rowValue, type Row } from '../../problem/model.js';
import type { Budget } from '../../runtime/budget.js';
import { solveElastic, type Column, type ElasticRow } from './elastic-program.js';
import type { Region } from './region.js';

/** A row, and what a unit of its violation counts. */
export interface PricedRow {
  readonly row: Row;
  readonly price: number;
}

const MOST_STEPS = 25;
/** Steps in a row that do not gain this share end the search. */
const STALL = { steps: 3, share: 1e-3 };
/** No row is violated by more once the point fits. */
const FITTED = 2e-7;
/** Violations are measured in units of the largest, and at least in these. */
const LEAST_UNIT = 1e-5;
/**
 * Small beside the prices, so that nearness only chooses among the points that violate least. With less, the pivots
 * of the unread coordinates drown beside the admittance of a short line.
 */
const CURVATURE = { read: 1e-3, unread: 1e-4 };
/** The longest step in the modulus or the argument of a variable that was not read. */
const LONGEST_STEP = 0.7;

/** Where the readings leave equations and unknowns alike in number, as Pg and Vg do, this is Newton's power flow. */
export async function fit(
  region: Region,
  rows: readonly PricedRow[],
  start: Float64Array,
  budget: Budget,
): Promise<{ point: Point; isSettled: boolean }> {
  const watched = new Set(rows.filter(({ row }) => row.lower === row.upper));
  let coordinates = start;
  let best = { point: region.pointAt(start), total: Infinity, isSettled: false };
  for (let [steps, stalls, length] = [0, 0, Infinity]; steps <= MOST_STEPS && stalls < STALL.steps; steps++) {
    const point = region.pointAt(coordinates);
    let [total, worst] = [0, 0];
    for (const priced of rows) {
      const excess = excessOf(priced.row, point);
      if (excess > 0) [total, worst] = [total + priced.price * excess, Math.max(worst, excess)];
      if (excess > 0 || (steps === 0 && isWithinReach(region, priced.row, point, excess))) watched.add(priced);
    }
    if (worst <= FITTED) return { point, isSettled: true };
    if (!Number.isFinite(total)) break;
    stalls = total < (1 - STALL.share) * best.total ? 0 : stalls + 1;
    const isLevel = Math.abs(total - best.total) <= STALL.share * total || length <= FITTED;
    if (total < best.total) best = { point, total, isSettled: isLevel };
    else if (isLevel) best.isSettled = true;
    if (length <= FITTED || !(await budget.mayContinue())) break;
    const next = stepFrom(coordinates, region, [...watched], Math.min(1, Math.max(worst, LEAST_UNIT)));
    length = next.reduce((most, value, at) => Math.max(most, Math.abs(value - coordinates[at])), 0);
    coordinates = next;
  }
  return best;
}

/** Negative where the row has room. */
export function excessOf(row: Row, point: Point): number {
  const value = rowValue(row, point);
  return Number.isNaN(value) ? Infinity : Math.max(lowerOf(row) - value, value - row.upper);
}

const lowerOf = ({ part, lower }: Row): number => (part === 'abs' && lower <= 0 ? -Infinity : lower);

/** A row with unknowns in it is watched only once it is violated. */
function isWithinReach(region: Region, row: Row, point: Point, excess: number): boolean {
  const reach = region.reach(row, point);
  return reach < Infinity && reach > -excess;
}

function stepFrom(coordinates: Float64Array, region: Region, rows: readonly PricedRow[], unit: number): Float64Array {
  const { centre, radius, model } = region;
  const point = region.pointAt(coordinates);
  const moving = [...radius.keys()].filter((at) => radius[at] > 0);
  const places = new Map(moving.map((at, place) => [at, place]));
  const scaleOf = (at: number): number => (radius[at] < Infinity ? radius[at] : unit);
  const columns = moving.map((at): Column => {
    if (radius[at] === Infinity) return { lower: -Infinity, upper: Infinity, centre: 0, curvature: CURVATURE.unread };
    const offset = (centre[at] - coordinates[at]) / radius[at];
    return { lower: offset - 1, upper: offset + 1, centre: offset, curvature: CURVATURE.read };
  });
  const linear = rows.map(({ row, price }): ElasticRow => {
    const [value, slopes] = [rowValue(row, point), [...region.slopes(row, point)]];
    return {
      indices: slopes.map(([at]) => places.get(at)!),
      values: slopes.map(([at, slope]) => (slope * scaleOf(at)) / unit),
      lower: (lowerOf(row) - value) / unit,
      upper: (row.upper - value) / unit,
      price,
    };
  });
  const step = solveElastic(columns, linear).map((value, place) => value * scaleOf(moving[place]));
  const isDamped = (at: number): boolean => radius[at] === Infinity && model.kinds[at >> 1] === 'complex';
  const longest = moving.reduce((most, at, place) => Math.max(most, isDamped(at) ? Math.abs(step[place]) : 0), 0);
  const next = coordinates.slice();
  moving.forEach((at, place) => (next[at] += Math.min(1, LONGEST_STEP / longest) * step[place]));
  return next;
}
