import { asEnclosed, asWritten, type Numerals } from '../../algebra/case-numeral.js';
import {
  areSame,
  conjugate,
  fromDouble,
  fromParts,
  isDouble,
  radiusOf,
  withRadius,
  isZero,
  negative,
  product,
  type Written,
} from '../../algebra/written.js';
import { enclosedProduct, enclosedQuotient, enclosedSum } from '../../algebra/radius.js';
import type { Polynomial } from '../../algebra/polynomial.js';
import { halfUlp } from '../../algebra/rounding.js';
import { InputError } from '../../runtime/errors.js';
import type { LinkElement } from '../element.js';
import { mayBeNegative, standingFor } from '../equipment.js';
import { baseOf, perUnit } from '../per-unit.js';
import { combination, rotation, squaredMagnitude } from '../phasor.js';
import { limitAngle } from './angle-limits.js';
import { buildTie, isTie } from './tie.js';

const ONE = fromDouble(1);
const SEVEN_ROUNDINGS = 3.5 * Number.EPSILON;
const HALF_I = fromDouble(0, 0.5);

/** A pi-model line, with an ideal transformer at its from end. Impedances are per unit and angles degrees. */
export interface LineData {
  readonly id?: number | string;
  readonly r: number;
  readonly x: number;
  /** The total charging susceptance. */
  readonly b?: number;
  readonly ratio?: number;
  readonly shift?: number;
  /** The limit on the apparent power at each end, in MVA. */
  readonly rating?: number;
  /** The limit on the current at each end, in MVA at 1 per unit voltage. */
  readonly currentRating?: number;
  /** Limits on angle(from) - angle(to). */
  readonly angleMin?: number;
  readonly angleMax?: number;
}

/** The current into an end is `own` times its voltage plus `other` times the far end's. */
interface EndAdmittances {
  readonly own: Written;
  readonly other: Written;
}

/** Whether a number is 0, or is known to its last place and has a square far from underflow and overflow. */
const isOrdinary = (value: Written): boolean =>
  isZero(value) || (Math.abs(value.re) > 1e-50 && Math.abs(value.re) < 1e50 && radiusOf(value).re <= halfUlp(value.re));

/** 1 / (r + ix). Nothing cancels, so each part is off by 6 roundings at most: 3 of the data and 3 of the arithmetic. */
function seriesAdmittance(r: Written, x: Written): Written {
  if (isOrdinary(r) && isOrdinary(x) && !(isDouble(r) && isDouble(x))) {
    const square = r.re * r.re + x.re * x.re;
    const [g, b] = [r.re / square, -x.re / square];
    return withRadius(g, b, SEVEN_ROUNDINGS * Math.abs(g), SEVEN_ROUNDINGS * Math.abs(b));
  }
  const impedance = fromParts(r, x);
  return enclosedQuotient(conjugate(impedance), enclosedProduct(impedance, conjugate(impedance)));
}

/** With radii: as fractions, their denominators would multiply at each bus. */
export function admittances(data: LineData, numerals?: Numerals<LineData>): Record<'from' | 'to', EndAdmittances> {
  const { r, x, b = 0, ratio = 1, shift = 0 } = data;
  const series = seriesAdmittance(asEnclosed(r, numerals?.r), asEnclosed(x, numerals?.x));
  const charging = asEnclosed(b, numerals?.b);
  const own = isZero(charging) ? series : enclosedSum(series, enclosedProduct(charging, HALF_I));
  const [size, turn] = [asEnclosed(ratio, numerals?.ratio), rotation(asEnclosed(shift, numerals?.shift))];
  const overRatio = (value: Written): Written => (areSame(size, ONE) ? value : enclosedQuotient(value, size));
  const across = overRatio(negative(series));
  return {
    from: { own: overRatio(overRatio(own)), other: product(across, turn) },
    to: { own, other: product(across, conjugate(turn)) },
  };
}

/** `highestVoltage` is the limit at the from bus, if it is known. */
export function lineElement(data: LineData, numerals?: Numerals<LineData>, highestVoltage = Infinity): LinkElement {
  const { id, r, x, ratio = 1, shift, rating = Infinity, currentRating = Infinity } = data;
  const name = id === undefined ? 'a line' : `line ${id}`;
  if (!(Math.hypot(r, x) >= 0) || ratio === 0) throw new InputError(`${name} needs r, x and a ratio that is not 0`);
  if ((data.angleMin ?? -Infinity) > (data.angleMax ?? Infinity))
    throw new InputError(`${name} has angleMin above angleMax`);
  const ends = isTie(data) ? undefined : admittances(data, numerals);
  const element: LinkElement = {
    id,
    shift,
    build(context, from, to) {
      const across = from.mul(to.conj());
      const powers = ends
        ? { from: powerInto(ends.from, from, across), to: powerInto(ends.to, to, across.conj()) }
        : buildTie(context, data, numerals, [from, to], highestVoltage);
      if (rating < Infinity) {
        const most = enclosedQuotient(asEnclosed(rating, numerals?.rating), baseOf(context));
        context.subjectTo('flow_from', powers.from.abs().le(most));
        context.subjectTo('flow_to', powers.to.abs().le(most));
      }
      if (currentRating < Infinity) {
        const most = perUnit(context, asWritten(currentRating, numerals?.currentRating));
        const square = product(most, most);
        // A tie has no admittance: |S|^2 <= square |V|^2, with the same bound as that of any other line.
        const measure = (end: 'from' | 'to', near: Polynomial, far: Polynomial): Polynomial =>
          ends ? currentInto(ends[end], near, far).abs2() : powers[end].abs2().sub(near.abs2().sub(1).mul(square));
        context.subjectTo('current_from', measure('from', from, to).le(square));
        context.subjectTo('current_to', measure('to', to, from).le(square));
        if (!ends && (r !== 0 || x !== 0)) {
          context.shorthand?.(() => {
            const pi = admittances(data, numerals);
            const [current_from, current_to] = [currentInto(pi.from, from, to), currentInto(pi.to, to, from)].map(
              (current) => current.abs2().le(square),
            );
            return { constraints: { current_from, current_to } };
          });
        }
      }
      const angles = limitAngle(context, data, numerals, across);
      context.limitPhase?.('angle', from, to, angles);
      return powers;
    },
  };
  return standingFor({ kind: 'line', data: { ...data }, mayGive: mayBeNegative(asEnclosed(r, numerals?.r)) }, element);
}

function currentInto({ own, other }: EndAdmittances, near: Polynomial, far: Polynomial): Polynomial {
  return combination(own, near, other, far);
}

/** S = V conj(I), where `across` is V_near conj(V_far). */
function powerInto({ own, other }: EndAdmittances, near: Polynomial, across: Polynomial): Polynomial {
  return combination(conjugate(own), squaredMagnitude(near), conjugate(other), across);
}
