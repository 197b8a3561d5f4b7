import type { Numerals } from '../../algebra/case-numeral.js';
import type { Polynomial } from '../../algebra/polynomial.js';
import type { Sides } from '../../algebra/relation.js';
import { areSame, difference, fromDouble, intervalOf } from '../../algebra/written.js';
import type { ElementContext } from '../element.js';
import { writtenLimits } from '../per-unit.js';
import { hasAngle, inHalfPlane, PAST_HELD_LIMIT } from '../phasor.js';
import type { LineData } from './line.js';

const HALF_TURN = 180;

function anglesOf({ angleMin = -Infinity, angleMax = Infinity }: LineData, numerals?: Numerals<LineData>): Sides {
  return writtenLimits(angleMin, angleMax, numerals?.angleMin, numerals?.angleMax);
}

/** Whether the limits exclude any angle within half a turn of the one at no load. */
function hasAngleLimit({ angleMin = -Infinity, angleMax = Infinity, shift = 0 }: LineData): boolean {
  return angleMin > shift - HALF_TURN || angleMax < shift + HALF_TURN;
}

function isNarrow({ lower, upper }: Sides): boolean {
  return Number.isFinite(upper.re - lower.re) && intervalOf(difference(upper, lower)).upper <= HALF_TURN;
}

export function hasWideAngleLimit(data: LineData, numerals?: Numerals<LineData>): boolean {
  return hasAngleLimit(data) && !isNarrow(anglesOf(data, numerals));
}

/**
 * `product`, V_from conj(V_to), knows the angle only up to whole turns, so only a range of at most half a turn is a
 * true cut. Returns the limits that the true angle must keep besides the rows.
 */
export function limitAngle(
  context: ElementContext,
  data: LineData,
  numerals: Numerals<LineData> | undefined,
  product: Polynomial,
): { lower: number; upper: number } {
  const limits = anglesOf(data, numerals);
  const { lower: min, upper: max } = limits;
  const [lower, upper] = [intervalOf(min).upper, intervalOf(max).lower];
  if (!hasAngleLimit(data)) return { lower, upper };
  if (isNarrow(limits)) {
    if (areSame(min, max)) {
      context.subjectTo('angle', hasAngle(product, min));
    } else {
      context.subjectTo('angle_min', inHalfPlane(product, min, 'ahead'));
      context.subjectTo('angle_max', inHalfPlane(product, max, 'behind'));
    }
    return { lower: lower - PAST_HELD_LIMIT, upper: upper + PAST_HELD_LIMIT };
  }
  // Points keep to the half turn inside the limits that is nearest to the angle at no load.
  const centred = (data.shift ?? 0) - HALF_TURN / 2;
  const [endsAtMax, startsAtMin] = [centred + HALF_TURN >= max.re, centred <= min.re];
  const start = startsAtMin ? min : endsAtMax ? difference(max, fromDouble(HALF_TURN)) : fromDouble(centred);
  context.subjectTo('angle_window', inHalfPlane(product, start, 'ahead'), { localOnly: true });
  if (startsAtMin) return { lower: lower - PAST_HELD_LIMIT, upper };
  return { lower, upper: endsAtMax ? upper + PAST_HELD_LIMIT : upper };
}
