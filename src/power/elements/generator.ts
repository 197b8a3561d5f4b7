import type { Polynomial } from '../../algebra/polynomial.js';
import { InputError } from '../../runtime/errors.js';
import type { BusContribution, BusElement, ElementContext } from '../element.js';
import { buildCost, type Cost, type Priced } from './cost.js';

export const IMAGINARY_UNIT = { re: 0, im: 1 };

/** The reactive limits at one active output. */
export interface CapabilityPoint {
  readonly p: number;
  readonly qMin: number;
  readonly qMax: number;
}

/** In MW and MVAr. A limit may be infinite. */
export interface GeneratorData {
  /** Results give it as the `row`. By default, the bus number. */
  readonly id?: number;
  readonly pMin: number;
  readonly pMax: number;
  readonly qMin: number;
  readonly qMax: number;
  readonly cost?: Cost;
  readonly reactiveCost?: Cost;
  /** Further reactive limits, on the straight lines through these two points. */
  readonly capability?: readonly [CapabilityPoint, CapabilityPoint];
  /** Holds Q at this multiple of P, as for a dispatchable load. */
  readonly reactiveRatio?: number;
  /** Its weight in restoring the balance after an outage. By default `pMax`, or 0 if its output is fixed. */
  readonly participation?: number;
  readonly start?: { readonly p: number; readonly q: number };
}

/** The weight of a unit without an upper limit, in MW: more than any real unit has. */
const UNLIMITED_WEIGHT = 1e5;

export class Generator implements BusElement {
  readonly id: number | undefined;
  readonly participation: { readonly factor: number; readonly range: number };

  constructor(readonly data: GeneratorData) {
    const { id, pMin, pMax, qMin, qMax } = data;
    if (!(pMin <= pMax && qMin <= qMax))
      throw new InputError(
        `${id === undefined ? 'a generator' : `generator ${id}`} needs pMin <= pMax and qMin <= qMax`,
      );
    const weight = pMin === pMax ? 0 : Math.min(Math.max(0, pMax), UNLIMITED_WEIGHT);
    this.id = id;
    this.participation = { factor: data.participation ?? weight, range: pMax - pMin };
  }

  build(context: ElementContext): BusContribution {
    const { pMin, pMax, qMin, qMax, start, cost, reactiveCost, reactiveRatio } = this.data;
    const active = perUnit(context, pMin, pMax, start?.p);
    const reactive = perUnit(context, qMin, qMax, start?.q);
    const p = context.contingency ? this.recoveredOutput(context, active) : context.real('Pg', active);
    const q = context.real('Qg', reactive);
    this.limitReactiveOutput(context, p, q);
    const injection = p.add(q.mul(IMAGINARY_UNIT));
    if (context.contingency) {
      return { injection, regulation: reactiveRatio === undefined ? { reactivePower: q, ...reactive } : undefined };
    }
    const activeCost = buildCost(context, cost, { name: 'Pg', value: p, ...active });
    return { injection, cost: activeCost.add(buildCost(context, reactiveCost, { name: 'Qg', value: q, ...reactive })) };
  }

  /** There is no clipping: the base case must leave room for the recovery. */
  private recoveredOutput(context: ElementContext, { lower, upper }: Output): Polynomial {
    const { base, recovery } = context.contingency!;
    const output = base('Pg').add(recovery);
    if (this.participation.factor !== 0) context.subjectTo('limit_Pg', output.between(lower, upper));
    return output;
  }

  private limitReactiveOutput(context: ElementContext, p: Polynomial, q: Polynomial): void {
    const { capability, reactiveRatio } = this.data;
    if (reactiveRatio !== undefined) context.subjectTo('power_factor', q.eq(p.mul(reactiveRatio)));
    if (capability === undefined) return;
    const [first, second] = capability;
    const sideOf = (side: 'qMin' | 'qMax'): [Polynomial, number] => {
      const slope = (second[side] - first[side]) / (second.p - first.p);
      return [q.sub(p.mul(slope)), (first[side] - slope * first.p) / context.baseMVA];
    };
    const [[aboveMin, least], [belowMax, most]] = [sideOf('qMin'), sideOf('qMax')];
    context.subjectTo('capability_min', aboveMin.ge(least));
    context.subjectTo('capability_max', belowMax.le(most));
  }
}

type Output = Omit<Priced, 'name' | 'value'>;

/** Limits and a start, from MW or MVAr. Without a start: the middle of the limits, or 0 if one is infinite. */
export function perUnit({ baseMVA }: ElementContext, min: number, max: number, start?: number): Output {
  const middle = Number.isFinite(min + max) ? (min + max) / 2 : 0;
  return { lower: min / baseMVA, upper: max / baseMVA, start: (start ?? middle) / baseMVA };
}
