/** The records of lines, switching devices and two-terminal DC lines. */
import { absolute, doubleOf, over, times } from '../../algebra/case-numeral.js';
import { RADIANS_PER_DEGREE } from '../../power/phasor.js';
import type { Layout } from './layout.js';
import type { FileRecord } from './record.js';
import { isIsolated, ratingsAt, type CaseTables } from './tables.js';

const DC_MODES = { blocked: 0, power: 1, current: 2 };
/** A DC line as MATPOWER's psse2mpc has it: the shares of its schedule between which it runs, and its widest overlap. */
const DC_RANGE = { least: 0.85, most: 1.15 };
const COSINE_OF_OVERLAP = 0.5;
const DC_RECORD_LINES = 3;

export function addLine(tables: CaseTables, record: FileRecord, { branch: at }: Layout): void {
  const ends = [tables.busAt(record, 1), tables.busAt(record, 2)];
  const isInService = record.isInService(at.status, 1);
  tables.addBranch(record, ends[0], ends[1], {
    BR_R: record.numeral(4, 'R', 0),
    BR_X: record.numeral(5, 'X'),
    BR_B: record.numeral(6, 'B', 0),
    ...ratingsAt(record, at.rating),
    BR_STATUS: Number(isInService),
  });
  if (!isInService || ends.some(isIsolated)) return;
  const [gi, bi, gj, bj] = ['GI', 'BI', 'GJ', 'BJ'].map((name, k) =>
    times(record.numeral(at.shunts + k, name, 0), tables.baseMVA),
  );
  tables.addEndShunt(record, ends[0], gi, bi);
  tables.addEndShunt(record, ends[1], gj, bj);
}

/** Its status is 0 if it is open, 1 if closed, and 2 if stuck closed. */
export function addSwitchingDevice(tables: CaseTables, record: FileRecord): void {
  tables.addBranch(record, tables.busAt(record, 1), tables.busAt(record, 2), {
    BR_X: record.numeral(4, 'X', 0.0001),
    ...ratingsAt(record, 5),
    BR_STATUS: Number(record.number(17, 'STAT', 1) !== 0),
  });
}

/** Each has a line for itself, one for its rectifier and one for its inverter. */
export function addDcLines(tables: CaseTables, records: readonly FileRecord[]): void {
  if (records.length % DC_RECORD_LINES !== 0) {
    throw records.at(-1)!.error(`a two-terminal DC line needs ${DC_RECORD_LINES} lines`);
  }
  for (let k = 0; k < records.length; k += DC_RECORD_LINES) addDcLine(tables, records.slice(k, k + DC_RECORD_LINES));
}

function addDcLine(tables: CaseTables, [record, rectifier, inverter]: readonly FileRecord[]): void {
  const mode = record.number(2, 'MDC', DC_MODES.blocked);
  if (!Object.values(DC_MODES).includes(mode)) throw record.error(`field 2 (MDC) must be 0, 1 or 2, but is ${mode}`);
  const demand = absolute(record.numeral(4, 'SETVL'));
  const power = mode === DC_MODES.current ? over(times(demand, record.numeral(5, 'VSCHD')), 1000) : demand;
  const [from, to] = [tables.busAt(rectifier, 1), tables.busAt(inverter, 1)];
  const [[QMINF, QMAXF], [QMINT, QMAXT]] = [rectifier, inverter].map((end) => reactiveRange(end, doubleOf(power)));
  const ends = { F_BUS: from.BUS_I, T_BUS: to.BUS_I, VF: from.VM, VT: to.VM, QMINF, QMAXF, QMINT, QMAXT };
  const flow = { PF: power, PT: power, PMIN: times(DC_RANGE.least, power), PMAX: times(DC_RANGE.most, power) };
  tables.add('dcline', record, { ...ends, ...flow, BR_STATUS: Number(mode !== DC_MODES.blocked) });
  if (mode === DC_MODES.blocked) return;
  const model = 'no losses, 85% to 115% of its schedule, and reactive power injected at both ends';
  tables.remark('warnings', record, `a two-terminal DC line is simplified as by MATPOWER's psse2mpc: ${model}`);
}

/** From the least firing angle with no overlap, to the greatest with the widest. */
function reactiveRange(converter: FileRecord, power: number): number[] {
  const [most, least] = ['ANMX', 'ANMN'].map((name, k) => converter.number(3 + k, name) * RADIANS_PER_DEGREE);
  const angles = [least, Math.acos((Math.cos(most) + COSINE_OF_OVERLAP) / 2)];
  return angles.map((angle) => Math.abs(power * Math.tan(angle))).sort((a, b) => a - b);
}
