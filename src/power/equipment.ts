import { intervalOf, toRadius, type Written } from '../algebra/written.js';
import type { NetworkElement } from './element.js';
import type { LineData } from './elements/line.js';
import type { LoadData, ShuntData, VoltageData } from './elements/passive.js';

/**
 * What a built-in passive element stands for. Any other element may be a source. `demand` is the MW as written,
 * and `mayGive` is false only if the element certainly makes no active power.
 */
export type Equipment =
  | { readonly kind: 'voltage'; readonly data: VoltageData }
  | { readonly kind: 'load'; readonly data: Required<LoadData>; readonly demand: Written }
  | { readonly kind: 'shunt'; readonly data: Required<ShuntData>; readonly mayGive: boolean }
  | { readonly kind: 'line'; readonly data: LineData; readonly mayGive: boolean };

/** Keyed by `build`: a copy of an element with another `build` has other physics. */
const EQUIPMENT = new WeakMap<NetworkElement['build'], Equipment>();

export function standingFor<Element extends NetworkElement>(equipment: Equipment, element: Element): Element {
  EQUIPMENT.set(element.build, equipment);
  return element;
}

export const equipmentOf = (element: NetworkElement): Equipment | undefined => EQUIPMENT.get(element.build);

export const mayBeNegative = (value: Written): boolean => !(intervalOf(toRadius(value)).lower >= 0);
