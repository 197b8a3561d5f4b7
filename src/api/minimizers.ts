import type { Point } from '../algebra/terms.js';
import { solveLocal } from '../local/index.js';
import { isFeasible } from '../problem/feasibility.js';
import { objectiveAt, type Model } from '../problem/model.js';
import { extractPoints } from '../relaxation/extraction/index.js';
import { momentSource } from '../relaxation/pseudo-moments.js';
import type { Budget } from '../runtime/budget.js';
import { gapUnit } from '../problem/gap.js';
import type { Solved } from '../prover/relaxation-bound.js';

/** A point counts as a global minimiser if its cost is this close to the relaxation's value. */
const OPTIMALITY_TOLERANCE = 1e-5;

/** Polished points closer than this, relative to their size, are the same one. */
const SAME_POINT = 1e-3;

/** The points that the moments encode, each polished, and kept only if it is feasible and attains the bound. */
export async function findMinimizers(model: Model, { relaxation, solution }: Solved, budget: Budget): Promise<Point[]> {
  const isMinimizer = (point: Point): boolean =>
    isFeasible(model, point) &&
    Math.abs(objectiveAt(model, point) - solution.value) <= OPTIMALITY_TOLERANCE * gapUnit(solution.value);
  const minimizers: Point[] = [];
  for (const candidate of extractPoints(momentSource(relaxation, solution.x))) {
    if (budget.isSpent) break;
    const polished = await solveLocal(model, { from: candidate, starts: 1, budget });
    for (const point of [polished.point, candidate].filter(isMinimizer).slice(0, 1)) {
      if (!minimizers.some((known) => areClose(known, point))) minimizers.push(point);
    }
  }
  return minimizers;
}

function areClose(a: Point, b: Point): boolean {
  return a.every((value, index) => Math.abs(value - b[index]) <= SAME_POINT * Math.max(1, Math.abs(value)));
}
