import type { Box, Model } from '../problem/model.js';
import { rowFacts } from './facts.js';
import { chooseOrders, rulesOf } from './orders.js';
import type { RelaxationRequest } from './plan.js';
import { InputError } from '../runtime/errors.js';
import type { RelaxationOptions } from './options.js';

/** The relaxation that the options describe, over the rows that `includes` lets through. */
export function requestFor(
  model: Model,
  box: Box,
  options: RelaxationOptions,
  includes: (row: number) => boolean = () => true,
): RelaxationRequest {
  const { hierarchy = 'complex', cone, symmetry, conjugateBlock, termSparsitySteps, fullIdeal } = options;
  if (termSparsitySteps !== undefined && options.termSparsity === false)
    throw new InputError('termSparsitySteps asks for term sparsity, and termSparsity refuses it');
  const orders = chooseOrders(model, rulesOf(options.order), hierarchy);
  const facts = model.rows.flatMap((row, index) =>
    row.localOnly || !includes(index) ? [] : rowFacts(model, index, hierarchy, orders.rows[index]),
  );
  const given = givenCliques(model, options);
  return {
    objective: model.objective,
    facts,
    box,
    hierarchy,
    floor: orders.floor,
    given,
    cone,
    symmetry,
    conjugateBlock,
    termSparsity: options.termSparsity ?? termSparsitySteps !== undefined,
    termSparsitySteps,
    fullIdeal,
  };
}

function givenCliques({ names }: Model, { dense, cliques }: RelaxationOptions): number[][] | undefined {
  if (dense && cliques !== undefined) throw new InputError('give either dense or cliques, not both');
  if (dense) return [names.map((_, variable) => variable)];
  const numberOf = new Map(cliques && names.map((name, variable) => [name, variable]));
  return cliques?.map((clique) => {
    const unknown = clique.find((name) => !numberOf.has(name));
    if (unknown !== undefined) throw new InputError(`a clique names ${unknown}, which is no variable of the problem`);
    return [...new Set(clique)].map((name) => numberOf.get(name)!).sort((a, b) => a - b);
  });
}

/** Each integer variable needs finite bounds, or neither branching nor rounding would end. */
export function refuseUnboundedIntegers({ names, kinds }: Model, { lower, upper }: Box): void {
  const variable = kinds.findIndex((kind, at) => kind === 'integer' && upper[at] - lower[at] === Infinity);
  if (variable >= 0) throw new InputError(`the integer variable ${names[variable]} needs finite bounds`);
}
