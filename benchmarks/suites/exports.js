import { reportChecks } from '../support/checks.js';
import { csdp, distance } from '../support/peers.js';
import { pglibCases } from '../support/pglib.js';
import { exportRelaxation, polycert } from '../support/polycert.js';

export const about = 'CSDP on the exported relaxations, against the proved bound';

const TOLERANCE = 1e-5;

function* checks(settings) {
  for (const { name, path } of pglibCases(settings, [0, 73], { typical: true })) {
    const run = polycert(settings, ['bound', path]);
    const error = distance(csdp(settings, exportRelaxation(settings, path)), run.result.lowerBound ?? NaN);
    yield { label: name, run, error, passed: run.result.verified === true && error <= TOLERANCE };
  }
}

export const run = (settings) =>
  reportChecks('CSDP solves the exported relaxation to the proved bound, to 1e-5', checks(settings));
