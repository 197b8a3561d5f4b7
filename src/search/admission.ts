import { evaluateTerms, type Point } from '../algebra/terms.js';
import { isFeasible } from '../problem/feasibility.js';
import { maxViolation, objectiveAt, type Model } from '../problem/model.js';
import type { Ledger } from '../prover/ledger.js';
import type { Draft } from '../prover/point/index.js';
import { Budget } from '../runtime/budget.js';
import type { EvaluatedPoint } from './incumbent.js';
import { provePoint } from './point-proof.js';
import type { Run } from './run.js';

/** A point that is no better than this share of the proved one is the same optimum, found again. */
const SAME_VALUE = 1e-6;

/** The cost of a numerical point is raised by this share of its terms: it may lie just outside the feasible set. */
const MARGIN = 1e-7;

/** Even when the time is up, a proof gets this long, and this share of the time that the points took to find. */
const GRACE = { seconds: 0.2, share: 0.25 };

/**
 * Offers a solver's point to the incumbent, as what it is found to be: proved, numerical if it could be polished until
 * every row holds to rounding, and otherwise not feasible. Passing the solver's tolerance is not enough.
 */
export async function admit(run: Run, ledger: Ledger, found: EvaluatedPoint, draft?: Draft): Promise<void> {
  const { model, incumbent, clock } = run;
  if (!isFeasible(model, found.point, found.maxViolation)) return incumbent.offerRefused(found);
  if (found.objective >= costToBeat(run)) return;
  const grace = GRACE.seconds + GRACE.share * (clock.seconds.local ?? 0);
  const budget = clock.budget.secondsLeft > grace ? clock.budget : new Budget(grace);
  const proof = await clock.time('point', () => provePoint(run, ledger, found, budget, draft));
  const at = (point: Point, objective: number): EvaluatedPoint => ({
    ...found,
    point,
    objective,
    maxViolation: maxViolation(model, point),
  });
  if ('step' in proof) incumbent.offerProved(at(proof.point, proof.step.objective));
  else if (proof.point === undefined) incumbent.offerRefused({ ...found, doubt: proof.reason });
  else incumbent.offerNumerical({ ...at(proof.point, costWithMargin(model, proof.point)), doubt: proof.reason });
}

/** Only a point that costs less is worth a proof. */
export function costToBeat({ incumbent }: Run): number {
  return incumbent.isProved ? incumbent.value - SAME_VALUE * Math.abs(incumbent.value) : Infinity;
}

export function costWithMargin(model: Model, point: Point): number {
  const size = model.objective.reduce((sum, term) => sum + Math.abs(evaluateTerms([term], point).re), 0);
  return objectiveAt(model, point) + MARGIN * size;
}
