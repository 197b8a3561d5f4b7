import { dataPath } from '../support/data.js';
import { certifyFirstOrder, FEASIBILITY } from '../support/polycert.js';
import { figure, memoryOf, percent, requireAll, table, timeOf } from '../support/report.js';

export const about = "how time and memory grow over MATPOWER's PEGASE cases";

const BUSES = [1354, 9241, 13659];

export function run(settings) {
  const cases = settings.pick(
    BUSES.map((buses) => ({ buses, name: `${buses}pegase`, path: dataPath('matpower', `case${buses}pegase.m`) })),
  );
  const printRow = table('Case', 'Seconds', 'MB', 'Gap %', 'Exponent');
  let first;
  const verdicts = cases.map(({ name, buses, path }) => {
    const run = certifyFirstOrder(settings, path);
    first ??= { buses, wall: run.wall };
    // The p for which time grows as buses^p.
    const exponent = Math.log(run.wall / first.wall) / Math.log(buses / first.buses);
    printRow(name, timeOf(run), memoryOf(run), percent(run.result.gap), figure(exponent));
    return run.result.verified && (run.result.maxViolation ?? NaN) <= FEASIBILITY;
  });
  requireAll(verdicts, 'a feasible point and a verified bound');
}
