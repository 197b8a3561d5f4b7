import type { Polynomial } from '../../algebra/polynomial.js';
import type { Sides } from '../../algebra/relation.js';
import type { ElementContext } from '../element.js';
import { mapLimits, perUnit, within } from '../per-unit.js';

export const IMAGINARY_UNIT = { re: 0, im: 1 };

/** The limits and the start of a power, per unit. */
export interface Output extends Sides {
  readonly start: number;
}

/** From MW or MVAr. Without a start: the middle of the limits, or 0 if one is infinite. */
export function outputOf(context: ElementContext, limits: Sides, start?: number): Output {
  const twiceMiddle = limits.lower.re + limits.upper.re;
  const middle = Number.isFinite(twiceMiddle) ? twiceMiddle / 2 : 0;
  return { ...mapLimits(limits, (limit) => perUnit(context, limit)), start: (start ?? middle) / context.baseMVA };
}

/** As `context.real`, with limits as written. */
export function declareOutput(context: ElementContext, name: string, output: Output): Polynomial {
  const [lower, upper] = [output.lower.re, output.upper.re];
  const power = context.real(name, { start: Math.min(Math.max(output.start, lower), upper) });
  if (lower !== -Infinity || upper !== Infinity) context.subjectTo(`limit_${name}`, within(power, output));
  return power;
}
