import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { measure, millisecondsOf } from '../support/process.js';
import { figure, table } from '../support/report.js';

export const about = 'the rate of the LDL factorisation, beside OpenBLAS and ml-matrix';

const ORDERS = [60, 120, 480, 960];

/** Prints the CPU milliseconds of numpy's Cholesky factorisation of the same matrix, which includes a copy too. */
const NUMPY = `
import sys, time, numpy
assert 'openblas' in str(numpy.show_config('dicts')).lower()
order = int(sys.argv[1])
matrix = numpy.ones((order, order)) + order * numpy.eye(order)
numpy.linalg.cholesky(matrix)
start, calls = time.process_time(), 0
while time.process_time() - start < 0.5:
    numpy.linalg.cholesky(matrix)
    calls += 1
print(1000 * (time.process_time() - start) / calls)`;

/** NaN if Python lacks a numpy that is built on OpenBLAS. */
function openBlasMilliseconds(settings, order) {
  const python = process.env.POLYCERT_PYTHON ?? 'python3';
  return parseFloat(measure(settings, [python, '-c', NUMPY, `${order}`], { oneCore: true }).stdout);
}

/** A dense factorisation takes n^3 / 3 operations. The time includes copying the matrix in and assembling it. */
export async function run(settings) {
  // The factorisation is not public, so it comes from the source and not from the build.
  const { SparseLdl } = await import('../../src/linalg/ldl.ts');
  const { hasFusedMultiplyAdd } = await import('../../src/linalg/module.ts');
  (await import('../../src/node/tuning.ts')).tuneEngine();
  console.log(`One thread, ${hasFusedMultiplyAdd() ? 'with' : 'without'} fused multiply-add.\n`);
  const printRow = table('Order', 'polycert GFLOP/s', 'OpenBLAS GFLOP/s', 'ml-matrix GFLOP/s');
  for (const { order } of settings.pick(ORDERS.map((order) => ({ name: `${order}`, order })))) {
    const matrix = Matrix.ones(order, order).add(Matrix.eye(order, order, order));
    const entries = Array.from({ length: order }, (_, i) => Array.from({ length: i + 1 }, (__, j) => [i, j])).flat();
    const [rows, columns] = [0, 1].map((side) => Int32Array.from(entries, (entry) => entry[side]));
    const values = Float64Array.from(entries, ([i, j]) => matrix.get(i, j));
    const ldl = new SparseLdl(order, rows, columns, new Int8Array(order).fill(1));
    const ours = await millisecondsOf(() => ldl.factor(values, 'count'));
    const theirs = await millisecondsOf(() => new CholeskyDecomposition(matrix));
    const times = [ours.user, openBlasMilliseconds(settings, order), theirs.user];
    printRow(order, ...times.map((milliseconds) => figure(order ** 3 / 3 / milliseconds / 1e6)));
  }
}
