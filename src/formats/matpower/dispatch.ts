import type { Dispatch } from '../../power/dispatch.js';
import type { Placed, Printed } from '../../problem/given.js';
import { hasField, type CaseStruct } from './case-struct.js';
import { BUS_TYPES, type TableKind } from './columns.js';
import { tableRows, type Row } from './table.js';

const printed = (value: number): Printed | undefined => (Number.isFinite(value) ? { value } : undefined);

/** The state in a case's tables, with a row for each unit and bus, in service or not. */
export function dispatchOf(source: CaseStruct): Dispatch {
  const placeOf = (row: Row<TableKind>): Placed => ({ file: source.file, line: row.line });
  const buses = tableRows(source, 'bus');
  const isolated = new Set(
    buses.filter((row) => row.raw('BUS_TYPE') === BUS_TYPES.NONE).map((row) => row.raw('BUS_I')),
  );
  const dcLines = hasField(source.struct, 'dcline') ? tableRows(source, 'dcline') : [];
  const isFlat = (column: 'VM' | 'VA'): boolean => buses.every((row) => row.raw(column) === buses[0].raw(column));
  const isUnsolved = buses.length > 1 && isFlat('VM') && isFlat('VA');
  return {
    isUnsolved,
    angles: 'degrees',
    buses: buses.map((row) => {
      const [vm, va] = isUnsolved ? [] : [printed(row.raw('VM')), printed(row.raw('VA'))];
      return { ...placeOf(row), id: row.raw('BUS_I'), vm, va, pd: row.raw('PD') };
    }),
    units: tableRows(source, 'gen').map((row) => {
      const unit = { ...placeOf(row), id: row.number, bus: row.raw('GEN_BUS') };
      if (!(row.raw('GEN_STATUS') > 0) || isolated.has(unit.bus)) return unit;
      const [pg, qg, vg] = [printed(row.raw('PG')), printed(row.raw('QG')), printed(row.raw('VG'))];
      return isUnsolved ? { ...unit, pg, vg } : { ...unit, pg, qg };
    }),
    dcLines: dcLines.flatMap((row) => {
      const [pf, qf, qt] = [printed(row.raw('PF')), printed(row.raw('QF')), printed(row.raw('QT'))];
      return pf === undefined ? [] : { ...placeOf(row), id: row.number, pf, qf, qt };
    }),
  };
}
