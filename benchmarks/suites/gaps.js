import { csvRows } from '../support/data.js';
import { rowsIfAvailable } from '../support/errors.js';
import { COST_ROUNDING, pglibCases } from '../support/pglib.js';
import { closeGap } from '../support/polycert.js';
import { figure, percent, requireAll, requirement, table, target } from '../support/report.js';
import { relativeError } from '../support/statistics.js';

export const about = 'how far certify closes the gaps of PGLib in 60 s, with all cores';

const SECONDS = 60;
const OVERRUN = 1.1;
/** The counts are held on all the cases of up to 500 buses; the typical ones above that have a limit each. */
const SMALL = { buses: 500, cases: 57 };
const LARGER_GAP = 5e-3;
const COUNTS = [
  { gap: 1e-2, required: 49, aimedAt: 55 },
  { gap: 1e-3, required: 41, aimedAt: 49 },
  { gap: 1e-4, required: 35, aimedAt: 43 },
];

/** The gap that the last round of this kind left, measured from the final point. */
function gapAfter(action, { rounds, upperBound }) {
  return -relativeError(rounds?.findLast((round) => round.action === action)?.lowerBound, upperBound);
}

/** Oustry's results, for the cases that are the same in his version of PGLib: those with the same cost. */
function publishedFor({ stem, cost }, published) {
  const row = published.find(
    (other) => other.case === stem && Math.abs(relativeError(other.upper_bound, cost)) <= 1e-4,
  );
  return row ? [percent(row.final_gap_percent / 100), figure(row.seconds)] : ['', ''];
}

function printCounts(runs) {
  const within = (key, gap) => runs.filter((run) => run[key] <= gap).length;
  const printRow = table(`Of ${runs.length} cases, within`, ...COUNTS.map(({ gap }) => `${100 * gap}%`));
  printRow('The first relaxation', ...COUNTS.map(({ gap }) => within('firstGap', gap)));
  printRow(`certify, in ${SECONDS} s`, ...COUNTS.map(({ gap }) => within('provedGap', gap)));
  if (runs.length !== SMALL.cases) return;
  for (const { gap, required, aimedAt } of COUNTS) {
    requirement(within('provedGap', gap) >= required, `${required} cases within ${100 * gap}%`);
    target(within('provedGap', gap) >= aimedAt, `${aimedAt} cases within ${100 * gap}%`);
  }
}

export function run(settings) {
  const cases = pglibCases(settings, [0, 1354]).filter(
    ({ buses, variant }) => settings.buses || buses <= SMALL.buses || !variant,
  );
  const published = rowsIfAvailable(() => csvRows('published-opf-gaps.csv'));
  const printRow = table('Case', 'Order 1', 'With cuts', 'Final', 'Seconds', 'Published', 'Its seconds');
  const runs = settings.pick(cases).map((row) => {
    const run = closeGap(settings, row.path, SECONDS);
    const early = ['relax', 'cuts'].map((action) => gapAfter(action, run.result));
    printRow(row.name, ...[...early, run.provedGap].map(percent), figure(run.wall), ...publishedFor(row, published));
    return { ...row, ...run, firstGap: early[0] };
  });
  printCounts(runs.filter(({ buses }) => buses <= SMALL.buses));

  requireAll(
    runs.map(({ wall }) => wall <= OVERRUN * SECONDS),
    'the run keeps its time limit to 10%',
  );
  requireAll(
    runs.map(({ result, cost }) => relativeError(result.lowerBound, cost) <= COST_ROUNDING),
    "the bound is not above the baseline's cost",
  );
  const larger = runs.filter(({ buses, variant }) => buses > SMALL.buses && buses <= 1354 && !variant);
  if (larger.length > 0)
    requireAll(
      larger.map(({ provedGap }) => provedGap <= LARGER_GAP),
      'the typical cases of 588 to 1,354 buses end within 0.5%',
    );
}
