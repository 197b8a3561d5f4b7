import { variablesOf } from '../algebra/terms.js';
import type { Model } from '../problem/model.js';
import { basisSymbols, countMonomials } from './blocks/basis.js';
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
const SPARSIFIED_SECONDS_PER_ENTRY = 2e-6;
const MOMENTS_PER_TERM = 2;

/** The localizing matrix of a matrix inequality can be far larger than any moment matrix. */
const LOCALIZED = { bytesPerEntry: 500, flopsPerCube: 100 };

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

/** The rows of the localizing matrices of `psd` constraints, before any symmetry splits them. */
function localizedSizes({ request: { facts, hierarchy }, cliques, frame: { kinds } }: Plan): number[] {
  return facts
    .filter(({ matrix }) => matrix !== undefined)
    .flatMap(({ matrix = [], body, raise }) => {
      if (raise === 0) return matrix.length;
      const needed = variablesOf(body);
      return cliques
        .filter(({ variables }) => needed.every((variable) => variables.includes(variable)))
        .map(
          ({ variables }) => matrix.length * countMonomials(raise, basisSymbols(variables, kinds, hierarchy), kinds),
        );
    });
}

/** The memory that a plan needs, from counts alone. */
export const estimateBytes = (plan: Plan): number =>
  bytesOfMomentMatrices(plan) + sum(localizedSizes(plan).map((size) => LOCALIZED.bytesPerEntry * size ** 2));

function bytesOfMomentMatrices(plan: Plan): number {
  const sizes = plan.cliqueSizes();
  if (plan.request.cone !== 'soc' && !plan.request.termSparsity) return sum(sizes.map(({ bytes }) => bytes));
  return SPARSIFIED_BYTES_PER_ENTRY * sum(sizes.flatMap(({ blocks }) => blocks.map((size) => size ** 2)));
}

/** The time to solve a plan, from the sizes of its moment matrices and, with term sparsity, the number of its terms. */
export function estimateSeconds(plan: Plan): number {
  const { termSparsity, termSparsitySteps = 1, objective, facts } = plan.request;
  if (!termSparsity) return secondsForWholeBlocks(plan);
  const sizes = plan.cliqueSizes();
  const terms = objective.length + sum(facts.map(({ body }) => body.length));
  const kept = Math.min(1, (MOMENTS_PER_TERM * terms) / sum(sizes.map(({ moments }) => moments)) || 0);
  const entries = sum(sizes.flatMap(({ blocks }) => blocks.map((size) => size ** 2)));
  return termSparsitySteps * (SPARSIFIED_SECONDS_PER_ENTRY * entries + kept ** 3 * secondsForWholeBlocks(plan));
}

/** Whether a program can be solved in that time, given the work of one iteration and its memory. */
export const fitsWithin = ({ flops, bytes }: { flops: number; bytes: number }, seconds: number): boolean =>
  bytes <= LIMITS.relaxationBytes && (ITERATIONS * flops) / FLOPS_PER_SECOND <= seconds;

function secondsForWholeBlocks(plan: Plan): number {
  const iteration = plan.cliqueSizes().reduce((seconds, { blocks, moments }) => {
    const rows = blocks.reduce((sum, size) => sum + size ** 2, 0);
    const pairsOfRows = blocks.reduce((sum, size) => sum + size ** 4, 0);
    return seconds + (moments ** 3 / 12 + 8 * pairsOfRows) / FLOPS_PER_SECOND + SECONDS_PER_BLOCK_ROW * rows;
  }, 0);
  const flops = sum(localizedSizes(plan).map((size) => LOCALIZED.flopsPerCube * size ** 3));
  return ITERATIONS * (iteration + flops / FLOPS_PER_SECOND);
}

export const isAffordable = (plan: Plan, seconds: number): boolean =>
  estimateBytes(plan) <= LIMITS.relaxationBytes && estimateSeconds(plan) <= seconds;

export const largestClique = ({ cliques }: Plan): number =>
  cliques.reduce((most, { variables }) => Math.max(most, variables.length), 0);

/**
 * The plan itself, unless it needs too much time or memory. Then, above the first order, its term-sparse form; or else
 * one whose largest cliques are covered by smaller blocks.
 */
export function affordablePlan(model: Model, request: RelaxationRequest, seconds: number): { plan: Plan; whole: Plan } {
  const whole = new Plan(model, request);
  if (whole.cliques.some(({ order }) => order > 1) && !isAffordable(whole, seconds)) {
    const sparse = new Plan(model, { ...request, termSparsity: true });
    if (isAffordable(sparse, seconds)) return { plan: sparse, whole };
  }
  let plan = whole;
  for (let largest = largestClique(whole); largest > SMALLEST_COVER && !isAffordable(plan, seconds);) {
    largest = Math.max(SMALLEST_COVER, Math.floor(COVER_SHRINKAGE * largest));
    plan = new Plan(model, { ...request, largest });
  }
  return { plan, whole };
}
