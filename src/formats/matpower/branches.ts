import { doubleOf, minus, over, plus, type Numeral } from '../../algebra/case-numeral.js';
import type { GridBranch, GridDcLine } from '../../power/grid.js';
import { ParseError } from '../../runtime/errors.js';
import type { BusTable } from './buses.js';
import { hasField, type CaseStruct } from './case-struct.js';
import { readCost } from './costs.js';
import { tableRows, type Row } from './table.js';

/** MATPOWER takes a rating from here on, like one of 0, as no limit. */
const UNLIMITED_RATING = 1e10;
const FULL_TURN = 360;

export function readBranches(source: CaseStruct, buses: BusTable): GridBranch[] {
  return tableRows(source, 'branch')
    .filter((row) => buses.serves(row, 'F_BUS', 'T_BUS') && row.finite('BR_STATUS') !== 0)
    .map(readBranch);
}

function readBranch(row: Row<'branch'>): GridBranch {
  const [from, to, r, x] = [row.raw('F_BUS'), row.raw('T_BUS'), row.finite('BR_R'), row.finite('BR_X')];
  const name = `${row.name} (${from}-${to})`;
  if (r === 0 && x === 0 && row.finite('BR_B') !== 0) {
    throw row.error(`${name} has r = 0 and x = 0, like a switch, but charging, like a line whose impedance is missing`);
  }
  const rating = row.limit('RATE_A');
  const [angleMin, angleMax] = readAngleLimits(row, name);
  return {
    id: row.number,
    from,
    to,
    r,
    x,
    b: row.finite('BR_B'),
    ratio: row.finite('TAP') || 1,
    shift: row.finite('SHIFT'),
    rating: rating === 0 || rating >= UNLIMITED_RATING ? Infinity : Math.abs(rating),
    angleMin,
    angleMax,
  };
}

function readAngleLimits(row: Row<'branch'>, name: string): [number, number] {
  const [min, max] = row.range(['ANGMIN', 'ANGMAX'], 'ANG', name);
  if ((min === 0 && max === 0) || (min <= -FULL_TURN && max >= FULL_TURN)) return [-Infinity, Infinity];
  return [min < -FULL_TURN ? -Infinity : min, max > FULL_TURN ? Infinity : max];
}

export function readDcLines(
  source: CaseStruct,
  buses: BusTable,
  readsCosts: boolean,
  warnings: string[],
): GridDcLine[] {
  if (!hasField(source.struct, 'dcline')) return [];
  const rows = tableRows(source, 'dcline');
  const costs =
    readsCosts && hasField(source.struct, 'dclinecost') ? tableRows(source, 'gencost', 'dclinecost') : undefined;
  if (costs !== undefined && costs.length !== rows.length) {
    const reason = `dclinecost has ${costs.length} rows, but dcline has ${rows.length}`;
    throw new ParseError(source.file, source.struct.lines.get('dclinecost')!, reason);
  }
  return rows
    .filter((row) => buses.serves(row, 'F_BUS', 'T_BUS') && row.finite('BR_STATUS') > 0)
    .map((row) => ({ ...readDcLine(row), cost: costs && readCost(costs[row.number - 1], warnings) }));
}

function readDcLine(row: Row<'dcline'>): GridDcLine {
  const [loss0, loss1] = [row.finite('LOSS0'), row.finite('LOSS1')];
  if (loss1 >= 1) throw row.error(`${row.name} has ${loss1} as LOSS1, which must be below 1`);
  row.range(['PMIN', 'PMAX'], 'P');
  const [pMin, pMax] = dcLineLimits(row).map(doubleOf);
  const [qMinFrom, qMaxFrom] = row.range(['QMINF', 'QMAXF'], 'Q');
  const [qMinTo, qMaxTo] = row.range(['QMINT', 'QMAXT'], 'Q');
  const ends = { id: row.number, from: row.raw('F_BUS'), to: row.raw('T_BUS') };
  const stored = { pf: row.raw('PF'), qf: row.raw('QF'), qt: row.raw('QT') };
  return { ...ends, pMin, pMax, loss0, loss1, qMinFrom, qMaxFrom, qMinTo, qMaxTo, ...stored };
}

/** The limits on PF. A negative limit in the table is on the power delivered, PT = PF - LOSS0 - LOSS1 PF. */
export function dcLineLimits(row: Row<'dcline'>): Numeral[] {
  return [row.limitNumeral('PMIN'), row.limitNumeral('PMAX')].map((p) =>
    doubleOf(p) < 0 ? over(plus(p, row.numeral('LOSS0')), minus(1, row.numeral('LOSS1'))) : p,
  );
}
