import { createHash } from 'node:crypto';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { globSync } from 'tinyglobby';
import { firstDifference } from '../support/difference.js';
import { UsageError } from '../support/errors.js';
import { pglibCases } from '../support/pglib.js';
import { boundOf, costOf, excess, polycert } from '../support/polycert.js';
import { interleave, scratch } from '../support/process.js';
import { figure, memoryOf, percent, requireAll, table, timeOf } from '../support/report.js';
import { userPath } from '../support/settings.js';
import { geometricMean } from '../support/statistics.js';

export const about = 'this build beside another: values, certificates, gaps, time and memory';

const RATIOS = { wall: 'Wall ratio', user: 'CPU ratio', megabytes: 'Memory ratio' };
/** A point is feasible only to a tolerance, so a bound may pass its cost by a little. */
const MOST_CROSSING = 1e-5;

function selectedCases(settings) {
  if (settings.files === undefined) return pglibCases(settings, [0, 300]);
  const paths = settings.files.flatMap((pattern) => {
    const found = globSync(pattern, { cwd: userPath('.'), absolute: true, onlyFiles: false, expandDirectories: false });
    if (found.length === 0) throw new UsageError(`--files ${pattern} matches nothing`);
    return found.sort();
  });
  return settings.pick(paths.map((path) => ({ name: basename(path), path })));
}

function runBuild(settings, cli, path) {
  const [command, ...flags] = settings.command;
  const file = join(scratch, 'certificate.json');
  rmSync(file, { force: true });
  if (settings.certificates && ['bound', 'certify'].includes(command)) flags.push('--certificate', file);
  const run = polycert({ ...settings, cli }, [command, path, ...flags], { timeCap: 600 });
  return {
    ...run,
    digest: existsSync(file) ? createHash('sha256').update(readFileSync(file)).digest('hex') : undefined,
  };
}

const hasAnswer = ({ capped, stdout }) => !capped && stdout.trim() !== '';

const contradicts = ({ result }, { result: other }) =>
  result.verified &&
  (result.status === 'infeasible'
    ? Number.isFinite(costOf(other))
    : excess(result, boundOf(result), costOf(other) ?? NaN) > MOST_CROSSING);

function compare(ours, theirs) {
  const hasCertificate = (ours.digest ?? theirs.digest) !== undefined;
  return {
    answered: hasAnswer(ours) && hasAnswer(theirs),
    difference: firstDifference(theirs.result, ours.result),
    sameCertificate: hasCertificate ? ours.digest === theirs.digest : undefined,
    isConsistent: !contradicts(ours, theirs) && !contradicts(theirs, ours),
    ratios: Object.keys(RATIOS).map((key) => ours[key] / theirs[key]),
  };
}

export function run(settings) {
  if (!settings.otherCli) throw new UsageError('the suite against needs --against DIR');
  const cases = selectedCases(settings);
  console.log(`\n${settings.command.join(' ')}: ${settings.cli} / ${settings.otherCli}`);
  const printRow = table('Case', 'Status', 'Values', 'Certificate', 'Gap %', 'Seconds', 'MB', ...Object.values(RATIOS));
  const rows = cases.map(({ name, path }) => {
    const pair = interleave(
      settings,
      ...[settings.cli, settings.otherCli].map((cli) => () => runBuild(settings, cli, path)),
    );
    const row = compare(...pair);
    const both = (format) => pair.map(format).join(' / ');
    const values = row.difference ?? (row.answered ? 'equal' : '-');
    const certificate = { true: 'equal', false: 'differs' }[row.sameCertificate] ?? '-';
    const figures = [({ result }) => percent(result.gap), timeOf, memoryOf].map(both);
    printRow(
      name,
      both(({ result }) => result.status),
      values,
      certificate,
      ...figures,
      ...row.ratios.map(figure),
    );
    return row;
  });
  const answered = rows.filter((row) => row.answered);
  const means = Object.keys(RATIOS).map((_, at) => geometricMean(answered.map(({ ratios }) => ratios[at])));
  printRow(`Geometric mean of ${answered.length}`, ...Array(6).fill(''), ...means.map(figure));

  const equalities = {
    values: rows.map((row) => row.answered && row.difference === undefined),
    certificates: rows.flatMap(({ sameCertificate }) => sameCertificate ?? []),
  };
  for (const [what, verdicts] of Object.entries(equalities).filter(([, { length }]) => length > 0)) {
    if (settings.same) requireAll(verdicts, `equal ${what}`);
    else console.log(`\nEqual ${what}: ${verdicts.filter(Boolean).length} of ${verdicts.length}`);
  }
  requireAll(
    rows.map((row) => row.answered),
    'both builds answer',
  );
  requireAll(
    rows.map(({ isConsistent }) => isConsistent),
    "neither build's proof excludes the other's point",
  );
}
