import { Complex } from 'complex.js';
import { toComplexValue } from '../algebra/polynomial.js';
import type { NamedPoint } from '../problem/view.js';
import { InputError } from '../runtime/errors.js';
import { admittances, type LineData } from './elements/line.js';
import { qualifiedName } from './names.js';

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
    const ends = admittances(data);
    const powerAt = (end: 'from' | 'to', near: Complex, far: Complex): Complex =>
      near.mul(near.mul(ends[end].own).add(far.mul(ends[end].other)).conjugate()).mul(this.baseMVA);
    const [from, to] = [this.voltage(fromBus), this.voltage(toBus)];
    return { from: powerAt('from', from, to), to: powerAt('to', to, from) };
  }

  private value(name: string, id: number | undefined): Complex {
    const key = qualifiedName(name, id, this.label);
    if (!Object.hasOwn(this.point, key)) throw new InputError(`the point has no value for ${key}`);
    return new Complex(toComplexValue(this.point[key]));
  }
}
