import { symbolOf } from '../../algebra/monomial.js';
import { evaluateTerms, type Point } from '../../algebra/terms.js';
import { isContinuous, type Model } from '../../problem/model.js';
import type { ProductRelaxation } from './relaxation.js';

const TRIALS = 20;
const MOST_SWEEPS = 50;

/** The first moments, or with no rows to obey the best of some random roundings, each after a local search. */
export function roundMoments(model: Model, relaxation: ProductRelaxation, random: () => number): Point {
  const { lifting, splitting, spectrum } = relaxation;
  const { size, problem } = lifting;
  const mean = splitting.moments.slice(0, size);
  if (hasRows(relaxation)) return pointAt(model, relaxation, mean);
  const { values, vectors } = spectrum.decompose(splitting.moments);
  const trials = Array.from({ length: TRIALS }, () => {
    // A random hyperplane (Goemans and Williamson, 1995).
    const side = new Float64Array(size);
    values.forEach((value, k) => {
      const weight = (random() + random() + random() - 1.5) * Math.sqrt(Math.max(0, value));
      for (let i = 0; weight !== 0 && i < size; i++) side[i] += weight * vectors[k * size + i];
    });
    return side.map((value) => (value * side[0] >= 0 ? 1 : -1));
  });
  const points = [mean, ...trials].map((u) => pointAt(model, relaxation, descend(splitting.cost, u)));
  const costs = points.map((point) => evaluateTerms(problem.objective, point).re);
  return points[costs.indexOf(Math.min(...costs))] ?? points[0];
}

export function hasRows({ lifting: { problem } }: ProductRelaxation): boolean {
  const { linearEquations, linearInequalities, curved, isWhole } = problem;
  return !isWhole || linearEquations.length + linearInequalities.length + curved.length > 0;
}

/** Moves one coordinate at a time to its best value from -1 to 1. For a binary, whose square has no cost, that is a flip. */
function descend(cost: Float64Array, u: Float64Array): Float64Array {
  const size = u.length;
  u[0] = 1;
  for (let sweep = 0, hasMoved = true; sweep < MOST_SWEEPS && hasMoved; sweep++) {
    hasMoved = false;
    for (let i = 1; i < size; i++) {
      let slope = 0;
      for (let j = 0; j < size; j++) if (j !== i) slope += cost[i * size + j] * u[j];
      const curvature = cost[i * size + i];
      const best = curvature > Math.abs(slope) ? -slope / curvature : slope === 0 && u[i] > 0 ? 1 : slope < 0 ? 1 : -1;
      hasMoved ||= best !== u[i];
      u[i] = best;
    }
  }
  return u;
}

function pointAt(model: Model, { lifting }: ProductRelaxation, u: Float64Array): Point {
  const { variables, epigraph } = lifting.problem;
  const point = model.start.map((value) => (Number.isFinite(value) ? value : 0));
  for (const variable of variables) {
    const value = lifting.centre(variable) + lifting.radius(variable) * u[lifting.placeOf(variable) ?? 0];
    const inside = Math.max(lifting.box.lower[variable], Math.min(lifting.box.upper[variable], value));
    point[symbolOf(variable)] = isContinuous(model.kinds[variable]) ? inside : Math.round(inside);
  }
  if (epigraph !== undefined) {
    const { fact, variable } = epigraph;
    const slope = fact.body.find(({ monomial }) => monomial[0] === symbolOf(variable))!.re;
    point[symbolOf(variable)] -= evaluateTerms(fact.body, point).re / slope;
  }
  return point;
}
