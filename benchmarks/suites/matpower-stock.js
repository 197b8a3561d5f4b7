import { checkCost, reportChecks } from '../support/checks.js';
import { casesOf } from '../support/data.js';
import { certifyFirstOrder, polycert } from '../support/polycert.js';

export const about = "MATPOWER's own cases, against its costs";

const MOST_BUSES = 3400;

function* checks(settings) {
  const cases = casesOf('matpower').filter(({ buses }) => buses <= MOST_BUSES);
  for (const { name, path, converged, cost } of settings.pick(cases)) {
    const run =
      converged === 'yes' ? certifyFirstOrder(settings, path) : polycert(settings, ['certify', path], { timeCap: 600 });
    yield cost === undefined ? { label: name, run } : checkCost(name, run, cost);
  }
}

export const run = (settings) =>
  reportChecks("MATPOWER's cost or a lower one, with a verified bound", checks(settings));
