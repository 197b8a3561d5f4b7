// The first relaxation of a large network has small blocks. They grow where they may be holding the bound back.
import { hasConverged } from '../conic/choice.js';
import { gapUnit } from '../problem/gap.js';
import type { Model } from '../problem/model.js';
import type { Solved } from '../prover/relaxation-bound.js';
import { bridgeLosses } from '../relaxation/bridge-losses.js';
import type { BlockLimits } from '../relaxation/sparsity/bridges.js';

/** With fewer complex variables, whole cliques cost little beside the rest of a run. */
const FEWEST_VARIABLES = 1000;
const FIRST_SIZE = 14;
const GROWTH = 2;

/** The blocks grow if their estimated loss is this share of the gap, and this share of the bound too. */
const SHARE_OF_GAP = 0.25;
const NEGLIGIBLE_LOSS = 1e-5;

/** Without a point, the gap is taken to be this. */
const UNKNOWN_GAP = 0.01;

/** The bridges that are replaced have this share of the loss. */
const SHARE_REPLACED = 0.9;

export function startingLimits({ kinds }: Model): BlockLimits | undefined {
  return kinds.filter((kind) => kind === 'complex').length < FEWEST_VARIABLES ? undefined : { size: FIRST_SIZE };
}

/** Larger limits around the bridges that lose the most; or undefined if they matter little to that absolute gap. */
export function grownLimits(
  { relaxation, solution }: Pick<Solved, 'relaxation' | 'solution'>,
  gap: number,
): BlockLimits | undefined {
  const { bridges, request } = relaxation.plan;
  if (bridges.length === 0 || request.blockLimits === undefined || !hasConverged(solution)) return undefined;
  const losses = bridgeLosses(relaxation, solution);
  const total = losses.reduce((sum, loss) => sum + loss);
  const unit = gapUnit(solution.value);
  const tolerated = Math.max(SHARE_OF_GAP * (gap < Infinity ? gap : UNKNOWN_GAP * unit), NEGLIGIBLE_LOSS * unit);
  if (!(total > tolerated)) return undefined;

  const { size, grown: before } = request.blockLimits;
  const grown = new Map(before);
  // One limit for all, above every earlier one, makes the rounds few.
  const limit = GROWTH * [...grown.values()].reduce((most, own) => Math.max(most, own), size);
  let replaced = 0;
  for (const position of [...losses.keys()].sort((a, b) => losses[b] - losses[a])) {
    if (replaced >= SHARE_REPLACED * total) break;
    replaced += losses[position];
    for (const end of bridges[position].ends) grown.set(end, limit);
  }
  return { size, grown };
}
