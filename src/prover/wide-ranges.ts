import { largestCoefficient, variablesOf } from '../algebra/terms.js';
import type { Box } from '../problem/model.js';
import { WIDE } from '../proof/region.js';
import type { Fact } from '../relaxation/facts.js';
import type { Plan, RelaxationRequest } from '../relaxation/plan.js';

// Over a wide range the errors of a solver cost a bound its digits, so such a range is best treated as none at all.

export const isWide = ({ lower, upper }: Box, variable: number): boolean =>
  Math.max(-lower[variable], upper[variable]) > WIDE;

export function opened({ lower, upper }: Box): Box {
  return {
    lower: lower.map((end) => (end < -WIDE ? -Infinity : end)),
    upper: upper.map((end) => (end > WIDE ? Infinity : end)),
  };
}

export const wideInCliques = ({ cliques, frame }: Plan): number[] =>
  cliques.flatMap(({ variables }) => variables.filter((variable) => isWide(frame.box, variable)));

/** The same relaxation without the wide limits on single variables; undefined if no clique is affected. */
export function withoutWideLimits(plan: Plan): RelaxationRequest | undefined {
  const { request } = plan;
  const box = opened(request.box);
  const hasChanged = (v: number): boolean =>
    box.lower[v] !== request.box.lower[v] || box.upper[v] !== request.box.upper[v];
  if (!wideInCliques(plan).some(hasChanged)) return undefined;
  return { ...request, box, facts: request.facts.filter((fact) => !isWideLimit(fact)) };
}

function isWideLimit(fact: Fact): boolean {
  const { kind, body } = fact;
  const constant = kind === 'disc' ? fact.radius : (body.find(({ monomial }) => monomial.length === 0)?.re ?? 0);
  const size = largestCoefficient(body.filter(({ monomial }) => monomial.length > 0));
  return kind !== 'zero' && !fact.matrix && variablesOf(body).length === 1 && constant > WIDE * size;
}
