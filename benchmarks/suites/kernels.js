import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { millisecondsOf } from '../support/process.js';
import { figure, table } from '../support/report.js';

export const about = 'the rate of the LDL factorisation, beside ml-matrix';

const ORDERS = [60, 120, 480, 960];

/** A dense factorisation takes n^3 / 3 operations. The time includes copying the matrix in and assembling it. */
export async function run({ pick }) {
  // The factorisation is not public, so it comes from the source and not from the build.
  const { SparseLdl } = await import('../../src/linalg/ldl.ts');
  const printRow = table('Order', 'polycert GFLOP/s', 'ml-matrix GFLOP/s', 'Ratio');
  for (const { order } of pick(ORDERS.map((order) => ({ name: `${order}`, order })))) {
    const matrix = Matrix.ones(order, order).add(Matrix.eye(order, order, order));
    const entries = Array.from({ length: order }, (_, i) => Array.from({ length: i + 1 }, (__, j) => [i, j])).flat();
    const [rows, columns] = [0, 1].map((side) => Int32Array.from(entries, (entry) => entry[side]));
    const values = Float64Array.from(entries, ([i, j]) => matrix.get(i, j));
    const ldl = new SparseLdl(order, rows, columns, new Int8Array(order).fill(1));
    const rateOf = async (action) => order ** 3 / 3 / (await millisecondsOf(action)).user / 1e6;
    const ours = await rateOf(() => ldl.factor(values, 'count'));
    const theirs = await rateOf(() => new CholeskyDecomposition(matrix));
    printRow(order, figure(ours), figure(theirs), figure(ours / theirs));
  }
}
