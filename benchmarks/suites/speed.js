import { dataPath } from '../support/data.js';
import { rowsIfAvailable, UsageError } from '../support/errors.js';
import { pglibCases } from '../support/pglib.js';
import { polycert } from '../support/polycert.js';
import { interleave } from '../support/process.js';
import { figure, memoryOf, requireAll, requirement, scientific, table, target, timeOf } from '../support/report.js';
import { geometricMean, relativeError } from '../support/statistics.js';

export const about = 'the speed-ups over the first release that this build is held to';

/** How much worse a bound or a cost may be, relative to it. */
const TOLERANCE = 1e-5;
const FIRST_ORDER = ['certify', '--max-order', '1'];

function groupsOf(settings) {
  const all = pglibCases({ ...settings, pick: (cases) => cases }, [0, Infinity], { typical: true });
  const networks = (words, ...names) =>
    all.filter(({ name }) => names.includes(name)).map(({ name, path }) => ({ name, path, words }));
  const dense = rowsIfAvailable(() => [
    { name: 'd4-n8-m3-q4', path: dataPath('global/d4-n8-m3-q4.pop'), words: ['bound', '--dense', '--order', '3'] },
  ]);
  return [
    {
      title: 'sparse',
      least: 1.5,
      aim: 3,
      cases: networks(FIRST_ORDER, '118_ieee', '300_ieee', '1354_pegase', '1951_rte'),
    },
    {
      title: 'meshed',
      least: 2.5,
      aim: 6,
      keepsMemory: true,
      cases: networks(FIRST_ORDER, '2312_goc', '4917_goc', '10000_goc'),
    },
    { title: 'raised', least: 2, cases: [...networks(['bound', '--order', '2'], '14_ieee'), ...dense] },
  ];
}

function compare(settings, { path, words: [command, ...flags] }) {
  const [ours, theirs] = interleave(
    settings,
    ...[settings.cli, settings.otherCli].map(
      (cli) => () => polycert({ ...settings, cli }, [command, path, ...flags], { timeCap: 600 }),
    ),
  );
  const change = (side) => relativeError(ours.result[side] ?? NaN, theirs.result[side] ?? NaN);
  const [bound, cost] = ['lowerBound', 'upperBound'].map(change);
  const hasPoint = command !== 'certify' || (ours.result.pointVerified && cost <= TOLERANCE);
  return { ours, theirs, bound, cost, isRight: ours.result.verified && bound >= -TOLERANCE && hasPoint };
}

export function run(settings) {
  if (!settings.otherCli) throw new UsageError('the suite speed needs --against DIR');
  const groups = groupsOf(settings);
  const picked = settings.pick(
    groups.flatMap(({ title, cases }) => cases.map((row) => ({ ...row, title, name: `${title} ${row.name}` }))),
  );
  for (const { title, least, aim, keepsMemory } of groups) {
    const cases = picked.filter((row) => row.title === title);
    if (cases.length === 0) continue;
    const printRow = table('Case', 'Seconds', 'Before', 'MB', 'Before', 'Bound change', 'Cost change', 'Speed-up');
    const rows = cases.map((row) => {
      const { ours, theirs, bound, cost, isRight } = compare(settings, row);
      const speedUp = theirs.wall / ours.wall;
      const figures = [timeOf, memoryOf].flatMap((format) => [ours, theirs].map(format));
      printRow(row.name, ...figures, scientific(bound), scientific(cost), figure(speedUp));
      return { speedUp, isRight, memory: ours.megabytes / theirs.megabytes };
    });
    const [speedUp, memory] = ['speedUp', 'memory'].map((key) => geometricMean(rows.map((row) => row[key])));
    requireAll(
      rows.map(({ isRight }) => isRight),
      `all is proved, and no bound or cost is worse by more than ${TOLERANCE}`,
    );
    requirement(speedUp >= least, `${least} times faster in geometric mean (${figure(speedUp)})`);
    if (keepsMemory) requirement(memory <= 1, `no more memory in geometric mean (${figure(memory)} times)`);
    if (aim) target(speedUp >= aim, `${aim} times faster in geometric mean`);
  }
}
