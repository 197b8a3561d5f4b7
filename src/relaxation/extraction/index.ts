import { symbolOf } from '../../algebra/monomial.js';
import type { Point } from '../../algebra/terms.js';
import { CliqueAtoms, MOST_POINTS } from './atoms.js';
import { assign, continuations, runningIntersectionOrder } from './gluing.js';
import { roundMoments } from './rounding.js';
import { FreePhases, type MomentSource, ZERO } from './source.js';

export type { MomentSource } from './source.js';

/**
 * The points whose mixture has these moments, or nearly: the minimisers, if the relaxation is exact. One point stands
 * for all its rotations by a free phase. They are candidates, to be polished and evaluated before they are believed.
 */
export function extractPoints(source: MomentSource, mostAtoms = MOST_POINTS): Point[] {
  const phases = new FreePhases(source.phases);
  const placed = new Set<number>();
  let points = [meanPoint(source)];
  for (const clique of runningIntersectionOrder(source.cliques)) {
    const atoms = new CliqueAtoms(source, phases, clique, mostAtoms).find();
    const shared = clique.variables.filter((variable) => placed.has(variable));
    const continued: Point[] = [];
    for (const point of points) {
      if (continued.length < MOST_POINTS) continued.push(...continuations(point, atoms, shared, phases));
    }
    points = continued.slice(0, MOST_POINTS);
    if (points.length === 0) break;
    for (const variable of clique.variables) placed.add(variable);
  }
  return points.filter((point) => point.every(Number.isFinite));
}

/** A start for the local solver, however far the moments are from those of a point. */
export function suggestPoint(source: MomentSource): Point {
  const cliques = source.cliques.map(({ variables }) => variables);
  const { values } = roundMoments((monomial) => source.moment(monomial), cliques, source.kinds);
  return assign(meanPoint(source), values).map((value) => (Number.isFinite(value) ? value : 0));
}

function meanPoint(source: MomentSource): Point {
  const means = new Map(source.kinds.map((_, variable) => [variable, source.moment([symbolOf(variable)]) ?? ZERO]));
  return assign(new Float64Array(2 * source.kinds.length), means);
}
