import type { Point } from '../algebra/terms.js';
import { hasMatrices } from '../problem/model.js';
import type { Ledger } from '../prover/ledger.js';
import { findExistence, type Draft, type PointProof } from '../prover/point/index.js';
import { findExistenceWithMatrices } from '../prover/point/matrices.js';
import type { Budget } from '../runtime/budget.js';
import type { Run } from './run.js';

export type { PointProof };

/** Proves, if it can, that an exactly feasible point lies beside a solution. The ledger must be the outermost. */
export function provePoint(
  run: Run,
  ledger: Ledger,
  solution: { point: Point },
  budget: Budget,
  draft?: Draft,
): Promise<PointProof> {
  run.report('proving the point');
  const find = hasMatrices(run.model) ? findExistenceWithMatrices : findExistence;
  return find(run.model, solution.point, (claim) => ledger.existence(claim), budget, draft);
}
