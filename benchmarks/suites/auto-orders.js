import { reportChecks } from '../support/checks.js';
import { casesOf } from '../support/data.js';
import { polycert } from '../support/polycert.js';
import { relativeError } from '../support/statistics.js';

export const about = 'bound --order auto on the small networks with several local optima';

const MOST_BUSES = 39;
const GAP = 1e-3;
const SECONDS = 30;

function* checks(settings) {
  for (const { name, path, best } of settings.pick(casesOf('local-optima'))) {
    if (Number(/\d+/.exec(name)) > MOST_BUSES) continue;
    const run = polycert(settings, ['bound', path, '--order', 'auto'], { timeCap: SECONDS });
    const error = -relativeError(run.result.lowerBound ?? NaN, best);
    yield { label: name, run, error, passed: run.result.verified === true && Math.abs(error) <= GAP };
  }
}

export const run = (settings) =>
  reportChecks('a proved bound within 0.1% of the best known cost, in 30 s', checks(settings));
