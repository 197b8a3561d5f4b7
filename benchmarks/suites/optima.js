import { checkCost, reportChecks } from '../support/checks.js';
import { casesOf } from '../support/data.js';
import { certifyFirstOrder } from '../support/polycert.js';
import { relativeError } from '../support/statistics.js';

export const about = 'networks with several local optima, at order 1';

const TOLERANCE = 1e-5;

function* checks(settings) {
  for (const { name, path, best, sdp } of settings.pick(casesOf('local-optima'))) {
    const check = checkCost(name, certifyFirstOrder(settings, path), best);
    yield { ...check, passed: check.passed && Math.abs(relativeError(check.run.result.lowerBound, sdp)) <= TOLERANCE };
  }
}

export const run = (settings) => reportChecks('the best known cost, and the reference bound', checks(settings));
