import { Complex } from 'complex.js';
import type { Polynomial } from '../../algebra/polynomial.js';
import { InputError } from '../../runtime/errors.js';
import type { ElementContext, LinkElement } from '../element.js';
import { standingFor } from '../equipment.js';
import { hasAngle, inHalfPlane, phasor, scaled } from '../phasor.js';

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
  readonly own: Complex;
  readonly other: Complex;
}

export function admittances({ r, x, b = 0, ratio = 1, shift = 0 }: LineData): Record<'from' | 'to', EndAdmittances> {
  const series = new Complex(r, x).inverse();
  const own = series.add(0, b / 2);
  const inverseTap = new Complex(phasor(1 / ratio, -shift));
  return {
    from: { own: own.mul(1 / ratio ** 2), other: series.mul(inverseTap.conjugate()).neg() },
    to: { own, other: series.mul(inverseTap).neg() },
  };
}

export function lineElement(data: LineData): LinkElement {
  const { id, r, x, ratio = 1, shift, rating = Infinity, currentRating = Infinity } = data;
  const name = id === undefined ? 'a line' : `line ${id}`;
  if (!(Math.hypot(r, x) > 0) || ratio === 0) {
    throw new InputError(`${name} needs an impedance and a ratio that are not 0`);
  }
  if ((data.angleMin ?? -Infinity) > (data.angleMax ?? Infinity))
    throw new InputError(`${name} has angleMin above angleMax`);
  const ends = admittances(data);
  const element: LinkElement = {
    id,
    shift,
    build(context, from, to) {
      const product = from.mul(to.conj());
      const powers = { from: powerInto(ends.from, from, product), to: powerInto(ends.to, to, product.conj()) };
      if (rating < Infinity) {
        context.subjectTo('flow_from', powers.from.abs().le(rating / context.baseMVA));
        context.subjectTo('flow_to', powers.to.abs().le(rating / context.baseMVA));
      }
      if (currentRating < Infinity) {
        const most = (currentRating / context.baseMVA) ** 2;
        context.subjectTo('current_from', currentInto(ends.from, from, to).abs2().le(most));
        context.subjectTo('current_to', currentInto(ends.to, to, from).abs2().le(most));
      }
      limitAngle(context, data, product);
      return powers;
    },
  };
  return standingFor({ kind: 'line', data: { ...data } }, element);
}

function currentInto({ own, other }: EndAdmittances, near: Polynomial, far: Polynomial): Polynomial {
  return scaled(near, own).add(scaled(far, other));
}

/** S = V conj(I), where `product` is V_near conj(V_far). */
function powerInto({ own, other }: EndAdmittances, near: Polynomial, product: Polynomial): Polynomial {
  return scaled(near.mul(near.conj()), own.conjugate()).add(scaled(product, other.conjugate()));
}

/** Whether the limits exclude any angle within half a turn of the one at no load. */
function hasAngleLimit({ angleMin = -Infinity, angleMax = Infinity, shift = 0 }: LineData): boolean {
  return angleMin > shift - 180 || angleMax < shift + 180;
}

export function hasWideAngleLimit(data: LineData): boolean {
  return hasAngleLimit(data) && (data.angleMax ?? Infinity) - (data.angleMin ?? -Infinity) > 180;
}

/** V_from conj(V_to) knows the angle only up to whole turns, so only a range of at most half a turn is a true cut. */
function limitAngle(context: ElementContext, data: LineData, product: Polynomial): void {
  const { angleMin: min = -Infinity, angleMax: max = Infinity, shift = 0 } = data;
  if (!hasAngleLimit(data)) return;
  if (min === max) {
    context.subjectTo('angle', hasAngle(product, min));
  } else if (!hasWideAngleLimit(data)) {
    context.subjectTo('angle_min', inHalfPlane(product, min, 'ahead'));
    context.subjectTo('angle_max', inHalfPlane(product, max, 'behind'));
  } else {
    // Points keep to the half turn inside the limits that is nearest to the angle at no load.
    const start = Math.min(Math.max(shift - 90, min), max - 180);
    context.subjectTo('angle_window', inHalfPlane(product, start, 'ahead'), { localOnly: true });
  }
}
