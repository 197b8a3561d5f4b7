import { asWritten, doubleOf, type Numeral, type Numerals } from '../../algebra/case-numeral.js';
import type { Sides } from '../../algebra/relation.js';
import { areSame, difference, intervalOf, product, quotient, toRadius, type Written } from '../../algebra/written.js';
import { Polynomial } from '../../algebra/polynomial.js';
import { InputError } from '../../runtime/errors.js';
import type { BusContribution, BusElement, ElementContext } from '../element.js';
import { mapLimits, perUnit, reported, widthOf, within, writtenLimits } from '../per-unit.js';
import { buildCost, type Cost } from './cost.js';
import { declareOutput, IMAGINARY_UNIT, outputOf } from './output.js';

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

export function participationOf(data: GeneratorData, numerals?: Numerals<GeneratorData>): Numeral {
  const { participation, pMin, pMax } = data;
  if (participation !== undefined)
    return { double: participation, value: asWritten(participation, numerals?.participation) };
  const { lower, upper } = writtenLimits(pMin, pMax, numerals?.pMin, numerals?.pMax);
  if (areSame(lower, upper) || pMax <= 0) return 0;
  return pMax > UNLIMITED_WEIGHT ? UNLIMITED_WEIGHT : { double: pMax, value: upper };
}

export class Generator implements BusElement {
  readonly id: number | undefined;
  readonly participation: NonNullable<BusElement['participation']>;

  constructor(
    readonly data: GeneratorData,
    private readonly numerals: Numerals<GeneratorData> = {},
  ) {
    const { id, pMin, pMax, qMin, qMax } = data;
    if (!(pMin <= pMax && qMin <= qMax))
      throw new InputError(
        `${id === undefined ? 'a generator' : `generator ${id}`} needs pMin <= pMax and qMin <= qMax`,
      );
    this.id = id;
    const numeral = participationOf(data, numerals);
    const range = intervalOf(widthOf(mapLimits(this.activeLimits, toRadius))).upper;
    this.participation = { factor: doubleOf(numeral), range, numeral };
  }

  private get activeLimits(): Sides {
    return writtenLimits(this.data.pMin, this.data.pMax, this.numerals.pMin, this.numerals.pMax);
  }

  build(context: ElementContext): BusContribution {
    const { numerals } = this;
    const { qMin, qMax, start, cost, reactiveCost, reactiveRatio } = this.data;
    const active = outputOf(context, this.activeLimits, start?.p);
    const reactive = outputOf(context, writtenLimits(qMin, qMax, numerals.qMin, numerals.qMax), start?.q);
    const p = context.contingency ? this.recoveredOutput(context, active) : declareOutput(context, 'Pg', active);
    const q = declareOutput(context, 'Qg', reactive);
    this.limitReactiveOutput(context, p, q);
    const injection = p.add(q.mul(IMAGINARY_UNIT));
    if (context.contingency) {
      const regulation = reactiveRatio === undefined ? { reactivePower: q, ...reported(reactive) } : undefined;
      return { injection, regulation };
    }
    const costs = [
      buildCost(context, cost, numerals.cost, { name: 'Pg', value: p, ...active }),
      buildCost(context, reactiveCost, numerals.reactiveCost, { name: 'Qg', value: q, ...reactive }),
    ];
    return { injection, cost: Polynomial.sum(costs) };
  }

  /** There is no clipping: the base case must leave room for the recovery. */
  private recoveredOutput(context: ElementContext, limits: Sides): Polynomial {
    const { base, recovery } = context.contingency!;
    const output = base('Pg').add(recovery);
    if (recovery.terms.length > 0) context.subjectTo('limit_Pg', within(output, limits));
    return output;
  }

  private limitReactiveOutput(context: ElementContext, p: Polynomial, q: Polynomial): void {
    const { capability, reactiveRatio } = this.data;
    if (reactiveRatio !== undefined) {
      context.subjectTo('power_factor', q.eq(p.mul(asWritten(reactiveRatio, this.numerals.reactiveRatio))));
    }
    if (capability === undefined) return;
    const pair = (field: keyof CapabilityPoint): Written[] =>
      capability.map((point, k) => asWritten(point[field], this.numerals.capability?.[k]?.[field]));
    const sideOf = (side: 'qMin' | 'qMax'): [Polynomial, Written] => {
      const [[p1, p2], [q1, q2]] = [pair('p'), pair(side)];
      const slope = quotient(difference(q2, q1), difference(p2, p1));
      return [q.sub(p.mul(slope)), perUnit(context, difference(q1, product(slope, p1)))];
    };
    const [[aboveMin, lower], [belowMax, upper]] = [sideOf('qMin'), sideOf('qMax')];
    context.subjectTo('capability_min', aboveMin.ge(lower));
    context.subjectTo('capability_max', belowMax.le(upper));
  }
}
