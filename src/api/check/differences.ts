// How the user's point differs from the one that was judged, and from the best.
import type { Point } from '../../algebra/terms.js';
import type { Region } from '../../local/fit/region.js';
import type { NetworkLayout } from '../../power/layout.js';
import { qualifiedName } from '../../power/names.js';
import { sizeOf } from '../../power/violations.js';
import type { Model } from '../../problem/model.js';
import { namePoint, statedVariables } from '../../problem/named.js';
import type { NamedPoint } from '../../problem/view.js';
import type { Change, Move } from '../result.js';

/** The largest distance from a reading, in the variable's own unit or in radians; and in a network, of each kind. */
export function repairOf(region: Region, point: Point, layout?: NetworkLayout): { repair: number; moves: Move[] } {
  const { names, units } = region.model;
  const largest = new Map<Move['unit'], Move>();
  const stated = new Set(statedVariables(region.model));
  let repair = 0;
  region.coordinatesOf(point).forEach((value, at) => {
    const variable = names[at >> 1];
    const distance = Math.abs(value - region.centre[at]) * (units?.variables[at >> 1] ?? 1);
    if (!(distance > 0) || !stated.has(at >> 1)) return;
    const role = layout?.attributions.variables.get(variable)?.role ?? '';
    const ofVoltage = region.isArgument(at) ? 'degrees' : 'per unit';
    const unit = role === 'V' ? ofVoltage : /^P(?:g|dc)$/.test(role) ? 'MW' : /^Q(?:g$|dc)/.test(role) ? 'MVAr' : '';
    const amount = distance * sizeOf(unit, layout);
    if (amount > (largest.get(unit)?.amount ?? 0)) largest.set(unit, { variable, amount, unit });
    repair = Math.max(repair, distance);
  });
  return { repair, moves: ORDER.flatMap((unit) => largest.get(unit) ?? []) };
}

const ORDER: readonly Move['unit'][] = ['MW', 'MVAr', 'per unit', 'degrees', ''];

/** Each unit's active output, or each variable of another problem; those that differ most come first. */
export function changesBetween(model: Model, from: Point, to: Point, layout?: NetworkLayout): Change[] {
  const [given, best] = [namePoint(model, from), namePoint(model, to)];
  const changes: Change[] = layout
    ? layout.generators.map(({ id, bus }) => {
        const variable = qualifiedName('Pg', id);
        const inMw = (point: NamedPoint): number => layout.baseMVA * (point[variable] as number);
        return { variable, row: id, bus, given: inMw(given), best: inMw(best) };
      })
    : Object.keys(given).map((variable) => ({ variable, given: given[variable], best: best[variable] }));
  return changes.sort((a, b) => sizeOfChange(b) - sizeOfChange(a));
}

export function sizeOfChange({ given, best }: Change): number {
  const [a, b] = [given, best].map((value) => (typeof value === 'number' ? { re: value, im: 0 } : value));
  return Math.hypot(a.re - b.re, a.im - b.im);
}
