import { fitsBaseline, GAP_ROUNDING, pglibCases } from '../support/pglib.js';
import { certifyFirstOrder, FEASIBILITY } from '../support/polycert.js';
import {
  figure,
  memoryOf,
  percent,
  printStages,
  requireAll,
  scientific,
  table,
  target,
  timeOf,
} from '../support/report.js';
import { relativeError } from '../support/statistics.js';

export const about = 'certify --max-order 1 on the large PGLib networks, with all cores';

const TOLERANCE = 1e-4;
const MOST_SECONDS = 600;
const MOST_MEGABYTES = 4000;
const MOST_ITERATIONS = 50;
const TARGET_SECONDS = { '1354_pegase': 3, '6515_rte': 60 };

function shortcomings({ result, wall, megabytes }, row) {
  const checks = {
    point: result.maxViolation <= FEASIBILITY && relativeError(result.upperBound, row.cost) <= TOLERANCE,
    proof: result.verified,
    bound: fitsBaseline(result.lowerBound, row),
    gap: (result.gap ?? NaN) <= row.socGap + GAP_ROUNDING,
    time: wall < MOST_SECONDS,
    memory: megabytes < MOST_MEGABYTES,
  };
  return Object.keys(checks).filter((name) => !checks[name]);
}

export function run(settings) {
  const cases = pglibCases(settings, [1354, Infinity], { typical: true });
  const printRow = table('Case', 'Seconds', 'MB', 'Cost error', 'Gap %', 'SOC gap %', 'Falls short in');
  const runs = cases.map((row) => {
    const run = certifyFirstOrder(settings, row.path);
    const faults = shortcomings(run, row);
    const cells = [
      scientific(relativeError(run.result.upperBound, row.cost)),
      percent(run.result.gap),
      percent(row.socGap),
    ];
    printRow(row.name, timeOf(run), memoryOf(run), ...cells, faults.join(', ') || '-');
    return { ...run, name: row.name, faults };
  });
  printStages(runs);

  requireAll(
    runs.map(({ faults }) => faults.length === 0),
    'a feasible point and a verified bound in 10 minutes and 4 GB',
  );
  const iterations = Math.max(...runs.map(({ result }) => result.solver?.iterations ?? Infinity));
  target(iterations <= MOST_ITERATIONS, `at most ${MOST_ITERATIONS} iterations (${iterations})`);
  for (const { name, wall } of runs.filter((run) => run.name in TARGET_SECONDS)) {
    target(wall <= TARGET_SECONDS[name], `${name} in ${TARGET_SECONDS[name]} s (${figure(wall)})`);
  }
}
