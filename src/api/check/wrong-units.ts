// Why a dispatch misses its balances, where the cause lies in how the file was written.
import { excessOf } from '../../local/fit/fit.js';
import { Region } from '../../local/fit/region.js';
import type { Dispatch } from '../../power/dispatch.js';
import type { NetworkLayout } from '../../power/layout.js';
import { errorIn, type Reading } from '../../problem/given.js';
import type { Model, Row } from '../../problem/model.js';

/** Generation over load, between which a dispatch can be meant as it stands. */
const PLAUSIBLE = { least: 0.9, most: 1.5 };
/** Another unit must cut the mismatch to this share. */
const MUCH_BETTER = 0.25;
/** Per unit: a smaller mismatch is a solver's own. */
const LEAST_MISMATCH = 1e-5;
/** Per unit or radians: with coarser digits, any unit would seem to fit. */
const WIDEST_ROUNDING = 1e-3;

/** Throws if the numbers make sense in other units. */
export function refuseWrongUnits(
  model: Model,
  layout: NetworkLayout,
  dispatch: Dispatch,
  readings: readonly Reading[],
): void {
  const roleOf = (variable: string): string | undefined => layout.attributions.variables.get(variable)?.role;
  const names = new Set(layout.buses.map(({ constraints }) => constraints.balance));
  const balances = (part: 're' | 'im'): Model['rows'] =>
    model.rows.filter((row) => row.part === part && names.has(row.name));
  const load = balances('re').reduce((sum, { lower }) => sum + lower, 0);
  const output = readings.reduce((sum, { variable, value }) => sum + (roleOf(variable) === 'Pg' ? value : 0), 0);
  const fits = (factor: number): boolean =>
    (factor * output) / load >= PLAUSIBLE.least && (factor * output) / load <= PLAUSIBLE.most;
  const { baseMVA } = layout;
  const others: [string, number][] =
    dispatch.base === undefined
      ? [
          ['per unit', baseMVA],
          ['kW', 1e-3],
          ['W', 1e-6],
          ['GW', 1e3],
        ]
      : [['MW', 1 / baseMVA]];
  const [unit] = (!fits(1) && others.find(([, factor]) => fits(factor))) || [];
  const expected = dispatch.base === undefined ? 'MW and MVAr' : 'per-unit powers';
  const inUnits = { file: dispatch.units[0]?.file };
  if (unit !== undefined) {
    const [given, needed] = [output, load].map((power) => Number((power * baseMVA).toPrecision(5)));
    const sums = `the outputs sum to ${given} MW against a load of ${needed} MW`;
    throw errorIn(inUnits, `${sums}, so pg is in the wrong units, probably ${unit}: give ${expected}`);
  }

  if (readings.filter(({ part }) => part === 'arg').length < layout.buses.length) return;
  // Across a short line, rounding alone leaves a large mismatch in any unit.
  const mismatch = (part: 're' | 'im', tried: readonly Reading[]): number => {
    const region = new Region(model, tried);
    const point = region.pointAt(region.completedBy(model.start));
    const beyondDigits = (row: Row): number => Math.max(0, excessOf(row, point) - region.reach(row, point));
    return balances(part).reduce((sum, row) => sum + beyondDigits(row), 0);
  };
  const asGiven = { re: mismatch('re', readings), im: mismatch('im', readings) };
  const isBetter = (part: 're' | 'im', isScaled: (reading: Reading) => boolean, by: number): boolean => {
    const scaled = (reading: Reading): Reading =>
      isScaled(reading)
        ? { ...reading, value: by * reading.value, radius: Math.min(by * reading.radius, WIDEST_ROUNDING) }
        : reading;
    return asGiven[part] > LEAST_MISMATCH && mismatch(part, readings.map(scaled)) < MUCH_BETTER * asGiven[part];
  };
  const [other, factor] = dispatch.angles === 'degrees' ? ['radians', 180 / Math.PI] : ['degrees', Math.PI / 180];
  if (isBetter('re', ({ part }) => part === 'arg', factor)) {
    const reason = `va is in the wrong units: the buses balance only if it is in ${other}; give ${dispatch.angles}`;
    throw errorIn({ file: dispatch.buses[0].file }, reason);
  }
  const [reactive] = others.find(([, by]) => isBetter('im', ({ variable }) => roleOf(variable) === 'Qg', by)) ?? [];
  if (reactive !== undefined)
    throw errorIn(inUnits, `qg is in the wrong units, probably those of ${reactive}: give ${expected}`);
}
