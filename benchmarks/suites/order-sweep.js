import { pglibCases } from '../support/pglib.js';
import { polycert } from '../support/polycert.js';
import { figure, requireAll, table } from '../support/report.js';

export const about = 'bench --orders with a number, rules and auto, on 5_pjm';

/** The first-order bound, a bound in between, and the optimum. */
const BOUNDS = [
  ['1', 16635.8],
  ['flow*=2+voltage*=2', 17454.9],
  ['auto', 17551.9],
  ['2', 17551.9],
];
const TOLERANCE = 0.1;

export function run(settings) {
  const [{ path }] = pglibCases(settings, [5, 5], { typical: true });
  const { result } = polycert(settings, ['bench', path, '--orders', BOUNDS.map(([order]) => order).join()]);
  const printRow = table('Order', 'Proved bound', 'Expected', 'Seconds');
  const verdicts = BOUNDS.map(([order, expected]) => {
    const { lowerBound, verified, seconds } = result.rows.find((row) => `${row.order}` === order);
    printRow(order, lowerBound?.toFixed(2) ?? '-', expected, figure(seconds.total));
    return verified && Math.abs(lowerBound - expected) <= TOLERANCE;
  });
  requireAll(verdicts, `each bound is proved, and within ${TOLERANCE} of its expected value`);
}
