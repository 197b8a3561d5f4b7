import { InputError } from '../../runtime/errors.js';
import type { BusElement } from '../element.js';
import { standingFor } from '../equipment.js';
import { phasor } from '../phasor.js';

export interface VoltageData {
  /** Per unit. */
  readonly min: number;
  readonly max: number;
  /** Where a local solver starts: per unit and degrees. */
  readonly start?: { readonly magnitude: number; readonly angle: number };
}

/** In MW and MVAr. */
export interface LoadData {
  readonly p?: number;
  readonly q?: number;
}

/** At 1 per unit, the MW drawn and the MVAr injected. */
export interface ShuntData {
  readonly g?: number;
  readonly b?: number;
}

export function voltageElement({ min, max, start }: VoltageData): BusElement {
  if (!(min <= max && max >= 0)) throw new InputError(`a voltage needs 0 <= min <= max, but got ${min} and ${max}`);
  const lower = Math.max(0, min);
  return standingFor<BusElement>(
    { kind: 'voltage', data: { min, max } },
    {
      build(context, v) {
        context.subjectTo('voltage', v.abs2().between(lower ** 2, max ** 2));
        if (start) context.startAt(v, phasor(Math.min(Math.max(start.magnitude, lower), max), start.angle));
        return { voltageLimits: { lower, upper: max } };
      },
    },
  );
}

export function loadElement({ p = 0, q = 0 }: LoadData): BusElement {
  return standingFor<BusElement>(
    { kind: 'load', data: { p, q } },
    { build: ({ baseMVA }) => ({ injection: { re: -p / baseMVA, im: -q / baseMVA } }) },
  );
}

export function shuntElement({ g = 0, b = 0 }: ShuntData): BusElement {
  return standingFor<BusElement>(
    { kind: 'shunt', data: { g, b } },
    { build: ({ baseMVA }, v) => ({ injection: v.abs2().mul({ re: -g / baseMVA, im: b / baseMVA }) }) },
  );
}
