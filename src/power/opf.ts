import { Polynomial } from '../algebra/polynomial.js';
import { variablesOf } from '../algebra/terms.js';
import type { Written } from '../algebra/written.js';
import { Problem } from '../problem/problem.js';
import type { PhaseLimit } from '../problem/winding.js';
import { Copy } from './copy.js';
import { layOutEquipment } from './layout.js';
import type { Network } from './network.js';
import { attachLayout, layoutOf } from './results.js';
import { flagUnsuppliedLoads } from './supply.js';
import { listed } from './wording.js';

/** AC optimal power flow: the least cost at which every bus balances and every element keeps its limits. */
export function acopf(network: Network): Problem {
  const { problem, base } = baseCase(network);
  flagUnsuppliedLoads(problem, network, base.islands);
  return problem;
}

export function baseCase(network: Network): { problem: Problem; base: Copy } {
  const problem = new Problem();
  const base = new Copy(network, problem, {}).build();
  const { islands, attributions } = base;
  problem.minimize(base.cost);
  for (const warning of network.warnings) problem.warnings.push(warning);
  attachLayout(problem, {
    baseMVA: network.baseMVA,
    objective: 'cost',
    islands,
    attributions,
    angleLimits: byBus(problem.phaseLimits, base),
    ...layOutEquipment(network),
  });
  const standIns = islands
    .map(({ anchor }) => anchor)
    .filter((bus) => !network.references.has(bus) && network.storedAngles.has(bus));
  if (standIns.length > 0) {
    problem.notes.push(
      `an island without a reference bus has one angle fixed instead: ${listed('bus', 'buses', standIns)}`,
    );
  }
  return { problem, base };
}

function byBus(limits: readonly PhaseLimit[], { buses }: Copy): PhaseLimit[] {
  const busOf = new Map(Array.from(buses, ([bus, { voltage }]) => [variablesOf(voltage.terms)[0], bus]));
  return limits.flatMap((limit) => {
    const [from, to] = [busOf.get(limit.from), busOf.get(limit.to)];
    return from === undefined || to === undefined ? [] : { ...limit, from, to };
  });
}

/** Makes the objective generation less the loads, in MW, where each generator costs 1 per MW. */
export function minimizeLosses(problem: Problem, loads: readonly Written[]): void {
  problem.minimize(problem.objective.sub(Polynomial.sum(loads)));
  attachLayout(problem, { ...layoutOf(problem)!, objective: 'losses' });
}
