import { reportChecks } from '../support/checks.js';
import { csdp, distance } from '../support/peers.js';
import { pglibCases } from '../support/pglib.js';
import { exportRelaxation, polycert } from '../support/polycert.js';

export const about = '--solver scs, against CSDP';

const TOLERANCE = 1e-3;

function* checks(settings) {
  for (const { name, path } of pglibCases(settings, [0, 30], { typical: true })) {
    for (const cone of ['psd', 'soc']) {
      const peer = csdp(settings, exportRelaxation(settings, path, '--cone', cone));
      const run = polycert(settings, ['bound', path, '--solver', 'scs', '--cone', cone]);
      const error = Math.max(
        distance(peer, run.result.lowerBound ?? NaN),
        distance(peer, run.result.relaxationValue ?? NaN),
      );
      yield { label: `${name} ${cone}`, run, error, passed: error <= TOLERANCE };
    }
  }
}

export const run = (settings) =>
  reportChecks('--solver scs is within 1e-3 of CSDP, in its value and in its proved bound', checks(settings));
