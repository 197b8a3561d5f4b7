/** The records of buses and of what stands at them. A field that is left out has PSS/E's default. */
import { doubleOf, minus, plus, times, type Numeral } from '../../algebra/case-numeral.js';
import type { Layout } from './layout.js';
import type { FileRecord } from './record.js';
import { addTo, type CaseTables } from './tables.js';

const DEFAULT_VOLTAGE = { most: 1.1, least: 0.9 };
const DEFAULT_OUTPUT_LIMIT = 9999;
/** From this control mode on, a wind machine's reactive limits follow from its power factor. */
const FIRST_POWER_FACTOR_MODE = 2;

export function addBus(tables: CaseTables, record: FileRecord, { bus: at }: Layout): void {
  const hasLimits = at.limits !== undefined && (record.has(at.limits) || record.has(at.limits + 1));
  let [VMAX, VMIN]: Numeral[] = [DEFAULT_VOLTAGE.most, DEFAULT_VOLTAGE.least];
  if (hasLimits) [VMAX, VMIN] = [record.numeral(at.limits, 'NVHI', VMAX), record.numeral(at.limits + 1, 'NVLO', VMIN)];
  else tables.remark('notes', record, `the bus has no voltage limits, so it gets PSS/E's, ${VMIN} to ${VMAX}`);
  tables.addBus(record, {
    BUS_I: record.positiveInteger(1, 'bus number'),
    name: record.has(2) ? record.text(2) : '',
    BASE_KV: record.numeral(3, 'BASKV', 0),
    BUS_TYPE: record.number(4, 'IDE', 1),
    GS: at.shunt && record.numeral(at.shunt, 'GL', 0),
    BS: at.shunt && record.numeral(at.shunt + 1, 'BL', 0),
    BUS_AREA: record.number(at.area, 'AREA', 1),
    ZONE: record.number(at.zone, 'ZONE', 1),
    VM: record.numeral(at.vm, 'VM', 1),
    VA: record.numeral(at.vm + 1, 'VA', 0),
    VMAX,
    VMIN,
  });
}

export function addLoad(tables: CaseTables, record: FileRecord, { version }: Layout): void {
  const bus = tables.busAt(record, 1);
  if (!record.isInService(3, 1)) return;
  const [pl, ql, ip, iq, yp, yq] = ['PL', 'QL', 'IP', 'IQ', 'YP', 'YQ'].map((name, k) =>
    record.numeral(6 + k, name, 0),
  );
  addTo(bus, { PD: pl, QD: ql });
  if ([ip, iq, yp, yq].some((part) => doubleOf(part) !== 0)) {
    // YQ has the sign of a susceptance: it is negative for an inductive load.
    const vm = bus.VM!;
    addTo(bus, { PD: times(vm, plus(ip, times(vm, yp))), QD: times(vm, minus(iq, times(vm, yq))) });
    tables.remark('warnings', record, 'a load of constant current or admittance is fixed at its stored voltage');
  }
  if (version >= 34 && record.number(17, 'DGENF', 0) === 1) {
    addTo(bus, { PD: minus(0, record.numeral(15, 'DGENP', 0)), QD: minus(0, record.numeral(16, 'DGENQ', 0)) });
  }
}

export function addFixedShunt(tables: CaseTables, record: FileRecord): void {
  const bus = tables.busAt(record, 1);
  if (record.isInService(3, 1)) addTo(bus, { GS: record.numeral(4, 'GL', 0), BS: record.numeral(5, 'BL', 0) });
}

/** The MVAr of a switched shunt at 1 per unit. It stays at its stored setting. */
export function switchedSusceptance(record: FileRecord, { switchedShunt: at }: Layout): Numeral {
  return at.status === undefined || record.isInService(at.status, 1) ? record.numeral(at.initial, 'BINIT', 0) : 0;
}

export function addGenerator(tables: CaseTables, record: FileRecord, { generator: at }: Layout): void {
  const isInService = record.isInService(at.status, 1);
  if (isInService && record.hint(at.wind) >= FIRST_POWER_FACTOR_MODE) {
    tables.remark('warnings', record, "a wind machine's power factor is left out: QT and QB are its limits");
  }
  tables.add('gen', record, {
    GEN_BUS: tables.busAt(record, 1).BUS_I,
    PG: record.numeral(3, 'PG', 0),
    QG: record.numeral(4, 'QG', 0),
    QMAX: record.numeral(5, 'QT', DEFAULT_OUTPUT_LIMIT),
    QMIN: record.numeral(6, 'QB', -DEFAULT_OUTPUT_LIMIT),
    VG: record.numeral(7, 'VS', 1),
    MBASE: record.numeral(at.base, 'MBASE', tables.baseMVA),
    GEN_STATUS: Number(isInService),
    PMAX: record.numeral(at.limits, 'PT', DEFAULT_OUTPUT_LIMIT),
    PMIN: record.numeral(at.limits + 1, 'PB', -DEFAULT_OUTPUT_LIMIT),
  });
}
