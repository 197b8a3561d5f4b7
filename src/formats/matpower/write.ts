import type { Grid } from '../../power/grid.js';
import { OperatingPoint } from '../../power/solution.js';
import type { BranchResult } from '../../power/branch-results.js';
import type { BusResult, GeneratorResult } from '../../power/results.js';
import type { NamedPoint } from '../../problem/view.js';
import { InputError } from '../../runtime/errors.js';
import type { MatpowerCase } from './case.js';
import { COLUMNS, type Column, type TableKind } from './columns.js';
import { printCase, withFields } from './print.js';
import { Matrix, type Struct } from '../matlab/values.js';
import { checkOptions, variantOf, type MatpowerOptions } from './variant.js';

/** The part of a result that a solved case is written from. */
export interface SolvedState {
  readonly point: NamedPoint | null;
  readonly buses: readonly BusResult[] | null;
  /** Without these two, the multipliers of their limits are written as 0. */
  readonly generators?: readonly GeneratorResult[] | null;
  readonly branches?: readonly BranchResult[] | null;
  readonly upperBound?: number | null;
  readonly seconds?: { readonly total: number };
}

/** For each table, the last column of data. MATPOWER's results follow it, and any columns beyond those are the user's. */
const LAST_INPUTS = { bus: 'VMIN', gen: 'APF', branch: 'ANGMAX', dcline: 'LOSS1' } as const;
type SolvedKind = keyof typeof LAST_INPUTS;

/**
 * The case as a version 2 file, with the solution in its tables: voltages, prices, outputs, flows and multipliers. Conversion code
 * is replaced by its results. The options are those of `matpowerProblem`, and `name` is the file's, without `.m`.
 */
export function writeMatpower(
  data: MatpowerCase,
  result: SolvedState,
  { name = 'solved', ...options }: MatpowerOptions & { readonly name?: string } = {},
): string {
  checkOptions(options);
  const { point, buses, generators, branches, upperBound, seconds } = result;
  if (point === null || buses === null) throw new InputError('there is no operating point to write');
  const { grid } = variantOf(data, options);
  const state = new OperatingPoint(point, data.baseMVA);
  const solved = new SolvedTables(data.source.struct);
  writeBuses(solved, data, buses);
  writeGenerators(solved, grid, state, generators ?? []);
  writeBranches(solved, grid, state, branches ?? []);
  writeDcLines(solved, grid, state);
  // MATPOWER's printpf asks for these three.
  const [f, success, et] = [upperBound ?? NaN, 1, seconds?.total ?? 0].map((value) => Matrix.scalar(value));
  return printCase(withFields(data.source, { ...solved.tables, f, success, et }), name, 'solved');
}

function writeBuses(solved: SolvedTables, data: MatpowerCase, results: readonly BusResult[]): void {
  const set = solved.open('bus');
  const resultOf = new Map(results.map((result) => [result.id, result]));
  for (const { id, row, isReference } of data.buses) {
    const result = resultOf.get(id);
    if (result === undefined) throw new InputError(`the result has no bus ${id}`);
    // A reference's angle is data of the problem, so it stays as it is written.
    set(row, { VM: result.vm, VA: isReference ? undefined : result.va, LAM_P: result.priceP, LAM_Q: result.priceQ });
    set(row, { MU_VMAX: result.muVmax, MU_VMIN: result.muVmin });
  }
}

function writeGenerators(
  solved: SolvedTables,
  { generators }: Grid,
  state: OperatingPoint,
  results: readonly GeneratorResult[],
): void {
  const set = solved.open('gen', ['PG', 'QG']);
  const resultOf = new Map(results.map((result) => [result.row, result]));
  for (const { id, bus, reactiveRatio } of generators) {
    const pg = state.power('Pg', id);
    // MATPOWER refuses a dispatchable load whose stored output is off its power factor.
    const qg = reactiveRatio === undefined ? state.power('Qg', id) : reactiveRatio * pg;
    set(id, { PG: pg, QG: qg, VG: state.voltage(bus).abs() });
    const { muPmax, muPmin, muQmax, muQmin } = resultOf.get(id) ?? {};
    set(id, { MU_PMAX: muPmax, MU_PMIN: muPmin, MU_QMAX: muQmax, MU_QMIN: muQmin });
  }
}

function writeBranches(
  solved: SolvedTables,
  { branches }: Grid,
  state: OperatingPoint,
  results: readonly BranchResult[],
): void {
  const set = solved.open('branch');
  const resultOf = new Map(results.map((result) => [result.row, result]));
  for (const branch of branches) {
    const { from, to } = state.flows(branch, branch.from, branch.to);
    const { muSf, muSt, muAngmin, muAngmax } = resultOf.get(branch.id) ?? {};
    set(branch.id, { PF: from.re, QF: from.im, PT: to.re, QT: to.im });
    set(branch.id, { MU_SF: muSf, MU_ST: muSt, MU_ANGMIN: muAngmin, MU_ANGMAX: muAngmax });
  }
}

function writeDcLines(solved: SolvedTables, { dcLines }: Required<Grid>, state: OperatingPoint): void {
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

type Entries<Kind extends TableKind> = Partial<Record<Column<Kind>, number>>;
/** Sets entries of a row, which counts from 1. */
type RowSetter<Kind extends TableKind> = (row: number, entries: Entries<Kind>) => void;

/** Copies of the case's tables, which take the solution. */
class SolvedTables {
  readonly tables: Record<string, Matrix> = {};

  constructor(private readonly input: Struct) {}

  /** Widens the table to MATPOWER's columns, with zeros in the `cleared` ones and in those of results. */
  open<Kind extends SolvedKind>(kind: Kind, cleared: readonly Column<Kind>[] = []): RowSetter<Kind> {
    const names: readonly string[] = COLUMNS[kind];
    const input = this.input.fields.get(kind) as Matrix;
    const table = (this.tables[kind] = input.resized(Math.max(input.columns, names.length)));
    const set: RowSetter<Kind> = (row, entries) => {
      for (const [column, value] of Object.entries<number | undefined>(entries)) {
        if (value !== undefined) table.set(names.indexOf(column) * table.rows + row - 1, value);
      }
    };
    const results = names.slice(names.indexOf(LAST_INPUTS[kind]) + 1);
    const zeros = Object.fromEntries([...cleared, ...results].map((column) => [column, 0])) as Entries<Kind>;
    for (let row = 1; row <= table.rows; row++) set(row, zeros);
    return set;
  }
}
