import { dataPath } from '../support/data.js';
import { polycert } from '../support/polycert.js';
import { requireAll, table, timeOf } from '../support/report.js';

export const about = '--contingencies n-1: the outages that no dispatch survives';

const CASES = [
  { file: 'pglib/pglib_opf_case14_ieee.m', branch: 1 },
  { file: 'matpower/case30.m', branch: 10 },
  { file: 'matpower/case57.m', branch: 48 },
];
const COUNTED = ['binding', 'slack', 'islanding', 'unknown'];

export function run(settings) {
  const printRow = table('Case', 'Status', 'Infeasible branches', ...COUNTED, 'Seconds', 'Passed');
  const verdicts = settings.pick(CASES).map(({ file, branch }) => {
    const run = polycert(settings, ['certify', dataPath(file), '--contingencies', 'n-1'], { timeCap: 300 });
    const idsOf = (wanted) => (run.result.outages ?? []).filter(({ status }) => status === wanted).map(({ id }) => id);
    const passed = run.result.status === 'infeasible' && idsOf('infeasible').includes(branch);
    const counts = COUNTED.map((status) => idsOf(status).length);
    printRow(file, run.result.status, idsOf('infeasible').join(', ') || '-', ...counts, timeOf(run), passed);
    return passed;
  });
  requireAll(verdicts, 'the branch whose outage is known to be fatal is marked infeasible');
}
