import { checkOptimum, checkValue, reportChecks } from '../support/checks.js';
import { dataPath, references } from '../support/data.js';
import { polycert } from '../support/polycert.js';

export const about = 'bounds and optima of .dat files, against reference values';

const SMALL_DAT = /^(WB2|LMBM3|WB5|case6ww|made_.*)\.dat$/;

function* checks(settings) {
  for (const row of settings.pick(references('dat'))) {
    const bound = (...words) => polycert(settings, ['bound', dataPath('dat', row.file), ...words]);
    if (row.order1 !== undefined) yield checkValue(`${row.file} order 1`, bound('--order', '1'), row.order1);
    if (SMALL_DAT.test(row.file)) {
      yield checkValue(`${row.file} order 2`, bound('--order', '2', '--dense', '--hierarchy', 'real'), row.order2);
    }
    yield checkOptimum(settings, 'dat', row);
  }
}

export const run = (settings) =>
  reportChecks('the .dat files have their reference bounds and optima', checks(settings));
