import type { Grid } from '../../power/grid.js';
import { OperatingPoint } from '../../power/solution.js';
import type { BusResult } from '../../power/results.js';
import type { NamedPoint } from '../../problem/view.js';
import { InputError } from '../../runtime/errors.js';
import { toIdentifier } from '../writing.js';
import type { MatpowerCase } from './case.js';
import { COLUMNS, type Column, type TableKind } from './columns.js';
import { printStruct } from '../matlab/printer.js';
import { Matrix, Struct } from '../matlab/values.js';
import { checkOptions, variantOf, type MatpowerOptions } from './variant.js';

/** The part of a result that a solved case is written from. */
export interface SolvedState {
  readonly point: NamedPoint | null;
  readonly buses: readonly BusResult[] | null;
}

/** For each table, the last column that is copied from the input and the last that is written. */
const LAYOUTS = {
  bus: { copied: 'VMIN', written: 'LAM_Q' },
  gen: { copied: 'APF', written: 'APF' },
  branch: { copied: 'ANGMAX', written: 'QT' },
  dcline: { copied: 'LOSS1', written: 'LOSS1' },
} as const;
type SolvedKind = keyof typeof LAYOUTS;

/** What a file may hold of an earlier solution, which would be wrong beside this one. */
const STALE_FIELDS = [
  'f',
  'success',
  'et',
  'iterations',
  'x',
  'mu',
  'var',
  'nle',
  'nli',
  'lin',
  'qdc',
  'nlc',
  'raw',
  'order',
];

/**
 * The case as a version 2 file, with the solution in its tables: voltages, prices, outputs and flows. Conversion code
 * is replaced by its results. The options are those of `matpowerProblem`, and `name` is the file's, without `.m`.
 */
export function writeMatpower(
  data: MatpowerCase,
  { point, buses }: SolvedState,
  { name = 'solved', ...options }: MatpowerOptions & { readonly name?: string } = {},
): string {
  checkOptions(options);
  if (point === null || buses === null) throw new InputError('there is no operating point to write');
  const { grid } = variantOf(data, options);
  const state = new OperatingPoint(point, data.baseMVA);
  const solved = new SolvedTables(data.source.struct);
  writeBuses(solved, data, buses);
  writeGenerators(solved, grid, state);
  writeLinks(solved, grid, state);
  const header = [`function mpc = ${toIdentifier(name)}`, '% A MATPOWER case with a solution by polycert.', ''];
  return `${[...header, ...printStruct('mpc', solved.struct, solved.headings)].join('\n')}\n`;
}

function writeBuses(solved: SolvedTables, data: MatpowerCase, results: readonly BusResult[]): void {
  const set = solved.open('bus');
  const resultOf = new Map(results.map((result) => [result.id, result]));
  for (const { id, row, isReference, va: fixedAngle } of data.buses) {
    const result = resultOf.get(id);
    if (result === undefined) throw new InputError(`the result has no bus ${id}`);
    // A reference's angle is data of the problem, so the file keeps it to the last bit.
    set(row, { VM: result.vm, VA: isReference ? fixedAngle : result.va, LAM_P: result.priceP, LAM_Q: result.priceQ });
  }
}

function writeGenerators(solved: SolvedTables, { generators }: Grid, state: OperatingPoint): void {
  const set = solved.open('gen', ['PG', 'QG']);
  for (const { id, bus, reactiveRatio } of generators) {
    const pg = state.power('Pg', id);
    // MATPOWER refuses a dispatchable load whose stored output is off its power factor.
    const qg = reactiveRatio === undefined ? state.power('Qg', id) : reactiveRatio * pg;
    set(id, { PG: pg, QG: qg, VG: state.voltage(bus).abs() });
  }
}

function writeLinks(solved: SolvedTables, { branches, dcLines }: Required<Grid>, state: OperatingPoint): void {
  const setBranch = solved.open('branch');
  for (const branch of branches) {
    const { from, to } = state.flows(branch, branch.from, branch.to);
    setBranch(branch.id, { PF: from.re, QF: from.im, PT: to.re, QT: to.im });
  }
  if (dcLines.length === 0) return;
  const setDcLine = solved.open('dcline', ['PF', 'PT', 'QF', 'QT']);
  for (const { id, from, to, loss0, loss1 } of dcLines) {
    const [PF, QF, QT] = ['Pdc', 'Qdc_from', 'Qdc_to'].map((variable) => state.power(variable, id));
    setDcLine(id, {
      PF,
      PT: PF - loss0 - loss1 * PF,
      QF,
      QT,
      VF: state.voltage(from).abs(),
      VT: state.voltage(to).abs(),
    });
  }
}

/** Sets entries of a row, which counts from 1. */
type RowSetter<Kind extends TableKind> = (row: number, entries: Partial<Record<Column<Kind>, number>>) => void;

/** A copy of the case's struct, whose tables take the solution. */
class SolvedTables {
  readonly struct = new Struct();
  readonly headings = new Map([['gencost', COLUMNS.gencost.join('\t')]]);

  constructor(input: Struct) {
    this.struct.fields.set('version', '2');
    for (const [field, value] of input.fields) {
      if (field !== 'version' && !STALE_FIELDS.includes(field)) this.struct.fields.set(field, value);
    }
  }

  /** Widens the table to its layout, with zeros in the `cleared` columns and in those of results. */
  open<Kind extends SolvedKind>(kind: Kind, cleared: readonly Column<Kind>[] = []): RowSetter<Kind> {
    const names: readonly string[] = COLUMNS[kind];
    const input = this.struct.fields.get(kind) as Matrix;
    const [copied, width] = [LAYOUTS[kind].copied, LAYOUTS[kind].written].map((last) => names.indexOf(last) + 1);
    const { rows } = input;
    const data = new Float64Array(rows * width);
    data.set(input.data.subarray(0, rows * copied));
    for (const column of cleared) data.fill(0, rows * names.indexOf(column), rows * (names.indexOf(column) + 1));
    this.struct.fields.set(kind, new Matrix(rows, width, data));
    this.headings.set(kind, names.slice(0, width).join('\t'));
    return (row, entries) => {
      for (const [column, value] of Object.entries<number>(entries as Record<string, number>)) {
        data[names.indexOf(column) * rows + row - 1] = value;
      }
    };
  }
}
