import { reportChecks } from '../support/checks.js';
import { COST_ROUNDING, pglibCases } from '../support/pglib.js';
import { polycert } from '../support/polycert.js';
import { relativeError } from '../support/statistics.js';

export const about = "--cone soc, against the gaps of PGLib's baseline";

const TOLERANCE = 1e-4;

function* checks(settings) {
  for (const { name, path, cost, socGap } of pglibCases(settings, [0, 1354], { typical: true })) {
    const run = polycert(settings, ['bound', path, '--cone', 'soc']);
    const error = relativeError(run.result.lowerBound, cost) + socGap;
    yield {
      label: name,
      run,
      error,
      passed: run.result.verified === true && Math.abs(error) <= TOLERANCE + COST_ROUNDING,
    };
  }
}

export const run = (settings) =>
  reportChecks("--cone soc proves the baseline's gap to 0.01 points, besides its rounding", checks(settings));
