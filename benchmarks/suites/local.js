import { casesOf } from '../support/data.js';
import { rowsIfAvailable } from '../support/errors.js';
import { pglibCases } from '../support/pglib.js';
import { FEASIBILITY, polycert } from '../support/polycert.js';
import { requireAll, scientific, table, timeOf } from '../support/report.js';
import { relativeError } from '../support/statistics.js';

export const about = "the local solver from one start, against the costs of PGLib's baseline";

const MOST_EXCESS = 1e-4;
const FEWEST_STOCK_BUSES = 9000;

export function run(settings) {
  const cases = [
    ...rowsIfAvailable(() => pglibCases(settings, [0, Infinity])),
    ...rowsIfAvailable(() => casesOf('matpower').filter(({ buses }) => buses >= FEWEST_STOCK_BUSES && !settings.buses)),
  ];
  const picked = settings.pick(cases);
  const printRow = table('Case', 'Cost', 'Above reference', 'Violation', 'Seconds');
  const verdicts = picked.map(({ name, path, cost }) => {
    const run = polycert(settings, ['solve', path, '--starts', '1'], { timeCap: 600 });
    const { upperBound, maxViolation } = run.result;
    const error = relativeError(upperBound, cost);
    printRow(name, upperBound?.toPrecision(8), scientific(error), scientific(maxViolation), timeOf(run));
    return (maxViolation ?? NaN) <= FEASIBILITY && (cost === undefined || error <= MOST_EXCESS);
  });
  requireAll(verdicts, `the point is feasible, and at most ${MOST_EXCESS} above the reference cost`);
}
