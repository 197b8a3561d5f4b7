import { Complex } from 'complex.js';
import { toComplexValue } from '../algebra/polynomial.js';
import type { NamedPoint } from '../problem/view.js';
import { InputError } from '../runtime/errors.js';
import type { LineData } from './elements/line.js';
import { isTie, TIE_VARIABLES } from './elements/tie.js';
import { qualifiedName } from './names.js';
import { phasor } from './phasor.js';

/** One copy of a network at a point, in MW, MVAr and degrees. */
export class OperatingPoint {
  constructor(
    private readonly point: NamedPoint,
    private readonly baseMVA: number,
    private readonly label?: string,
  ) {}

  voltage(bus: number): Complex {
    return this.value('V', bus);
  }

  power(name: string, id?: number): number {
    return this.value(name, id).re * this.baseMVA;
  }

  /** Into the line at each end. */
  flows(data: LineData, fromBus: number, toBus: number): Record<'from' | 'to', Complex> {
    if (isTie(data)) return this.tieFlows(data, fromBus, toBus);
    const { r, x, b = 0, ratio = 1, shift = 0 } = data;
    // The voltage behind the ideal transformer, which takes no power.
    const inner = this.voltage(fromBus).mul(phasor(1 / ratio, -shift));
    const outer = this.voltage(toBus);
    const series = inner.sub(outer).div(r, x);
    const powerAt = (voltage: Complex, current: Complex): Complex =>
      voltage
        .mul(
          voltage
            .mul(0, b / 2)
            .add(current)
            .conjugate(),
        )
        .mul(this.baseMVA);
    return { from: powerAt(inner, series), to: powerAt(outer, series.neg()) };
  }

  private tieFlows(
    { id, r, x, b = 0, ratio = 1 }: LineData,
    fromBus: number,
    toBus: number,
  ): Record<'from' | 'to', Complex> {
    const [p, q] = [TIE_VARIABLES.p, TIE_VARIABLES.q].map((name) => this.value(name, id ?? `${fromBus}_${toBus}`).re);
    const [inner, outer] = [(this.voltage(fromBus).abs() / ratio) ** 2, this.voltage(toBus).abs() ** 2];
    const current = inner === 0 ? 0 : (p * p + q * q) / inner;
    return {
      from: new Complex(p, q - (b / 2) * inner).mul(this.baseMVA),
      to: new Complex(r * current - p, x * current - q - (b / 2) * outer).mul(this.baseMVA),
    };
  }

  private value(name: string, id: number | string | undefined): Complex {
    const key = qualifiedName(name, id, this.label);
    if (!Object.hasOwn(this.point, key)) throw new InputError(`the point has no value for ${key}`);
    return new Complex(toComplexValue(this.point[key]));
  }
}
