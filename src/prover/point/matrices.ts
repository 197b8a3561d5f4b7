import { symbolOf, variableOf } from '../../algebra/monomial.js';
import type { Point, Terms } from '../../algebra/terms.js';
import { FactoredModel } from '../../problem/factored.js';
import { isContinuous, type Model } from '../../problem/model.js';
import type { Budget } from '../../runtime/budget.js';
import { findExistence, polishedPoint, type PointProof, type Submit } from './index.js';

/** Shares of the size of a diagonal entry. Each is tried if the one before gave no proof. */
const MARGINS = [1e-11, 1e-9, 1e-7, 1e-5];

/**
 * A matrix that binds is singular, and no ball about such a point is feasible. Unless a point of short numbers will do,
 * Newton's method on G - margin = L L' first moves the point into the cone.
 */
export async function findExistenceWithMatrices(
  model: Model,
  point: Point,
  submit: Submit,
  budget: Budget,
): Promise<PointProof> {
  let proof = await findExistence(model, point, submit, budget);
  if (!point.every(Number.isFinite)) return proof;
  // A proof at a coarsely rounded point may be far from the best.
  const isNear = (other: Point): boolean =>
    other.every((x, at) => Math.abs(x - point[at]) <= 1e-7 * Math.max(1, Math.abs(x)));
  for (const margin of MARGINS) {
    if (('step' in proof && isNear(proof.point)) || budget.isSpent) break;
    const factored = new FactoredModel(model, (diagonal) => margin * movingSize(diagonal, model, point));
    const inside = await polishedPoint(factored.model, factored.extend(point, margin), budget);
    if (inside === undefined) continue;
    const next = await findExistence(model, factored.restrict(inside), submit, budget);
    if ('step' in next) return 'step' in proof && proof.step.objective < next.step.objective ? proof : next;
    if (proof.point === undefined) proof = next;
  }
  return proof;
}

/** The size of a polynomial's terms, or 0 if the values of the whole variables leave it constant. */
function movingSize(terms: Terms, { kinds }: Model, point: Point): number {
  let [size, moves] = [0, false];
  for (const { monomial, re, im } of terms) {
    const variables = monomial.map(variableOf);
    const termSize = variables.reduce(
      (product, variable) => {
        const modulus = Math.hypot(point[symbolOf(variable)], point[symbolOf(variable) + 1]);
        return product * (isContinuous(kinds[variable]) ? Math.max(modulus, 0.1) : modulus);
      },
      Math.hypot(re, im),
    );
    size += termSize;
    moves ||= termSize > 0 && variables.some((variable) => isContinuous(kinds[variable]));
  }
  return moves ? size : 0;
}
