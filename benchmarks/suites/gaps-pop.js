import { dataPath, references } from '../support/data.js';
import { closeGap, costOf } from '../support/polycert.js';
import { figure, percent, requirement, table } from '../support/report.js';
import { relativeError } from '../support/statistics.js';

export const about = 'certify to 0.01% on problems from the literature';

const GAP = 1e-4;

export function run(settings) {
  const optima = new Map(references('pop').map(({ file, optimum }) => [file, { file, optimum }]));
  const printRow = table('Problem', 'Status', 'Verified', 'Gap %', 'Seconds');
  const open = settings.pick([...optima.values()]).filter(({ file, optimum }) => {
    if (typeof optimum !== 'number') return false;
    const { result, wall } = closeGap(settings, dataPath('pop', file), 30);
    printRow(file, result.status, result.verified, percent(result.gap), figure(wall));
    return !(result.status === 'optimal' && Math.abs(relativeError(costOf(result), optimum)) <= GAP);
  });
  requirement(open.length <= 2, `all but two end optimal, at the known optimum (${open.length} do not)`);
}
