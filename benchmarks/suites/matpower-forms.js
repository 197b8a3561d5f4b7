import { checkCost, reportChecks } from '../support/checks.js';
import { casesOf } from '../support/data.js';
import { BAD_INPUT, certifyFirstOrder } from '../support/polycert.js';

export const about = 'one network, written in many ways';

const TOLERANCE = 1e-5;

function* checks(settings) {
  for (const { name, file, path, expected } of settings.pick(casesOf('forms'))) {
    const [label, run] = [name ?? file, certifyFirstOrder(settings, path)];
    const { status, verified } = run.result;
    if (expected === 'error') yield { label, run, passed: run.status === BAD_INPUT };
    else if (expected === 'infeasible') yield { label, run, passed: status === expected && verified };
    else {
      const check = checkCost(label, run, expected);
      yield { ...check, passed: check.passed && check.error >= -TOLERANCE };
    }
  }
}

export const run = (settings) =>
  reportChecks('each file gives its cost, a proof of infeasibility or an error', checks(settings));
