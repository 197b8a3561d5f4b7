import { casesOf } from '../support/data.js';
import { closeGap } from '../support/polycert.js';
import { figure, percent, requirement, table } from '../support/report.js';
import { relativeError } from '../support/statistics.js';

export const about = 'certify to 0.01% on small networks with several local optima';

const GAP = 1e-4;

export function run(settings) {
  const small = casesOf('local-optima').filter((row) => Number(/\d+/.exec(row.case)) <= 39);
  const printRow = table('Case', 'Cost', 'Best known', 'Gap %', 'Seconds');
  const open = settings.pick(small).filter(({ name, path, best }) => {
    const { result, provedGap, wall } = closeGap(settings, path, 60);
    printRow(name, result.upperBound?.toFixed(4), best, percent(provedGap), figure(wall));
    return !(provedGap <= GAP && relativeError(result.upperBound, best) <= 1e-5);
  });
  requirement(open.length <= 1, `the best point is found and proved on all but one (${open.length} not)`);
}
