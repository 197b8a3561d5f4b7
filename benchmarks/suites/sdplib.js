import { readdirSync } from 'node:fs';
import { basename } from 'node:path';
import { dataPath } from '../support/data.js';
import { csdp, sdpa } from '../support/peers.js';
import { polycert } from '../support/polycert.js';
import { interleave } from '../support/process.js';
import { figure, memoryOf, requireAll, requirement, scientific, table, target, timeOf } from '../support/report.js';
import { geometricMean, relativeError } from '../support/statistics.js';

export const about = 'SDPLIB, beside CSDP and SDPA on one core';

/** By CSDP's exit status: it solved the problem, or did so with reduced accuracy. */
const TOLERANCES = { 0: 1e-4, 3: 1e-2 };
/** Likewise. What CSDP calls the primal is the dual of the file's problem. */
const VERDICTS = { 1: 'unbounded', 2: 'infeasible' };
/** Below this many seconds of CSDP's, the start of Node is most of polycert's time. */
const SLOW_FOR_CSDP = 0.2;

export function run(settings) {
  const files = readdirSync(dataPath('sdplib')).filter((file) => file.endsWith('.dat-s'));
  const cases = settings.pick(
    files.map((file) => ({ name: basename(file, '.dat-s'), path: dataPath('sdplib', file) })),
  );
  const printRow = table(
    'File',
    'polycert s',
    'MB',
    'Iterations',
    'Error',
    'CSDP s',
    'MB',
    'SDPA s',
    'MB',
    'polycert / CSDP',
  );
  const [verdicts, ratios] = [[], []];
  for (const { name, path } of cases) {
    const [ours, ...peers] = interleave(
      settings,
      () => polycert(settings, ['bound', path], { oneCore: true }),
      () => csdp(settings, path),
      () => sdpa(settings, path),
    );
    const [{ status, values, wall }] = peers;
    const error = Math.abs(relativeError(ours.result.relaxationValue, values[0]));
    const cells = [ours.result.solver?.iterations ?? '-', status in VERDICTS ? ours.result.status : scientific(error)];
    printRow(
      name,
      timeOf(ours),
      memoryOf(ours),
      ...cells,
      ...peers.flatMap((peer) => [timeOf(peer), memoryOf(peer)]),
      figure(ours.wall / wall),
    );
    if (status in VERDICTS) verdicts.push(ours.result.status === VERDICTS[status]);
    else if (wall > SLOW_FOR_CSDP) ratios.push(ours.wall / wall);
    if (status in TOLERANCES) verdicts.push(error <= TOLERANCES[status]);
  }

  requireAll(verdicts, "CSDP's verdict, or its value to 1e-4 (1e-2 where its accuracy is reduced)");
  const mean = geometricMean(ratios);
  if (ratios.length === 0) return;
  requirement(
    mean <= 3,
    `at most 3 times CSDP's time on the ${ratios.length} files that take it over 0.2 s (${figure(mean)})`,
  );
  target(mean <= 1, 'level with CSDP');
}
