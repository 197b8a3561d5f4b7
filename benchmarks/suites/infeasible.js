import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { dataPath, references } from '../support/data.js';
import { polycert } from '../support/polycert.js';
import { scratch } from '../support/process.js';
import { figure, requireAll, table, timeOf } from '../support/report.js';

export const about = 'networks with one planted fault: the proof, the conflict and the relief';

const MOST_SECONDS = 30;
/** Too little capacity takes the limit of every unit to prove. */
const MOST_NAMES = { local: 10, ofUnits: 60 };

export function run(settings) {
  const rows = references('infeasible').map((row) => ({ ...row, name: `${basename(row.case, '.m')} ${row.culprit}` }));
  const printRow = table('Case', 'Status', 'Names', 'Culprit', 'Largest relief', 'Seconds', 'Verifies', 'Passed');
  const verdicts = settings.pick(rows).map(({ case: file, edit, culprit }, at) => {
    const [path, proof] = ['edited.m', `conflict${at}.json`].map((name) => join(scratch, name));
    writeFileSync(path, `${readFileSync(dataPath(file), 'utf8')}\n${edit}\n`);
    const run = polycert(settings, ['certify', path, '--certificate', proof]);
    const { status, verified, conflict, relief } = run.result;
    const verifies = polycert(settings, ['verify', path, proof]).result.status === 'infeasible';
    const blamed = conflict?.find((name) => culprit.split(' ').includes(name));
    const mostNames = /^limit_[PQ]g/.test(culprit) ? MOST_NAMES.ofUnits : MOST_NAMES.local;
    const isProved = status === 'infeasible' && verified && verifies && run.wall <= MOST_SECONDS;
    const passed = isProved && blamed !== undefined && conflict.length <= mostNames && relief?.length > 0;
    const [largest] = relief ?? [];
    const loosening = largest ? `${largest.constraint} by ${figure(largest.amount)} ${largest.unit}` : '-';
    const name = basename(file, '.m');
    printRow(name, status, conflict?.length ?? '-', blamed ?? '-', loosening, timeOf(run), verifies, passed);
    return passed;
  });
  const names = `${MOST_NAMES.local} names (${MOST_NAMES.ofUnits} for units' limits)`;
  requireAll(verdicts, `each is proved within ${MOST_SECONDS} s, with a relief and a culprit among at most ${names}`);
}
