import { checkOptimum, reportChecks } from '../support/checks.js';
import { references } from '../support/data.js';

export const about = 'optima of POEMA files, against reference values';

function* checks(settings) {
  for (const row of settings.pick(references('poema'))) yield checkOptimum(settings, 'poema', row);
}

export const run = (settings) => reportChecks('the POEMA files have their reference optima', checks(settings));
