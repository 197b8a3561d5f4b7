import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { measure, millisecondsOf } from '../support/process.js';
import { figure, table } from '../support/report.js';

export const about = 'the rate of the LDL factorisation, beside OpenBLAS and ml-matrix';

const ORDERS = [60, 120, 480, 960];

/** Prints the GFLOP/s of numpy's Cholesky factorisation, which copies the matrix in and out, and of its product. */
const NUMPY = `
import sys, time, numpy
assert 'openblas' in str(numpy.show_config('dicts')).lower()
order = int(sys.argv[1])
matrix = numpy.ones((order, order)) + order * numpy.eye(order)
other = matrix.copy()
for action, flops in (lambda: numpy.linalg.cholesky(matrix), order**3 / 3), (lambda: matrix @ other, 2 * order**3):
    action()
    start, calls = time.process_time(), 0
    while time.process_time() - start < 0.5:
        action()
        calls += 1
    print(flops * calls / (time.process_time() - start) / 1e9)`;

/** Undefined if Python lacks a numpy that is built on OpenBLAS. */
function openBlasRates(settings, order) {
  const python = process.env.POLYCERT_PYTHON ?? 'python3';
  const { status, stdout } = measure(settings, [python, '-c', NUMPY, `${order}`], { oneCore: true });
  return status === 0 ? stdout.trim().split('\n').map(Number) : [undefined, undefined];
}

/** A dense factorisation takes n^3 / 3 operations. The time includes copying the matrix in and assembling it. */
export async function run(settings) {
  // The factorisation is not public, so it comes from the source and not from the build.
  const { SparseLdl } = await import('../../src/linalg/ldl.ts');
  const { hasFusedMultiplyAdd } = await import('../../src/linalg/module.ts');
  (await import('../../src/node/tuning.ts')).tuneEngine();
  console.log(`One thread, ${hasFusedMultiplyAdd() ? 'with' : 'without'} fused multiply-add.`);
  const printRow = table('Order', 'polycert GFLOP/s', 'ml-matrix', 'OpenBLAS', 'OpenBLAS product');
  for (const { order } of settings.pick(ORDERS.map((order) => ({ name: `${order}`, order })))) {
    const matrix = Matrix.ones(order, order).add(Matrix.eye(order, order, order));
    const entries = Array.from({ length: order }, (_, i) => Array.from({ length: i + 1 }, (__, j) => [i, j])).flat();
    const [rows, columns] = [0, 1].map((side) => Int32Array.from(entries, (entry) => entry[side]));
    const values = Float64Array.from(entries, ([i, j]) => matrix.get(i, j));
    const ldl = new SparseLdl(order, rows, columns, new Int8Array(order).fill(1));
    const rateOf = async (action) => order ** 3 / 3 / (await millisecondsOf(action)).user / 1e6;
    const ours = await rateOf(() => ldl.factor(values, 'count'));
    const theirs = await rateOf(() => new CholeskyDecomposition(matrix));
    printRow(order, ...[ours, theirs, ...openBlasRates(settings, order)].map((rate) => figure(rate)));
  }
}
