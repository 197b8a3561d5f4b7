import { errorIn, roundingOf, type Printed, type Reading } from '../problem/given.js';
import type { BusRow, Dispatch, UnitRow } from './dispatch.js';
import { rowsInService } from './dispatch-rows.js';
import type { NetworkLayout } from './layout.js';
import { qualifiedName } from './names.js';

/** Columns with fewer decimals than these are taken as meant, and not as rounded. */
const LEAST_DECIMALS = { megawatts: 0, perUnitPower: 3, magnitude: 2, setPoint: 3, degrees: 1, radians: 3 };
/** Per unit: what a solver's own mismatches leave open in a power. */
const LEAST_POWER_RADIUS = 5e-7;
const PLAUSIBLE_MAGNITUDE = { least: 0.2, most: 5 };

/** The numbers of a dispatch by the problem's variables, per unit, with angles turned to the case's references. */
export function readingsOf(layout: NetworkLayout, dispatch: Dispatch): Reading[] {
  const { units, buses } = rowsInService(layout, dispatch);
  return [
    ...powers(layout, dispatch, units),
    ...magnitudes(units, buses),
    ...angles(layout, buses, dispatch.angles === 'degrees'),
  ];
}

const rounding = (column: readonly (Printed | undefined)[], decimals: number): ((value: number) => number) =>
  roundingOf(
    column.flatMap((entry) => entry ?? []),
    { decimals, digits: 4 },
  );

function powers(layout: NetworkLayout, { base, dcLines = [] }: Dispatch, units: readonly UnitRow[]): Reading[] {
  const scale = base === 'case' ? 1 : (base ?? 1) / layout.baseMVA;
  const entries = [
    ...units.flatMap(({ id, pg, qg }) => [['Pg', id, pg] as const, ['Qg', id, qg] as const]),
    ...dcLines.flatMap(({ id, pf, qf, qt }) => [
      ['Pdc', id, pf] as const,
      ['Qdc_from', id, qf] as const,
      ['Qdc_to', id, qt] as const,
    ]),
  ].filter(([role, id]) => layout.attributions.variables.has(qualifiedName(role, id)));
  const column = entries.map(([, , entry]) => entry);
  const radiusAt = rounding(column, base === undefined ? LEAST_DECIMALS.megawatts : LEAST_DECIMALS.perUnitPower);
  return entries.flatMap(([role, id, entry]) => {
    if (entry === undefined) return [];
    const radius = Math.max(LEAST_POWER_RADIUS, scale * radiusAt(entry.value));
    return { variable: qualifiedName(role, id), part: 're', value: scale * entry.value, radius };
  });
}

function magnitudes(units: readonly (UnitRow & { bus: number })[], buses: readonly BusRow[]): Reading[] {
  const ofBuses = buses.flatMap((row) => (row.vm ? { row, bus: row.id, entry: row.vm } : []));
  const ofUnits = units.flatMap((row) => (row.vg ? { row, bus: row.bus, entry: row.vg } : []));
  const found = new Map<number, Reading>();
  for (const [list, name, decimals] of [
    [ofBuses, 'vm', LEAST_DECIMALS.magnitude],
    [ofUnits, 'vg', LEAST_DECIMALS.setPoint],
  ] as const) {
    const radiusAt = rounding(
      list.map(({ entry }) => entry),
      decimals,
    );
    for (const { row, bus, entry } of list) {
      const { value } = entry;
      if (value > PLAUSIBLE_MAGNITUDE.most || value < 0 || (name === 'vg' && value < PLAUSIBLE_MAGNITUDE.least)) {
        throw errorIn(
          row,
          `${name} is ${value}, which is in the wrong units: give voltages per unit, not in kV or percent`,
        );
      }
      const [radius, earlier] = [radiusAt(value), found.get(bus)];
      if (earlier === undefined) found.set(bus, { variable: qualifiedName('V', bus), part: 'abs', value, radius });
      else if (Math.abs(earlier.value - value) > earlier.radius + radius + LEAST_POWER_RADIUS) {
        throw errorIn(
          row,
          `unit ${row.id} has vg ${value}, but another row gives bus ${bus} the voltage ${earlier.value}`,
        );
      }
    }
  }
  return [...found.values()];
}

function angles({ islands }: NetworkLayout, buses: readonly BusRow[], inDegrees: boolean): Reading[] {
  const scale = inDegrees ? Math.PI / 180 : 1;
  const column = buses.map(({ va }) => va);
  const radiusAt = rounding(column, inDegrees ? LEAST_DECIMALS.degrees : LEAST_DECIMALS.radians);
  const given = new Map(buses.map(({ id, va }) => [id, va?.value]));
  return islands.flatMap(({ anchor, angle, buses }) => {
    const atAnchor = given.get(anchor);
    if (atAnchor === undefined) return [];
    const turn = (angle * Math.PI) / 180 - scale * atAnchor;
    // Under another reference, the anchor's own rounding moves every angle.
    const doubt = Math.abs(turn) < Number.EPSILON ? 0 : radiusAt(atAnchor);
    return buses.flatMap((bus): Reading[] => {
      const value = given.get(bus);
      if (value === undefined) return [];
      const radius = Math.max(1e-12, scale * (radiusAt(value) + doubt));
      return [{ variable: qualifiedName('V', bus), part: 'arg', value: scale * value + turn, radius }];
    });
  });
}
