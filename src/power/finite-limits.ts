import { doubleOf } from '../algebra/case-numeral.js';
import { mayBeNonConvex } from './elements/cost.js';
import { participationOf } from './elements/generator.js';
import { admittances } from './elements/line.js';
import { isTie } from './elements/tie.js';
import type { Grid, GridGenerator } from './grid.js';

/** Keeps a stand-in limit well clear of every value that is needed. */
const CLEARANCE = 2;

/**
 * Replaces infinite limits where they would cost the bound: reactive ones between which units at a bus could trade
 * power without end, and active ones under a cost that needs a chord. The new limits lie beyond all that the bus can
 * take, so the optimum stays as it is.
 */
export function withFiniteLimits(grid: Grid): Grid {
  const unitsAt = new Map<number, GridGenerator[]>();
  for (const unit of grid.generators) if (!unitsAt.get(unit.bus)?.push(unit)) unitsAt.set(unit.bus, [unit]);
  const replaced = new Map<number, GridGenerator>();
  const numerals = grid.numerals && { ...grid.numerals, generators: new Map(grid.numerals.generators) };
  let reaches: Map<number, number> | undefined;
  for (const [bus, units] of unitsAt) {
    const [active, reactive] = [needsActiveLimits(units), needsReactiveLimits(units)];
    if (!active && !reactive) continue;
    const limits = units.flatMap(({ pMin, pMax, qMin, qMax }) => [pMin, pMax, qMin, qMax]).filter(Number.isFinite);
    const reach = (reaches ??= busReaches(grid)).get(bus)!;
    // At a bus that can take nothing, limits of 0 would pass for a fixed output.
    const most = CLEARANCE * limits.reduce((sum, limit) => sum + Math.abs(limit), reach) || 1;
    for (const unit of units) {
      const p = active && { pMin: Math.max(unit.pMin, -most), pMax: Math.min(unit.pMax, most) };
      const q = reactive && { qMin: Math.max(unit.qMin, -most), qMax: Math.min(unit.qMax, most) };
      // A unit's default weight in a recovery comes from its own limits, not from their stand-ins.
      const participation = participationOf(unit, numerals?.generators.get(unit.id));
      numerals?.generators.set(unit.id, { ...numerals.generators.get(unit.id), participation });
      replaced.set(unit.id, { ...unit, ...p, ...q, participation: doubleOf(participation) });
    }
  }
  return { ...grid, numerals, generators: grid.generators.map((unit) => replaced.get(unit.id) ?? unit) };
}

/** Whether one unit can give without limit what another takes without limit. */
function canTrade(ranges: readonly (readonly [lower: number, upper: number])[]): boolean {
  const takers = ranges.filter(([lower]) => lower === -Infinity);
  const givers = ranges.filter(([, upper]) => upper === Infinity);
  return takers.length > 0 && givers.length > 0 && new Set([...takers, ...givers]).size > 1;
}

/** Without trade, the bus's balance implies the limits. */
function needsActiveLimits(units: readonly GridGenerator[]): boolean {
  const lacksChord = ({ pMin, pMax, cost }: GridGenerator): boolean => pMax - pMin === Infinity && mayBeNonConvex(cost);
  return units.some(lacksChord) && !canTrade(units.map(({ pMin, pMax }) => [pMin, pMax]));
}

/** Where nothing else depends on how the units share reactive power, a share without trade is as good as any. */
function needsReactiveLimits(units: readonly GridGenerator[]): boolean {
  const isIndifferent = units.every(
    (unit) => !unit.reactiveCost && !unit.capability && unit.reactiveRatio === undefined,
  );
  return isIndifferent && canTrade(units.map(({ qMin, qMax }) => [qMin, qMax]));
}

/** For each bus, a limit in MVA on what its load, shunt and links can draw or give. It may be infinite. */
function busReaches({ baseMVA, buses, branches, dcLines = [] }: Grid): Map<number, number> {
  const highest = buses.reduce((most, { vMax }) => Math.max(most, vMax), 1);
  const reaches = new Map(buses.map(({ id, pd, qd }) => [id, Math.hypot(pd, qd)]));
  const add = (bus: number, power: number): unknown => reaches.set(bus, reaches.get(bus)! + power);
  for (const { id, gs, bs } of buses) if (gs !== 0 || bs !== 0) add(id, Math.hypot(gs, bs) * highest ** 2);
  for (const branch of branches) {
    for (const end of ['from', 'to'] as const) {
      if (isTie(branch)) {
        add(branch[end], branch.rating ?? Infinity);
        continue;
      }
      const { own, other } = admittances(branch)[end];
      add(
        branch[end],
        Math.min(
          branch.rating ?? Infinity,
          baseMVA * (Math.hypot(own.re, own.im) + Math.hypot(other.re, other.im)) * highest ** 2,
        ),
      );
    }
  }
  for (const { from, to } of dcLines) for (const bus of [from, to]) add(bus, Infinity);
  return reaches;
}
