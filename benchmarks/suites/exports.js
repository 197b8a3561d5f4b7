import { reportChecks } from '../support/checks.js';
import { csdp, distance } from '../support/peers.js';
import { pglibCases } from '../support/pglib.js';
import { exportRelaxation, polycert } from '../support/polycert.js';
import { relativeError } from '../support/statistics.js';

export const about = 'CSDP on the exported relaxations, against the proved bound';

const TOLERANCE = 1e-5;
const PROOF_TOLERANCE = 1e-4;

function* checks(settings) {
  for (const { name, path } of pglibCases(settings, [0, 73], { typical: true })) {
    const run = polycert(settings, ['bound', path]);
    const file = exportRelaxation(settings, path);
    const error = distance(csdp(settings, file, `${file}.sol`), run.result.lowerBound ?? NaN);
    yield { label: name, run, error, passed: run.result.verified === true && error <= TOLERANCE };

    const proof = polycert(settings, ['bound', path, '--from-solution', `${file}.sol`]);
    const loss = Math.abs(relativeError(proof.result.lowerBound ?? NaN, run.result.lowerBound));
    yield {
      label: `${name}, from CSDP's solution`,
      run: proof,
      error: loss,
      passed: proof.result.verified === true && loss <= PROOF_TOLERANCE,
    };
  }
}

export const run = (settings) =>
  reportChecks(
    'CSDP solves the exported relaxation to the proved bound, to 1e-5, and its solution proves that to 1e-4',
    checks(settings),
  );
