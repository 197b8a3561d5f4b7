import { FIRST_MONOMIAL } from '../../../proof/tree/columns.js';
import { MOVE } from '../../../proof/tree/walk.js';
import type { Lifting } from './lifting.js';
import type { NodeSolver } from './node-solver.js';

/** A probe's weights are rounded so that it loses about this share of the range. */
const LOSS = 1e-3;

/**
 * One pass of optimisation-based bound tightening over the factors of products, passing over ends that a solution
 * has reached (Gleixner et al. 2017). Returns the mean share that it took off their ranges.
 */
export function tighten(solver: NodeSolver, lifting: Lifting, mayContinue: () => boolean): number {
  const { scribe, relaxation } = solver;
  const { cell } = scribe;
  const { lower, upper } = cell;
  const isSimple = (column: number): boolean => (lifting.monomials[column - FIRST_MONOMIAL]?.length ?? 1) === 1;
  const variables = lifting.monomials.map((_, k) => FIRST_MONOMIAL + k).filter(isSimple);
  const isUnbounded = (column: number): boolean => upper[column] - lower[column] === Infinity;
  const factors = lifting.products.flatMap(({ a, b }) => [a, b]).filter(isSimple);
  const columns = [...new Set([...variables.filter(isUnbounded), ...factors])].filter(
    (column) => upper[column] - lower[column] > (cell.isWhole[column] ? 1 : 0),
  );
  const widths = columns.map((column) => upper[column] - lower[column]);
  const reached = new Set<number>();

  const probe = (cost: Float64Array, loss: number): void => {
    const status = relaxation.probe(cost, solver.mostPivots);
    if (status === 'infeasible') return void solver.refute(status);
    const mark = cell.trail.length;
    const sum = scribe.sumOf(MOVE.combine, relaxation.shares(status), variables.some(isUnbounded) ? 0 : loss);
    scribe.try(sum);
    if (cell.isEmpty || cell.trail.length > mark) scribe.write(sum);
    solver.propagator.propagate(mark);
    for (const column of status === 'optimal' ? columns : []) {
      const near = isUnbounded(column) ? 0 : 0.02 * (upper[column] - lower[column]);
      if (relaxation.x[column] <= lower[column] + near) reached.add(column);
      if (relaxation.x[column] >= upper[column] - near) reached.add(-column);
    }
  };

  // Variables with one end are bounded all at once: a sum of them needs no exact cancellation.
  const outward = new Float64Array(lower.length);
  for (const column of variables)
    outward[column] = Number(lower[column] === -Infinity) - Number(upper[column] === Infinity);
  if (outward.some((cost) => cost !== 0)) probe(outward, 0);
  for (const sign of [1, -1]) {
    for (const column of columns) {
      if (cell.isEmpty || reached.has(sign * column) || !mayContinue()) continue;
      const cost = new Float64Array(lower.length);
      cost[column] = sign;
      probe(cost, LOSS * (upper[column] - lower[column]));
    }
  }
  const shares = columns.map((column, k) =>
    isUnbounded(column) ? 0 : 1 - (upper[column] - lower[column]) / widths[k],
  );
  return shares.reduce((sum, share) => sum + share, 0) / Math.max(1, shares.length);
}
