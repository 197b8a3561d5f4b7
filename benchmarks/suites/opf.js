import { clarabel, csdp, distance, needPythonPackages, sdpa } from '../support/peers.js';
import { fitsBaseline, pglibCases } from '../support/pglib.js';
import { exportCbf, exportRelaxation, polycert } from '../support/polycert.js';
import { interleave } from '../support/process.js';
import {
  figure,
  memoryOf,
  printStages,
  requireAll,
  requirement,
  scientific,
  table,
  target,
  timeOf,
} from '../support/report.js';
import { geometricMean, relativeError } from '../support/statistics.js';

export const about = 'the first-order bound on PGLib, beside SDPA and Clarabel on one core';

const TOLERANCE = 1e-5;

export function run(settings) {
  const cases = pglibCases(settings, [300, 1354], { typical: true });
  needPythonPackages('clarabel', 'scipy');
  const columns = ['SDPA', 'Clarabel', ...(settings.withCsdp ? ['CSDP'] : [])].flatMap((name) => [
    `${name} s`,
    'MB',
    'Converged',
    'Distance',
  ]);
  const printRow = table('Case', 'polycert s', 'MB', ...columns, 'Speed-up');
  const runs = cases.map((row) => {
    const file = exportRelaxation(settings, row.path);
    const cbf = exportCbf(settings, row.path);
    const [ours, ...peers] = interleave(
      settings,
      () => polycert(settings, ['bound', row.path], { oneCore: true }),
      () => sdpa(settings, file),
      () => clarabel(settings, cbf),
      ...(settings.withCsdp ? [() => csdp(settings, file)] : []),
    );
    const bound = ours.result.verified ? ours.result.lowerBound : NaN;
    const [speedUp, userSpeedUp] = ['wall', 'user'].map(
      (key) => Math.min(...peers.map((peer) => peer[key])) / ours[key],
    );
    const cells = peers.flatMap((peer) => [
      timeOf(peer),
      memoryOf(peer),
      peer.capped ?? peer.optimum !== undefined,
      scientific(distance(peer, bound)),
    ]);
    printRow(row.name, timeOf(ours), memoryOf(ours), ...cells, figure(speedUp));
    const agrees = peers.every(
      ({ optimum }) => optimum === undefined || Math.abs(relativeError(bound, optimum)) <= TOLERANCE,
    );
    return { ...ours, name: row.name, speedUp, userSpeedUp, isRight: agrees && fitsBaseline(bound, row) };
  });
  printStages(runs);

  const [mean, userMean] = ['speedUp', 'userSpeedUp'].map((key) => geometricMean(runs.map((run) => run[key])));
  requireAll(
    runs.map(({ isRight }) => isRight),
    'the bound is verified, fits the baseline, and is within 1e-5 of each peer that converges',
  );
  requireAll(
    runs.map(({ speedUp }) => speedUp > 1),
    'faster than the fastest peer',
  );
  requirement(mean >= 5, `5 times faster in geometric mean (${figure(mean)}; by user time ${figure(userMean)})`);
  target(mean >= 10, '10 times faster in geometric mean');
}
