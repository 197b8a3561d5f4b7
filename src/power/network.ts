import type { Numeral } from '../algebra/case-numeral.js';
import { InputError } from '../runtime/errors.js';
import type { BusElement, LinkElement } from './element.js';

export interface BusPlacement {
  readonly bus: number;
  readonly element: BusElement;
}

export interface LinkPlacement {
  readonly from: number;
  readonly to: number;
  readonly element: LinkElement;
}

export const linkId = ({ from, to, element }: LinkPlacement): number | string => element.id ?? `${from}_${to}`;

/** Buses and links, each with any number of elements. Its methods change it and return it. */
export class Network {
  readonly baseMVA: number;
  /** @internal */
  readonly buses = new Set<number>();
  /** @internal */
  readonly busElements: BusPlacement[] = [];
  /** @internal */
  readonly linkElements: LinkPlacement[] = [];
  /** @internal Bus to degrees. */
  readonly references = new Map<number, number>();
  /** @internal Bus to degrees, from a case file. One counts only if its bus anchors an island without a reference. */
  readonly storedAngles = new Map<number, number>();
  /** @internal Of what its file has and it lacks. Each problem that is built from it repeats them. */
  warnings: readonly string[] = [];
  /** @internal What a file wrote for the base, and for the angle of each reference. */
  baseNumeral: Numeral | undefined;
  /** @internal */
  readonly referenceNumerals = new Map<number, Numeral | undefined>();

  constructor({ baseMVA = 100 }: { readonly baseMVA?: number } = {}) {
    if (!(baseMVA > 0 && baseMVA < Infinity)) throw new InputError(`baseMVA must be positive, but got ${baseMVA}`);
    this.baseMVA = baseMVA;
  }

  /** Adds a bus with these elements, or more elements to a bus. */
  addBus(bus: number, ...elements: BusElement[]): this {
    if (!Number.isSafeInteger(bus) || bus < 0) throw new InputError(`a bus needs a whole number, but got ${bus}`);
    this.buses.add(bus);
    for (const element of elements) this.busElements.push({ bus, element: checked(element, `bus ${bus}`) });
    return this;
  }

  addLink(from: number, to: number, ...elements: LinkElement[]): this {
    const place = `the link ${from}-${to}`;
    this.requireBus(from, place);
    this.requireBus(to, place);
    for (const element of elements) this.linkElements.push({ from, to, element: checked(element, place) });
    return this;
  }

  /** Fixes a bus's angle. An island without a reference has its first bus at 0, or at the angle that its case stores. */
  setReference(bus: number, degrees = 0): this {
    this.requireBus(bus, 'a reference');
    this.references.set(bus, degrees);
    this.referenceNumerals.delete(bus);
    return this;
  }

  private requireBus(bus: number, user: string): void {
    if (!this.buses.has(bus)) throw new InputError(`${user} names bus ${bus}, which has not been added`);
  }
}

function checked<Element extends BusElement | LinkElement>(element: Element, place: string): Element {
  if (typeof element?.build !== 'function') throw new InputError(`an element at ${place} has no build method`);
  return element;
}
