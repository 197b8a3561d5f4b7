import { doubleOf, over, type Numeral } from '../../algebra/case-numeral.js';
import type { GeneratorData } from '../../power/elements/generator.js';
import { ParseError } from '../../runtime/errors.js';
import type { BusTable } from './buses.js';
import type { CaseStruct } from './case-struct.js';
import type { CaseGenerator } from './case.js';
import { readCost } from './costs.js';
import { tableRows, type Row } from './table.js';

/** One row for each unit, or two. */
export function costRows(source: CaseStruct): Row<'gencost'>[] {
  const [units, costs] = [tableRows(source, 'gen').length, tableRows(source, 'gencost')];
  if (costs.length === units || costs.length === 2 * units) return costs;
  const reason = `gencost has ${costs.length} rows, but ${units} units need ${units} or ${2 * units}`;
  throw new ParseError(source.file, source.struct.lines.get('gencost')!, reason);
}

export function readGenerators(
  source: CaseStruct,
  buses: BusTable,
  readsCosts: boolean,
  warnings: string[],
): CaseGenerator[] {
  const rows = tableRows(source, 'gen');
  const costs = readsCosts ? costRows(source) : [];
  return rows
    .filter((row) => buses.serves(row, 'GEN_BUS') && row.finite('GEN_STATUS') > 0)
    .map((row) => {
      const [pMin, pMax] = row.range(['PMIN', 'PMAX'], 'P');
      const [qMin, qMax] = row.range(['QMIN', 'QMAX'], 'Q');
      const limits = { pMin, pMax, qMin, qMax };
      const reactiveCost = costs.at(rows.length + row.number - 1);
      return {
        id: row.number,
        bus: row.raw('GEN_BUS'),
        ...limits,
        cost: readsCosts ? readCost(costs[row.number - 1], warnings) : undefined,
        reactiveCost: reactiveCost && readCost(reactiveCost, warnings),
        capability: readCapability(row, limits),
        reactiveRatio: readReactiveRatio(row, limits),
        pg: row.raw('PG'),
        qg: row.raw('QG'),
        apf: row.raw('APF'),
      };
    });
}

type Box = Pick<GeneratorData, 'pMin' | 'pMax' | 'qMin' | 'qMax'>;

const isDispatchableLoad = ({ pMin, pMax }: Box): boolean => pMin < 0 && pMax === 0;

/** It looks like a dispatchable load, but its limits give no power factor. */
export const lacksPowerFactor = (box: Box): boolean => isDispatchableLoad(box) && box.qMin !== 0 && box.qMax !== 0;

function readReactiveRatio(row: Row<'gen'>, box: Box): number | undefined {
  const qLimit = box.qMin === 0 ? box.qMax : box.qMin;
  if (!isDispatchableLoad(box) || lacksPowerFactor(box) || qLimit === 0) return undefined;
  if (!Number.isFinite(qLimit)) throw row.error(`${row.name} is a dispatchable load, whose Q limit must be finite`);
  return doubleOf(reactiveRatioOf(row));
}

/** Of a dispatchable load. */
export const reactiveRatioOf = (row: Row<'gen'>): Numeral =>
  over(row.numeral(row.raw('QMIN') === 0 ? 'QMAX' : 'QMIN'), row.limitNumeral('PMIN'));

function readCapability(row: Row<'gen'>, { qMin, qMax }: Box): GeneratorData['capability'] {
  const [p1, p2] = [row.finite('PC1'), row.finite('PC2')];
  if (p1 === 0 && p2 === 0) return undefined;
  if (p1 >= p2) throw row.error(`${row.name} has a capability curve whose PC1, ${p1}, is not below its PC2, ${p2}`);
  const first = { p: p1, qMin: row.finite('QC1MIN'), qMax: row.finite('QC1MAX') };
  const second = { p: p2, qMin: row.finite('QC2MIN'), qMax: row.finite('QC2MAX') };
  if ([qMax, first.qMin, first.qMax, second.qMin, second.qMax].every((limit) => limit === qMin)) return undefined;
  if (first.qMax <= first.qMin && second.qMax <= second.qMin) {
    throw row.error(`${row.name} has a capability curve whose QCMAX is not above its QCMIN at either point`);
  }
  return [first, second];
}
