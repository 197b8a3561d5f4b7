import type { NetworkElement } from './element.js';
import type { LineData } from './elements/line.js';
import type { LoadData, ShuntData, VoltageData } from './elements/passive.js';

/** What a built-in passive element stands for. Any other element may be a source. */
export type Equipment =
  | { readonly kind: 'voltage'; readonly data: VoltageData }
  | { readonly kind: 'load'; readonly data: Required<LoadData> }
  | { readonly kind: 'shunt'; readonly data: Required<ShuntData> }
  | { readonly kind: 'line'; readonly data: LineData };

/** Keyed by `build`: a copy of an element with another `build` has other physics. */
const EQUIPMENT = new WeakMap<NetworkElement['build'], Equipment>();

export function standingFor<Element extends NetworkElement>(equipment: Equipment, element: Element): Element {
  EQUIPMENT.set(element.build, equipment);
  return element;
}

export const equipmentOf = (element: NetworkElement): Equipment | undefined => EQUIPMENT.get(element.build);
