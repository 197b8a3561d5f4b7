import { variableOf } from '../algebra/monomial.js';
import type { Terms } from '../algebra/terms.js';
import type { Box } from '../problem/model.js';
import type { Budget } from '../runtime/budget.js';
import { gapUnit } from '../problem/gap.js';
import type { Ledger } from './ledger.js';
import { dualValue } from './dual-point.js';
import { DualProver, type Solved } from './dual-prover.js';
import { hasConverged } from '../conic/choice.js';

export type { Solved };

/** What a relaxation says of the optimum. */
export interface ClaimedBound {
  /** Infinity if no point is feasible; -Infinity if there is no bound. */
  readonly bound: number;
  readonly verified: boolean;
  readonly notes: readonly string[];
}

/** A numerical bound needs the primal and the dual value to agree to this. */
const DUALITY_GAP = 1e-5;

/**
 * A solver's tolerance is relative to the large coefficients, but far from the origin a small one can decide everything.
 * So nothing is claimed without a proof where one polynomial has coefficients that differ by more than this factor.
 */
const WIDEST_SPREAD = 5e3;

/** A proof that falls this far short of the solver's value, relative to it, gets a note. */
const NOTABLE_SHORTFALL = 1e-3;

const NAMES_SHOWN = 3;
const SCALING_ADVICE = 'Tighter bounds on the variables, and units that bring them near 1, may help.';

export const noBound = (...notes: string[]): ClaimedBound => ({ bound: -Infinity, verified: false, notes });

/** Turns a dual solution into steps of the ledger. Where that fails, it says what can still be claimed. */
export async function proveRelaxation(ledger: Ledger, solved: Solved, budget: Budget): Promise<ClaimedBound> {
  const { solution } = solved;
  if (solution.status === 'unbounded') return noBound(whyUnbounded(ledger, solved));
  const prover = new DualProver(ledger, solved, budget);
  const isProved = await (solution.status === 'infeasible' ? prover.proveInfeasible() : prover.proveBound());
  if (!isProved) return withoutProof(solved, unboundedNames(ledger.model.names, prover.box));
  const isWeak = hasConverged(solution) && prover.shortfall > NOTABLE_SHORTFALL;
  const notes = isWeak ? [`The proved bound is weaker than the conic solver's estimate. ${SCALING_ADVICE}`] : [];
  return { bound: ledger.bound, verified: true, notes };
}

/** Names the variables without bounds, first those along which the relaxation's ray runs furthest. */
function whyUnbounded({ model, checker }: Ledger, { relaxation: { table }, solution, within }: Solved): string {
  const reach = new Float64Array(model.names.length);
  for (const monomial of table.monomials) {
    const length = Math.abs(solution.x[table.slotOf(monomial).column]);
    for (const variable of monomial.map(variableOf)) reach[variable] = Math.max(reach[variable], length);
  }
  const names = unboundedNames(model.names, checker.boxWithin(within), reach);
  const remedy = names === '' ? 'A higher order' : `Finite bounds on ${names}, or a ball that holds a minimiser,`;
  return `The relaxation is unbounded, which the problem need not be. ${remedy} may give a bound.`;
}

function withoutProof(solved: Solved, unbounded: string): ClaimedBound {
  const { status, value } = solved.solution;
  const advice =
    unbounded === ''
      ? SCALING_ADVICE
      : `A proof needs finite bounds on ${unbounded}: add them, or a ball that holds a minimiser.`;
  const mayClaim = unbounded !== '' && isWellScaled(solved);
  if (status === 'infeasible') {
    if (!mayClaim)
      return noBound(`The conic solver calls the relaxation infeasible, but that could not be proved. ${advice}`);
    return { bound: Infinity, verified: false, notes: [`The infeasibility is numerical, not proved. ${advice}`] };
  }
  if (!mayClaim || !hasClosedDualityGap(solved)) return noBound(`No bound could be proved. ${advice}`);
  return { bound: value, verified: false, notes: [`The bound is numerical, not proved. ${advice}`] };
}

function unboundedNames(names: readonly string[], { lower, upper }: Box, urgency?: Float64Array): string {
  const unbounded = [...names.keys()]
    .filter((variable) => upper[variable] - lower[variable] === Infinity)
    .sort((a, b) => (urgency ? urgency[b] - urgency[a] : 0))
    .map((variable) => names[variable]);
  const rest = unbounded.length - NAMES_SHOWN;
  return unbounded.slice(0, NAMES_SHOWN).join(', ') + (rest > 0 ? ` and ${rest} more` : '');
}

function isWellScaled({ relaxation }: Solved): boolean {
  const { objective, facts } = relaxation.plan.request;
  const isEven = (terms: Terms): boolean => {
    const sizes = terms.map(({ re, im }) => Math.hypot(re, im));
    const least = sizes.reduce((a, b) => Math.min(a, b), Infinity);
    return sizes.every((size) => size <= WIDEST_SPREAD * least);
  };
  return isEven(objective.filter(({ monomial }) => monomial.length > 0)) && facts.every(({ body }) => isEven(body));
}

function hasClosedDualityGap({ relaxation: { program }, solution }: Solved): boolean {
  const gap = solution.value - dualValue(program, solution);
  return hasConverged(solution) && Math.abs(gap) <= DUALITY_GAP * gapUnit(solution.value);
}
