import type { BindingLimit } from '../problem/binding.js';
import type { Problem } from '../problem/problem.js';
import type { NamedSolution } from '../problem/view.js';
import { findTurns, PHASE_TOLERANCE } from '../problem/winding.js';
import { branchResult, type BranchResult } from './branch-results.js';
import { spreadAngles } from './islands.js';
import type { NetworkLayout } from './layout.js';
import { LimitMultipliers } from './multipliers.js';
import { degreesOf, unwrap } from './phasor.js';
import { OperatingPoint } from './solution.js';

export interface BusResult {
  readonly id: number;
  readonly vm: number;
  /** Degrees. */
  readonly va: number;
  /** $/MWh. Where losses are minimised, MW generated per MW of load: 1 plus the marginal loss. */
  readonly priceP: number;
  /** $/MVArh. Where losses are minimised, MW of loss per MVAr. */
  readonly priceQ: number;
  /** $/h per unit of voltage. */
  readonly muVmin: number;
  readonly muVmax: number;
}

export interface GeneratorResult {
  /** The row of the case's `gen` table, from 1. */
  readonly row: number;
  readonly bus: number;
  /** MW. */
  readonly pg: number;
  /** MVAr. */
  readonly qg: number;
  /** $/h per MW or MVAr. */
  readonly muPmin: number;
  readonly muPmax: number;
  readonly muQmin: number;
  readonly muQmax: number;
}

/** What a network adds to a result; null for any other problem. */
export interface NetworkResults {
  readonly buses: readonly BusResult[] | null;
  readonly generators: readonly GeneratorResult[] | null;
  readonly branches: readonly BranchResult[] | null;
  /** MW, in all the branches. */
  readonly losses: number | null;
}

/** Keyed by the view, so that a copy of the problem has the layout too. */
const LAYOUTS = new WeakMap<object, NetworkLayout>();

/** Gives the problem's results their buses, generators and branches. */
export function attachLayout(problem: Problem, layout: NetworkLayout): void {
  problem.view = (solution) => networkResults(layout, solution);
  LAYOUTS.set(problem.view, layout);
}

/** Of a problem that was built from a network. */
export const layoutOf = (problem: Problem): NetworkLayout | undefined => problem.view && LAYOUTS.get(problem.view);

/** The true angles: they run on past half a turn, as along the lines, and by whole turns meet their limits. */
function trueAngles({ islands, angleLimits }: NetworkLayout, state: OperatingPoint): Map<number, number> {
  const angleNear = (bus: number, near: number): number => unwrap(degreesOf(state.voltage(bus)), near);
  const alongTree = spreadAngles(islands, ({ bus, shift }, parent) => angleNear(bus, parent + shift));
  const places = new Map(Array.from(alongTree.keys(), (bus, place) => [bus, place]));
  const phases = Float64Array.from(alongTree, ([bus, near]) => angleNear(bus, near));
  const limits = angleLimits.map((limit) => ({ ...limit, from: places.get(limit.from)!, to: places.get(limit.to)! }));
  const turns = findTurns(limits, phases, () => -PHASE_TOLERANCE);
  const turnsAt = (bus: number): number => (typeof turns === 'string' ? 0 : turns[places.get(bus)!]);
  return new Map(
    islands.flatMap(({ anchor, buses }) =>
      buses.map((bus) => [bus, phases[places.get(bus)!] + 360 * (turnsAt(bus) - turnsAt(anchor))] as const),
    ),
  );
}

function networkResults(layout: NetworkLayout, solution: NamedSolution): NetworkResults & { binding: BindingLimit[] } {
  const { baseMVA } = layout;
  const state = new OperatingPoint(solution.point, baseMVA);
  const angles = trueAngles(layout, state);
  const multipliers = new LimitMultipliers(layout, solution);
  const branches = layout.branches.map((branch) =>
    branchResult(branch, state, angles.get(branch.from)! - angles.get(branch.to)!, multipliers),
  );
  return {
    buses: layout.buses.map(({ id, constraints: { balance, voltage } }) => ({
      id,
      vm: state.voltage(id).abs(),
      va: angles.get(id)!,
      priceP: solution.price(balance, 're') / baseMVA,
      priceQ: solution.price(balance, 'im') / baseMVA,
      muVmin: multipliers.of(voltage, 'lower'),
      muVmax: multipliers.of(voltage, 'upper'),
    })),
    generators: layout.generators.map(({ id, bus, constraints }) => ({
      row: id,
      bus,
      pg: state.power('Pg', id),
      qg: state.power('Qg', id),
      muPmin: multipliers.of(constraints.limit_Pg, 'lower'),
      muPmax: multipliers.of(constraints.limit_Pg, 'upper'),
      muQmin: multipliers.of(constraints.limit_Qg, 'lower'),
      muQmax: multipliers.of(constraints.limit_Qg, 'upper'),
    })),
    branches,
    losses: branches.reduce((sum, { pf, pt }) => sum + pf + pt, 0),
    binding: multipliers.binding,
  };
}
