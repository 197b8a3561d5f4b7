// Values for the variables that a solution does not give.
import { symbolOf, variableOf } from '../../algebra/monomial.js';
import { addTerms, constantTerms, multiplyTerms, type Point, type Term } from '../../algebra/terms.js';
import { rowValue, type Row } from '../../problem/model.js';
import type { Budget } from '../../runtime/budget.js';
import { forgetModel, solveLocal } from '../index.js';
import type { Region } from './region.js';

/** Brings the squares of small distances above the local solver's tolerance. */
const DISTANCE_WEIGHT = 1e4;

/** The local solver's feasible point that is nearest to the readings, however far. Arguments are left out. */
export async function nearestFeasible({ model, centre }: Region, from: Point, budget: Budget): Promise<Point> {
  const objective = model.kinds.flatMap((kind, variable): Term[] => {
    const at = symbolOf(variable);
    if (Number.isNaN(centre[at])) return [];
    const [monomial, goal] = kind === 'complex' ? [[at, at + 1], centre[at] ** 2] : [[at], centre[at]];
    const distance = addTerms([{ monomial, re: 1, im: 0 }], constantTerms(-goal));
    return multiplyTerms(distance, distance, model.kinds).map((term) => ({ ...term, re: DISTANCE_WEIGHT * term.re }));
  });
  const nearest = { ...model, objective: addTerms(objective, []), start: from };
  try {
    return (await solveLocal(nearest, { budget })).point;
  } finally {
    forgetModel(nearest);
  }
}

/**
 * Puts each unread variable that only prices something, as the level of a piecewise-linear cost does, at the least
 * value that its rows allow.
 */
export function withLeastCosts(region: Region, given: Point): Point {
  const { objective, rows, kinds } = region.model;
  const rowsOf = new Map<number, Row[]>();
  for (const { monomial, re } of objective) {
    const variable = variableOf(monomial[0]);
    if (monomial.length === 1 && re > 0 && kinds[variable] === 'real' && !region.isRead(variable))
      rowsOf.set(monomial[0], []);
  }
  if (rowsOf.size === 0) return given;
  for (const row of rows) for (const { monomial } of row.body) for (const at of monomial) rowsOf.get(at)?.push(row);
  const point = given.slice();
  for (const [at, own] of rowsOf) {
    if (own.some(({ lower, upper }) => lower === upper)) continue;
    const floors = own.map((row) => {
      const slope = region.slopes(row, point).get(at)!;
      return point[at] + ((slope > 0 ? row.lower : row.upper) - rowValue(row, point)) / slope;
    });
    const least = Math.max(...floors);
    if (Number.isFinite(least)) point[at] = least;
  }
  return point;
}
