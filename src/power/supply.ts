import { Polynomial } from '../algebra/polynomial.js';
import { fromDouble, intervalOf, sum, type Written } from '../algebra/written.js';
import type { Problem } from '../problem/problem.js';
import { equipmentOf, mayBeNegative } from './equipment.js';
import type { Grid } from './grid.js';
import type { Island } from './islands.js';
import { qualifiedName } from './names.js';
import type { Network } from './network.js';
import { perUnit } from './per-unit.js';
import { listed } from './wording.js';

const SHOWN_DIGITS = 6;

/** Says why a grid is likely to have no operating point, where its totals show that. */
export function noteTotals(problem: Problem, grid: Grid): void {
  const total = (values: number[]): number => +values.reduce((a, b) => a + b, 0).toPrecision(SHOWN_DIGITS);
  const demand = total(grid.buses.map(({ pd }) => pd));
  const [least, most] = (['pMin', 'pMax'] as const).map((side) => total(grid.generators.map((unit) => unit[side])));
  if (demand > most) problem.notes.push(`the load, ${demand} MW, is more than the generators can give, ${most} MW`);
  if (demand < least) {
    problem.notes.push(`the generators give at least ${least} MW for a load of ${demand} MW: the rest must be lost`);
  }
}

/**
 * Names the loaded buses that no source reaches. Where nothing in their island can make power, the sum of its active
 * balances says 0 >= load, and that is stated as a constraint: a relaxation could miss it when the load is small.
 */
export function flagUnsuppliedLoads(problem: Problem, network: Network, islands: readonly Island[]): void {
  const { sources, gainers, loads } = surveySupply(network);
  for (const { buses } of islands) {
    if (buses.some((bus) => sources.has(bus))) continue;
    const loaded = buses.filter((bus) => loads.has(bus));
    if (loaded.length === 0) continue;
    problem.notes.push(`no generator is connected to the load at ${listed('bus', 'buses', loaded)}`);
    const isPassive = !buses.some((bus) => gainers.has(bus));
    const demand = intervalOf(perUnit(network, loaded.map((bus) => loads.get(bus)!).reduce(sum))).lower;
    if (isPassive && demand > 0) problem.subjectTo(qualifiedName('supply', loaded[0]), Polynomial.from(0).ge(demand));
  }
}

interface Supply {
  /** Buses with a generator, a converter, or an element of the user's, which may be either. */
  readonly sources: Set<number>;
  /** Buses where a negative load, conductance or resistance makes active power. */
  readonly gainers: Set<number>;
  /** MW at each bus that has an active or a reactive load. */
  readonly loads: Map<number, Written>;
}

function surveySupply({ busElements, linkElements }: Network): Supply {
  const { sources, gainers, loads }: Supply = { sources: new Set(), gainers: new Set(), loads: new Map() };
  for (const { bus, element } of busElements) {
    const equipment = equipmentOf(element);
    if (equipment?.kind === 'load') {
      const { p, q } = equipment.data;
      if (p !== 0 || q !== 0) loads.set(bus, sum(loads.get(bus) ?? fromDouble(0), equipment.demand));
      if (mayBeNegative(equipment.demand)) gainers.add(bus);
    } else if (equipment?.kind === 'shunt') {
      if (equipment.mayGive) gainers.add(bus);
    } else if (equipment?.kind !== 'voltage') sources.add(bus);
  }
  for (const { from, to, element } of linkElements) {
    const equipment = equipmentOf(element);
    if (equipment?.kind !== 'line' || element.asynchronous) sources.add(from).add(to);
    else if (equipment.mayGive) gainers.add(from);
  }
  return { sources, gainers, loads };
}
