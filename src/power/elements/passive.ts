import { asEnclosed, asWritten, type Numerals } from '../../algebra/case-numeral.js';
import { fromParts, negative } from '../../algebra/written.js';
import { InputError } from '../../runtime/errors.js';
import type { BusElement } from '../element.js';
import { mayBeNegative, standingFor } from '../equipment.js';
import { perUnit, reported, squared, within, writtenLimits } from '../per-unit.js';
import { phasor, squaredMagnitude } from '../phasor.js';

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

export function voltageElement({ min, max, start }: VoltageData, numerals?: Numerals<VoltageData>): BusElement {
  if (!(min <= max && max >= 0)) throw new InputError(`a voltage needs 0 <= min <= max, but got ${min} and ${max}`);
  const least = Math.max(0, min);
  const limits = writtenLimits(least, max, numerals?.min, numerals?.max);
  const squares = squared(limits);
  return standingFor<BusElement>(
    { kind: 'voltage', data: { min, max } },
    {
      build(context, v) {
        context.subjectTo('voltage', within(squaredMagnitude(v), squares));
        if (start) context.startAt(v, phasor(Math.min(Math.max(start.magnitude, least), max), start.angle));
        return { voltageLimits: reported(limits) };
      },
    },
  );
}

export function loadElement({ p = 0, q = 0 }: LoadData, numerals?: Numerals<LoadData>): BusElement {
  const demand = asWritten(p, numerals?.p);
  const power = negative(fromParts(demand, asWritten(q, numerals?.q)));
  return standingFor<BusElement>(
    { kind: 'load', data: { p, q }, demand },
    { build: (context) => ({ injection: perUnit(context, power) }) },
  );
}

export function shuntElement({ g = 0, b = 0 }: ShuntData, numerals?: Numerals<ShuntData>): BusElement {
  const drawn = asEnclosed(g, numerals?.g);
  const power = fromParts(negative(drawn), asEnclosed(b, numerals?.b));
  return standingFor<BusElement>(
    { kind: 'shunt', data: { g, b }, mayGive: mayBeNegative(drawn) },
    { build: (context, v) => ({ injection: squaredMagnitude(v).mul(perUnit(context, power)) }) },
  );
}
