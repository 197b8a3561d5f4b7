import { estimateCost } from '../conic/ipm/index.js';
import type { ConicProgram } from '../conic/program.js';
import type { Box, Model } from '../problem/model.js';
import { estimateBytes } from '../relaxation/cost.js';
import { lowestCommonOrder } from '../relaxation/orders.js';
import { Plan } from '../relaxation/plan.js';
import { Relaxation } from '../relaxation/relaxation.js';
import { InputError } from '../runtime/errors.js';
import { LIMITS } from '../runtime/limits.js';
import type { RelaxationOptions } from './options.js';
import { requestFor } from '../relaxation/request.js';
import type { RelaxationSummary, SizeCount } from './result.js';

/** Below this share of the limit, the estimate from counts is trusted without a symbolic factorisation. */
const SAFE_SHARE = 0.05;

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

/** Builds the relaxation, or refuses it with the memory that it needs and the highest order that would fit. */
export function buildWithinMemory(model: Model, box: Box, options: RelaxationOptions): Relaxation {
  const plan = new Plan(model, requestFor(model, box, options));
  let bytes = estimateBytes(plan);
  if (bytes <= LIMITS.relaxationBytes) {
    const relaxation = new Relaxation(plan);
    if (bytes > SAFE_SHARE * LIMITS.relaxationBytes) bytes = estimateCost(relaxation.program).bytes;
    if (bytes <= LIMITS.relaxationBytes) return relaxation;
  }
  const largest = plan.cliqueSizes().reduce((most, { blocks }) => Math.max(most, ...blocks), 0);
  throw new InputError(
    `the relaxation needs about ${gigabytes(bytes)} of memory, with a block of ${largest.toPrecision(largest < 1e9 ? undefined : 2)} rows; ` +
      `the limit is ${gigabytes(LIMITS.relaxationBytes)}. ${adviceFor(model, plan, options)}`,
  );
}

const gigabytes = (bytes: number): string =>
  `${Number((bytes / 2 ** 30).toPrecision(2)).toLocaleString('en', { notation: bytes < 1e15 ? 'standard' : 'scientific' })} GB`;

function adviceFor(model: Model, plan: Plan, options: RelaxationOptions): string {
  const { box, hierarchy } = plan.request;
  const fits = (order: number): boolean =>
    estimateBytes(new Plan(model, requestFor(model, box, { ...options, order }))) <= LIMITS.relaxationBytes;
  const lowest = lowestCommonOrder(model, hierarchy);
  let order = lowest;
  while (order < highestOrder(plan) && fits(order)) order++;
  if (order > lowest) return `Order ${order - 1} would fit.`;
  return `Even order ${lowest}, the lowest, is too large: try ${options.dense ? 'cliques in place of dense, ' : ''}term sparsity or the soc cone.`;
}

const highestOrder = ({ cliques, request }: Plan): number =>
  cliques.reduce((most, { order }) => Math.max(most, order), request.floor);

export function describeRelaxation(relaxation: Relaxation, bytes = estimateBytes(relaxation.plan)): RelaxationSummary {
  const { plan, layout, program } = relaxation;
  return {
    ...describeCliques(plan),
    blocks: tally(layout.matrices.map(({ matrix }) => matrix.elements.length)),
    moments: program.linear.length,
    equalities: program.equalities.constant.length,
    bytes,
  };
}

/** A relaxation that is too large to build is described by its moment matrices alone. */
export function describePlan(plan: Plan): RelaxationSummary {
  const bytes = estimateBytes(plan);
  if (bytes <= LIMITS.relaxationBytes) {
    const relaxation = new Relaxation(plan);
    return describeRelaxation(relaxation, estimateCost(relaxation.program).bytes);
  }
  const sizes = plan.cliqueSizes();
  return {
    ...describeCliques(plan),
    blocks: tally(sizes.flatMap(({ blocks }) => blocks)),
    moments: sum(sizes.map(({ moments }) => moments)),
    equalities: null,
    bytes,
  };
}

export function describeProgram(program: ConicProgram): RelaxationSummary {
  const blocks = program.cones.filter(({ kind }) => kind === 'symmetric' || kind === 'hermitian');
  return {
    hierarchy: 'real',
    order: 1,
    cliques: [],
    blocks: tally(blocks.map(({ size }) => size)),
    moments: program.linear.length,
    equalities: program.equalities.constant.length,
    bytes: estimateCost(program).bytes,
  };
}

function describeCliques(plan: Plan): Pick<RelaxationSummary, 'hierarchy' | 'order' | 'cliques'> {
  const cliques = tally(plan.cliques.map(({ variables }) => variables.length));
  return { hierarchy: plan.request.hierarchy, order: highestOrder(plan), cliques };
}

function tally(sizes: readonly number[]): SizeCount[] {
  const counts = new Map<number, number>();
  for (const size of sizes) counts.set(size, (counts.get(size) ?? 0) + 1);
  return Array.from(counts, ([size, count]) => ({ size, count })).sort((a, b) => a.size - b.size);
}
