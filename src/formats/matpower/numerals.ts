import { absolute, type Numerals } from '../../algebra/case-numeral.js';
import type { GridBranch, GridBus, GridDcLine, GridGenerator, GridNumerals } from '../../power/grid.js';
import type { Matrix } from '../matlab/values.js';
import { dcLineLimits } from './branches.js';
import { hasField, type CaseStruct } from './case-struct.js';
import { costNumerals } from './costs.js';
import { reactiveRatioOf } from './generators.js';
import { tableRows, type Row } from './table.js';

/** What the file wrote for each entry of a case's tables. The case's own numbers may have been edited since. */
export function caseNumerals(source: CaseStruct, hasDcLines: boolean, hasCosts: boolean): GridNumerals {
  const units = tableRows(source, 'gen');
  const costs = hasCosts && hasField(source.struct, 'gencost') ? tableRows(source, 'gencost') : [];
  const links = hasDcLines ? tableRows(source, 'dcline') : [];
  const linkCosts =
    hasDcLines && hasCosts && hasField(source.struct, 'dclinecost') ? tableRows(source, 'gencost', 'dclinecost') : [];
  return {
    baseMVA: (source.struct.fields.get('baseMVA') as Matrix).numeral(0),
    buses: new Map(tableRows(source, 'bus').map((row) => [row.raw('BUS_I'), busNumerals(row)])),
    generators: byRow(units, (row) => ({
      ...unitNumerals(row),
      cost: costNumerals(costs[row.number - 1]),
      reactiveCost: costNumerals(costs[units.length + row.number - 1]),
    })),
    branches: byRow(tableRows(source, 'branch'), branchNumerals),
    dcLines: byRow(links, (row) => ({ ...dcLineNumerals(row), cost: costNumerals(linkCosts[row.number - 1]) })),
  };
}

function byRow<Entry extends { number: number }, Found>(
  rows: Entry[],
  read: (row: Entry) => Found,
): Map<number, Found> {
  return new Map(rows.map((row) => [row.number, read(row)]));
}

const busNumerals = (row: Row<'bus'>): Numerals<GridBus> => ({
  pd: row.numeral('PD'),
  qd: row.numeral('QD'),
  gs: row.numeral('GS'),
  bs: row.numeral('BS'),
  vMin: row.numeral('VMIN'),
  vMax: row.numeral('VMAX'),
  va: row.numeral('VA'),
});

const unitNumerals = (row: Row<'gen'>): Numerals<GridGenerator> => ({
  pMin: row.numeral('PMIN'),
  pMax: row.numeral('PMAX'),
  qMin: row.numeral('QMIN'),
  qMax: row.numeral('QMAX'),
  capability: [
    { p: row.numeral('PC1'), qMin: row.numeral('QC1MIN'), qMax: row.numeral('QC1MAX') },
    { p: row.numeral('PC2'), qMin: row.numeral('QC2MIN'), qMax: row.numeral('QC2MAX') },
  ],
  reactiveRatio: row.raw('PMAX') === 0 ? reactiveRatioOf(row) : undefined,
  participation: row.numeral('APF'),
});

function branchNumerals(row: Row<'branch'>): Numerals<GridBranch> {
  const rating = absolute(row.numeral('RATE_A'));
  return {
    r: row.numeral('BR_R'),
    x: row.numeral('BR_X'),
    b: row.numeral('BR_B'),
    ratio: row.numeral('TAP'),
    shift: row.numeral('SHIFT'),
    rating,
    currentRating: rating,
    angleMin: row.numeral('ANGMIN'),
    angleMax: row.numeral('ANGMAX'),
  };
}

function dcLineNumerals(row: Row<'dcline'>): Numerals<GridDcLine> {
  const [pMin, pMax] = dcLineLimits(row);
  return {
    pMin,
    pMax,
    loss0: row.numeral('LOSS0'),
    loss1: row.numeral('LOSS1'),
    qMinFrom: row.numeral('QMINF'),
    qMaxFrom: row.numeral('QMAXF'),
    qMinTo: row.numeral('QMINT'),
    qMaxTo: row.numeral('QMAXT'),
  };
}
