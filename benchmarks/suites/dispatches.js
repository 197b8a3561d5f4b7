import { dataPath, references } from '../support/data.js';
import { certifyFirstOrder, polycert } from '../support/polycert.js';
import { interleave } from '../support/process.js';
import { figure, requireAll, table, target, timeOf } from '../support/report.js';
import { geometricMean } from '../support/statistics.js';

export const about = "check on other tools' dispatches: verdicts, culprits, and the time beside certify --max-order 1";

export function run(settings) {
  const rows = references('dispatches').map((row) => ({ ...row, name: row.solution }));
  const printRow = table('Solution', 'Verdict', 'Worst violation', 'Seconds', 'Order 1', 'Ratio', 'Passed');
  const ratios = [];
  const verdicts = settings.pick(rows).map(({ case: file, solution, verdict, culprit }) => {
    const paths = solution.split(' ').map((name) => dataPath('dispatches', name));
    const [judged, first] = interleave(
      settings,
      () => polycert(settings, ['check', dataPath(file), ...paths]),
      () => certifyFirstOrder(settings, dataPath(file)),
    );
    const { stored, status } = judged.result;
    const worst = stored?.violations[0];
    const isBlamed = culprit === undefined ? worst === undefined : culprit.split(' ').includes(worst?.constraint);
    const passed = stored?.verdict === verdict && isBlamed && (judged.status === 0) === (verdict === 'optimal');
    const ratio = judged.wall / first.wall;
    if (verdict !== 'infeasible') ratios.push(ratio);
    const violation = worst ? `${worst.constraint} by ${figure(worst.amount)} ${worst.unit}` : '-';
    printRow(solution, stored?.verdict ?? status, violation, timeOf(judged), timeOf(first), figure(ratio), passed);
    return passed;
  });
  requireAll(verdicts, 'each dispatch has its verdict and its exit status, and a culprit is its worst violation');
  if (ratios.length === 0) return;
  const mean = geometricMean(ratios);
  target(mean <= 1, `an optimal or suboptimal verdict in the time of order 1 (${figure(mean)} times, geometric mean)`);
}
