import type { Model } from '../problem/model.js';
import { Plan, type RelaxationRequest } from './plan.js';
import { LIMITS } from '../runtime/limits.js';

/** Rough rates of the interior-point solver, for choosing between relaxations and nothing else. */
const ITERATIONS = 40;
const FLOPS_PER_SECOND = 1e10;
const SECONDS_PER_BLOCK_ROW = 2e-7;

/** Cliques this small are never covered: the cover would cost as much. */
const SMALLEST_COVER = 6;
const COVER_SHRINKAGE = 0.7;

/** Sparsified blocks need far less than whole ones, but the whole ones are still listed first. */
const SPARSIFIED_BYTES_PER_ENTRY = 100;

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

/** The memory that a plan needs, from counts alone. */
export function estimateBytes(plan: Plan): number {
  const sizes = plan.cliqueSizes();
  if (plan.request.cone !== 'soc' && !plan.request.termSparsity) return sum(sizes.map(({ bytes }) => bytes));
  return SPARSIFIED_BYTES_PER_ENTRY * sum(sizes.flatMap(({ blocks }) => blocks.map((size) => size ** 2)));
}

/** The time to solve a plan, from the sizes of its moment matrices. */
export function estimateSeconds(plan: Plan): number {
  const iteration = plan.cliqueSizes().reduce((seconds, { blocks, moments }) => {
    const rows = blocks.reduce((sum, size) => sum + size ** 2, 0);
    return seconds + (moments ** 3 / 12 + 8 * rows ** 2) / FLOPS_PER_SECOND + SECONDS_PER_BLOCK_ROW * rows;
  }, 0);
  return ITERATIONS * iteration;
}

export const isAffordable = (plan: Plan, seconds: number): boolean =>
  estimateBytes(plan) <= LIMITS.relaxationBytes && estimateSeconds(plan) <= seconds;

export const largestClique = ({ cliques }: Plan): number =>
  cliques.reduce((most, { variables }) => Math.max(most, variables.length), 0);

/** The plan itself, or if it needs too much time or memory, one whose largest cliques are covered by smaller blocks. */
export function affordablePlan(model: Model, request: RelaxationRequest, seconds: number): { plan: Plan; whole: Plan } {
  const whole = new Plan(model, request);
  let plan = whole;
  for (let largest = largestClique(whole); largest > SMALLEST_COVER && !isAffordable(plan, seconds);) {
    largest = Math.max(SMALLEST_COVER, Math.floor(COVER_SHRINKAGE * largest));
    plan = new Plan(model, { ...request, largest });
  }
  return { plan, whole };
}
