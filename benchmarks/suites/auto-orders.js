import { reportChecks } from '../support/checks.js';
import { casesOf } from '../support/data.js';
import { polycert } from '../support/polycert.js';
import { requirement } from '../support/report.js';
import { relativeError } from '../support/statistics.js';

export const about = 'bound --order auto on the small networks with several local optima';

const MOST_BUSES = 39;
const GAP = 1e-3;
const SECONDS = 30;
const COST_ROUNDING = 1e-5;
const MAY_STAY_OPEN = 2;

function* checks(settings, excesses) {
  for (const { name, path, best } of settings.pick(casesOf('local-optima'))) {
    if (Number(/\d+/.exec(name)) > MOST_BUSES) continue;
    const run = polycert(settings, ['bound', path, '--order', 'auto'], { timeCap: SECONDS });
    const error = -relativeError(run.result.lowerBound ?? NaN, best);
    excesses.push(-error);
    yield { label: name, run, error, passed: run.result.verified === true && Math.abs(error) <= GAP };
  }
}

export function run(settings) {
  const excesses = [];
  const claim = `all but ${MAY_STAY_OPEN} get a proved bound within 0.1% of the best known cost, in ${SECONDS} s`;
  reportChecks(claim, checks(settings, excesses), MAY_STAY_OPEN);
  requirement(!excesses.some((excess) => excess > COST_ROUNDING), 'no bound is above the best known cost');
}
