import { gzipSync } from 'node:zlib';
import { pglibCases } from '../support/pglib.js';
import { libraryUrl } from '../support/polycert.js';
import { measure } from '../support/process.js';
import { figure, requirement, table } from '../support/report.js';
import { medianBy } from '../support/statistics.js';

export const about = 'the time to check a bound, beside that to solve for it';

const CASES = ['118_ieee', '300_ieee', '1354_pegase'];
const RUNS = 5;

/** For a process of its own, so that nothing is compiled or cached beforehand. */
const PROGRAM = `
  const [url, path] = process.argv.slice(1);
  const [{ bound, matpowerProblem, readMatpower }, fs] = [await import(url), await import('node:fs')];
  const { seconds, certificate } = await bound(matpowerProblem(readMatpower(fs.readFileSync(path, 'utf8'), path)));
  console.log(JSON.stringify({ ...seconds, text: JSON.stringify(certificate) }));`;

const ratioOf = ({ check, solve }) => check / solve;

export function run(settings) {
  const cases = settings.pick(pglibCases(settings, [118, 1354]).filter(({ name }) => CASES.includes(name)));
  const printRow = table('Case', 'Solve, s', 'Check, s', 'Ratio', 'Certificate, kB', 'Compressed, kB');
  for (const { name, path } of cases) {
    const command = [process.execPath, '--input-type=module', '-e', PROGRAM, libraryUrl(settings), path];
    const runs = Array.from({ length: RUNS }, () => JSON.parse(measure(settings, command).stdout));
    const { solve, check, text } = medianBy(runs, ratioOf);
    printRow(name, ...[solve, check, check / solve, text.length / 1e3, gzipSync(text).length / 1e3].map(figure));
    if (name === CASES.at(-1)) requirement(check <= solve, `checking ${name} takes no longer than solving it`);
  }
}
