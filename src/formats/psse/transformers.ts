/**
 * PSS/E puts an ideal transformer at each winding's bus, and the impedances between them. Its codes CW, CZ and CM give
 * the units of the ratios, the impedances and the magnetising admittance.
 */
import { computed, doubleOf, minus, negated, over, plus, times, valueOf } from '../../algebra/case-numeral.js';
import type { Numeral } from '../../algebra/case-numeral.js';
import { ENCLOSURES } from '../matlab/enclosures.js';
import { BUS_TYPES } from '../matpower/columns.js';
import type { RawLines } from './lines.js';
import type { FileRecord } from './record.js';
import { isIsolated, ratingsAt, type BusRow, type CaseTables, type Entries } from './tables.js';

const WATTS_PER_MW = 1e6;
/** A star point is no equipment and has no limits. A bound needs some, and these are far from any operating point. */
const STAR_VOLTAGE = { VMIN: 0.5, VMAX: 1.5 };
/** The status that takes only this winding out. */
const WINDING_OUT = [4, 2, 3];

type Impedance = readonly [r: Numeral, x: Numeral];

const square = (a: Numeral): Numeral => times(a, a);

export function addTransformer(tables: CaseTables, record: FileRecord, lines: RawLines): void {
  const count = record.number(3, 'K', 0) === 0 ? 2 : 3;
  const [series, ...windings] = Array.from({ length: count + 1 }, () => lines.next('transformer'));
  const transformer = new Transformer(tables, record, series, windings);
  if (count === 2) transformer.addAsBranch();
  else transformer.addAsStar();
}

class Transformer {
  private readonly buses: BusRow[];
  private readonly status: number;

  constructor(
    private readonly tables: CaseTables,
    private readonly record: FileRecord,
    private readonly series: FileRecord,
    private readonly windings: readonly FileRecord[],
  ) {
    this.buses = windings.map((_, k) => tables.busAt(record, k + 1));
    this.status = this.code(12, 'STAT', windings.length === 2 ? [0, 1] : [0, 1, ...WINDING_OUT]);
  }

  /** The second ratio moves to the first bus, and scales the impedance on its way. */
  addAsBranch(): void {
    const [from, to] = this.buses;
    const second = this.ratio(1);
    const [BR_R, BR_X] = this.impedance(0).map((part) => times(part, square(second)));
    const entries = { ...this.winding(0), TAP: over(this.ratio(0), second), BR_R, BR_X, BR_STATUS: this.status };
    this.tables.addBranch(this.record, from, to, entries);
    if (this.status === 1 && !isIsolated(to)) this.magnetise();
  }

  /** A branch from each winding's bus to a new bus. The record has the impedances 1-2, 2-3 and 3-1. */
  addAsStar(): void {
    const { tables, record, series, buses } = this;
    const isLive = buses.map((bus, k) => this.status !== 0 && this.status !== WINDING_OUT[k] && !isIsolated(bus));
    const star = {
      BUS_I: tables.highestBus + 1,
      name: `star point ${buses.map(({ BUS_I }) => BUS_I).join('-')}`,
      BUS_TYPE: isLive.includes(true) ? BUS_TYPES.PQ : BUS_TYPES.NONE,
      BUS_AREA: buses[0].BUS_AREA,
      ZONE: buses[0].ZONE,
      BASE_KV: 1,
      VM: series.numeral(10, 'VMSTAR', 1),
      VA: series.numeral(11, 'ANSTAR', 0),
      ...STAR_VOLTAGE,
    };
    tables.addBus(record, star);
    const pairs = buses.map((_, k) => this.impedance(k));
    buses.forEach((bus, k) => {
      const [next, opposite, previous] = [0, 1, 2].map((step) => pairs[(k + step) % 3]);
      const [BR_R, BR_X] = [0, 1].map((part) =>
        settled(over(minus(plus(next[part], previous[part]), opposite[part]), 2)),
      );
      tables.addBranch(record, bus, star, {
        ...this.winding(k),
        TAP: this.ratio(k),
        BR_R,
        BR_X,
        BR_STATUS: Number(isLive[k]),
      });
    });
    if (isLive[0]) this.magnetise();
  }

  private winding(k: number): Entries<'branch'> {
    return { SHIFT: this.windings[k].numeral(3, 'ANG', 0), ...ratingsAt(this.windings[k], 4) };
  }

  /** Per unit of its bus's base voltage. */
  private ratio(k: number): Numeral {
    const winding = this.windings[k];
    const units = this.code(5, 'CW', [1, 2, 3]);
    // MATPOWER writes its tap of 0, which means none.
    const written = winding.numeral(1, 'WINDV', 0);
    if (doubleOf(written) < 0) throw winding.error(`WINDV must be positive, but is ${doubleOf(written)}`);
    if (units === 2) return written === 0 ? 1 : over(written, this.baseVoltage(k));
    return times(written || 1, units === 3 ? this.nominalVoltage(k) : 1);
  }

  /** Per unit of its bus's base voltage. */
  private nominalVoltage(k: number): Numeral {
    const nominal = this.windings[k].numeral(2, 'NOMV', 0);
    return doubleOf(nominal) === 0 ? 1 : over(nominal, this.baseVoltage(k));
  }

  private baseVoltage(k: number): Numeral {
    const { BUS_I, BASE_KV } = this.buses[k];
    if (doubleOf(BASE_KV) > 0) return BASE_KV;
    throw this.windings[k].error(`the winding's voltage is in kV, but bus ${BUS_I} has no base voltage`);
  }

  /** From a winding to the next, per unit on the system's base. With CZ = 3 the record has the loss in W, and |Z|. */
  private impedance(k: number): Impedance {
    const { series, tables } = this;
    const units = this.code(6, 'CZ', [1, 2, 3]);
    let [r, x] = [series.numeral(3 * k + 1, 'R', 0), series.numeral(3 * k + 2, 'X')];
    if (units === 1) return [r, x];
    const base = this.basePower(k);
    if (units === 3) {
      r = over(r, times(WATTS_PER_MW, base));
      x = otherLeg(x, r, () => series.error('the impedance is less than the resistance that the load loss gives'));
    }
    const scale = over(tables.baseMVA, base);
    return [times(r, scale), times(x, scale)];
  }

  private basePower(k: number): Numeral {
    const base = this.series.numeral(3 * k + 3, 'SBASE', this.tables.baseMVA);
    if (doubleOf(base) > 0) return base;
    throw this.series.error(`the winding's base power must be positive, but is ${doubleOf(base)}`);
  }

  /** At the first winding's bus. With CM = 2 the record has the no-load loss in W, and the exciting current. */
  private magnetise(): void {
    const { record, tables } = this;
    const [first, second] = [record.numeral(8, 'MAG1', 0), record.numeral(9, 'MAG2', 0)];
    if (first === 0 && second === 0) return;
    if (this.code(7, 'CM', [1, 2]) === 1) {
      return tables.addEndShunt(record, this.buses[0], times(first, tables.baseMVA), times(second, tables.baseMVA));
    }
    const loss = over(first, WATTS_PER_MW);
    const fault = (): Error => record.error('the exciting current is less than the no-load loss needs');
    const absorbed = second === 0 ? 0 : otherLeg(times(second, this.basePower(0)), loss, fault);
    const nominal = square(this.nominalVoltage(0));
    tables.addEndShunt(record, this.buses[0], over(loss, nominal), negated(over(absorbed, nominal)));
  }

  private code(position: number, name: string, choices: readonly number[]): number {
    const code = this.record.number(position, name, 1);
    if (choices.includes(code)) return code;
    throw this.record.error(
      `field ${position} (${name}) must be one of ${choices.toSorted().join(', ')}, but is ${code}`,
    );
  }
}

/** Where terms cancel, the double of the exact result is far nearer to it than the one that doubles give. */
const settled = (a: Numeral): Numeral => (typeof a === 'number' ? a : computed(a.value.re, () => a.value));

/** Of a right triangle. */
function otherLeg(hypotenuse: Numeral, leg: Numeral, fault: () => Error): Numeral {
  const squared = settled(minus(square(hypotenuse), square(leg)));
  if (doubleOf(squared) < 0) throw fault();
  return computed(Math.sqrt(doubleOf(squared)), () => ENCLOSURES.sqrt(valueOf(squared)));
}
