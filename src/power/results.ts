import type { Problem } from '../problem/problem.js';
import type { NamedSolution } from '../problem/view.js';
import { spreadAngles } from './islands.js';
import type { NetworkLayout } from './layout.js';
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
}

export interface GeneratorResult {
  /** The row of the case's `gen` table, from 1. */
  readonly row: number;
  readonly bus: number;
  /** MW. */
  readonly pg: number;
  /** MVAr. */
  readonly qg: number;
}

/** What a network adds to a result; null for any other problem. */
export interface NetworkResults {
  readonly buses: readonly BusResult[] | null;
  readonly generators: readonly GeneratorResult[] | null;
}

/** Keyed by the view, so that a copy of the problem has the layout too. */
const LAYOUTS = new WeakMap<object, NetworkLayout>();

/** Gives the problem's results their buses and generators. */
export function attachLayout(problem: Problem, layout: NetworkLayout): void {
  problem.view = (solution): NetworkResults => ({
    buses: busResults(layout, solution),
    generators: generatorResults(layout, solution),
  });
  LAYOUTS.set(problem.view, layout);
}

/** Of a problem that was built from a network. */
export const layoutOf = (problem: Problem): NetworkLayout | undefined => problem.view && LAYOUTS.get(problem.view);

/** Angles run on past half a turn, as along the lines. */
function busResults({ baseMVA, islands, buses }: NetworkLayout, { point, price }: NamedSolution): BusResult[] {
  const state = new OperatingPoint(point, baseMVA);
  const angleNear = (bus: number, near: number): number => unwrap(degreesOf(state.voltage(bus)), near);
  const angles = spreadAngles(islands, ({ bus, shift }, parent) => angleNear(bus, parent + shift));
  return buses.map(({ id, constraints: { balance } }) => ({
    id,
    vm: state.voltage(id).abs(),
    va: angleNear(id, angles.get(id)!),
    priceP: price(balance, 're') / baseMVA,
    priceQ: price(balance, 'im') / baseMVA,
  }));
}

function generatorResults({ baseMVA, generators }: NetworkLayout, { point }: NamedSolution): GeneratorResult[] {
  const state = new OperatingPoint(point, baseMVA);
  return generators.map(({ id, bus }) => ({ row: id, bus, pg: state.power('Pg', id), qg: state.power('Qg', id) }));
}
