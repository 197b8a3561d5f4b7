import { type ConeImage, mapCones, type MappedProgram, type RowTerms, symmetricImage } from '../conic/cone-map.js';
import { eliminateEqualities } from '../conic/eliminate.js';
import { type Cone, type ConicProgram, rowCount } from '../conic/program.js';
import { toRealProgram } from '../conic/real-map.js';
import { extendRows, linearProgram, negatedDual, transposeRows, withLinearObjective } from '../conic/reformulate.js';

/** Where a packed row stands in the file: "block row column", and what undoes the packing's factor of sqrt 2. */
interface Place {
  readonly label: string;
  readonly divisor: number;
}

/**
 * The program in the sparse format of SDPA, which has no equalities, squares, constant or complex numbers: each is
 * rewritten, so the file's variables are not the program's. The file's optimal value is `sense` times the program's.
 * Pass -1 for the relaxation of a maximisation: the format can only minimise, so the file then holds the dual.
 */
export function writeSdpa(program: ConicProgram, sense: 1 | -1 = 1): string {
  return formatSdpa(sdpaForm(program, sense).written);
}

/** `written` is the file's program. Its first rows are those of `scaled`, whose solution `recover` takes. */
export function sdpaForm(
  program: ConicProgram,
  sense: 1 | -1,
): { scaled: ConicProgram; written: ConicProgram; recover: MappedProgram['recover'] } {
  const real = toRealProgram(program);
  const linear = withLinearObjective(real.program);
  const semidefinite = mapCones(linear, (cone) => (cone.kind === 'second-order' ? asMatrix(cone) : undefined));
  const { program: scaled, recover } = withSmallConstants(semidefinite.program);
  return {
    scaled,
    written: withoutConstant(eliminateEqualities(sense > 0 ? scaled : negatedDual(scaled))),
    recover: (solution) => real.recover(semidefinite.recover(recover(solution))),
  };
}

/** |(u, v)| <= t if and only if [[t + u, v'], [v, (t - u) I]] is semidefinite. */
function asMatrix({ size }: Cone): ConeImage {
  if (size === 1) return { cone: { kind: 'nonnegative', size }, rows: [[[0, 1]]] };
  const diagonal = (i: number): RowTerms => [
    [0, 1],
    [1, i === 0 ? 1 : -1],
  ];
  return symmetricImage(Math.max(2, size - 1), (i, j) => {
    if (i === j) return diagonal(i);
    return j === 0 && size > 2 ? [[i + 1, Math.SQRT2]] : [];
  });
}

/** SDP solvers measure accuracy against the largest constant, so one huge limit would cost them digits everywhere. */
function withSmallConstants(program: ConicProgram): MappedProgram {
  return mapCones(program, (cone, firstRow) => {
    const constants = program.rows.constant.subarray(firstRow, firstRow + rowCount(cone));
    const largest = constants.reduce((most, value) => Math.max(most, Math.abs(value)), 1);
    const divisor = (row: number): number =>
      cone.kind === 'nonnegative' ? Math.max(1, Math.abs(constants[row])) : largest;
    return { cone, rows: Array.from(constants, (_, row) => [[row, 1 / divisor(row)]]) };
  });
}

/**
 * The constant becomes the cost of a variable that is held at 1 or -1. Solvers refuse a variable with no matrix, so
 * one that has a cost and no row gets a row that does not stop it from improving the objective.
 */
function withoutConstant(program: ConicProgram): ConicProgram {
  const { linear, constant, cones } = program;
  const rows = extendRows(program.rows);
  const used = new Set(program.rows.column);
  linear.forEach((cost, variable) => {
    if (cost === 0 || used.has(variable)) return;
    rows.add(variable, -Math.sign(cost));
    rows.endRow();
  });
  rows.add(linear.length, 1);
  rows.endRow(-Math.sign(constant));
  // An upper bound that never binds: on small programs CSDP stalls several times as often without it.
  rows.add(linear.length, -1);
  rows.endRow(2);
  const added: Cone = { kind: 'nonnegative', size: rows.length - program.rows.constant.length };
  return linearProgram([...linear, Math.abs(constant) || 1], 0, program.equalities, rows.build(), [...cones, added]);
}

function formatSdpa({ linear, rows, cones }: ConicProgram): string {
  const { sizes, places } = layOut(cones);
  const entries: string[] = [];
  const write = (matrix: number, row: number, value: number): void => {
    if (value !== 0) entries.push(`${matrix} ${places[row].label} ${value / places[row].divisor}`);
  };
  rows.constant.forEach((value, row) => write(0, row, -value));

  const columns = transposeRows(rows, linear.length);
  const costs: number[] = [];
  linear.forEach((cost, variable) => {
    const [first, end] = [columns.start[variable], columns.start[variable + 1]];
    if (first < end) costs.push(cost);
    for (let k = first; k < end; k++) write(costs.length, columns.column[k], columns.value[k]);
  });
  return `${[costs.length, sizes.length, sizes.join(' '), costs.join(' '), ...entries].join('\n')}\n`;
}

/** All nonnegative rows share one diagonal block, the last. */
export function layOut(cones: readonly Cone[]): { sizes: number[]; places: Place[] } {
  const diagonalBlock = cones.filter(({ kind }) => kind === 'symmetric').length + 1;
  const sizes: number[] = [];
  const places: Place[] = [];
  let diagonal = 0;
  for (const { kind, size } of cones) {
    if (kind === 'symmetric') sizes.push(size);
    for (let j = 1; j <= size; j++) {
      if (kind !== 'symmetric') places.push({ label: `${diagonalBlock} ${++diagonal} ${diagonal}`, divisor: 1 });
      else
        for (let i = j; i <= size; i++)
          places.push({ label: `${sizes.length} ${j} ${i}`, divisor: i > j ? Math.SQRT2 : 1 });
    }
  }
  return { sizes: [...sizes, -diagonal], places };
}
