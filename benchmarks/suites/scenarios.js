import { appendFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gocViolation, scenarioTexts, solutionTexts } from '../../test/support/goc-violation.js';
import { csvRows, dataPath } from '../support/data.js';
import { FEASIBILITY, library } from '../support/polycert.js';
import { cpuSeconds, scratch } from '../support/process.js';
import { figure, percent, requirement, scientific, table, target } from '../support/report.js';
import { median } from '../support/statistics.js';

export const about = 'the Grid Optimization scenarios at order 1, with their solutions checked independently';

const MOST_EXCESS = 1e-5;
const LARGE = { set: 'Feas179', seconds: 600, megabytes: 4096 };
const TARGET = { gap: 1e-3, seconds: 5, set: /RTS96/ };

/** The sets take turns, so that a run cut short still samples each; the large set comes last. */
function scenarios() {
  const all = csvRows('goc-beta', 'reference-costs.csv')
    .map(Object.values)
    .map(([set, number, published]) => ({ set, number, name: `${set}/scenario_${number}`, published }));
  const turn = ({ set, number }) => (set === LARGE.set ? all.length + number : number);
  return all.sort((a, b) => turn(a) - turn(b));
}

async function certifyScenario(settings, folder, { set, name, published }) {
  const { certify, readScenario, scenarioProblem, writeScenarioSolution } = await library(settings);
  const began = cpuSeconds();
  const texts = scenarioTexts(dataPath('goc-beta', name));
  const source = (file) => ({ file, text: texts[file] });
  const scenario = readScenario({
    raw: source('powersystem.raw'),
    generators: source('generator.csv'),
    contingencies: source('contingency.csv'),
  });
  const result = await certify(scenarioProblem(scenario), { maxOrder: 1 });
  const { status, verified, pointVerified, lowerBound, gap, seconds } = result;
  const cpu = cpuSeconds() - began;
  const megabytes = process.resourceUsage().maxRSS / 1024;
  const checked =
    result.point === null ? {} : writeAndCheck(folder, name, texts, writeScenarioSolution(scenario, result.point));
  return {
    set,
    name,
    published,
    status,
    verified,
    pointVerified,
    lowerBound,
    gap,
    ...checked,
    cpu,
    seconds,
    megabytes,
  };
}

function writeAndCheck(folder, name, texts, files) {
  mkdirSync(join(folder, name), { recursive: true });
  for (const [file, text] of Object.entries(files)) writeFileSync(join(folder, name, file), text);
  return gocViolation(texts, solutionTexts(join(folder, name)));
}

const excessOf = ({ cost, published }) => cost / published - 1;
const isMatched = (row) => row.violation <= FEASIBILITY && excessOf(row) <= MOST_EXCESS;
const isBounded = (row) =>
  row.verified && row.lowerBound !== null && row.lowerBound <= row.published * (1 + MOST_EXCESS);

function summarize(rows) {
  const gaps = rows.map(({ gap }) => gap ?? Infinity);
  return {
    set: rows[0].set,
    count: rows.length,
    matched: rows.filter(isMatched).length,
    cheaper: rows.filter((row) => isMatched(row) && excessOf(row) < -MOST_EXCESS).length,
    violation: Math.max(...rows.map(({ violation }) => violation)),
    provedPoints: rows.filter(({ pointVerified }) => pointVerified).length,
    bounded: rows.filter(isBounded).length,
    medianGap: median(gaps),
    largestGap: Math.max(...gaps),
    medianCpu: median(rows.map(({ cpu }) => cpu)),
    largestCpu: Math.max(...rows.map(({ cpu }) => cpu)),
    // The stages are timed by the wall clock, so the local solver is given its share of the CPU time.
    localCpu: median(rows.map(({ cpu, seconds }) => (cpu * seconds.local) / seconds.total)),
  };
}

function report(rows) {
  const sets = [...new Set(rows.map(({ set }) => set))].map((set) => summarize(rows.filter((row) => row.set === set)));
  const columns = [
    'Set',
    'Run',
    'Matched',
    'Cheaper',
    'Largest violation',
    'Verified',
    'Point proved',
    'Median gap %',
    'Largest gap %',
  ];
  const printRow = table(...columns, 'Median CPU s', 'Largest CPU s', 'Median local CPU s');
  for (const s of sets) {
    const gaps = [s.medianGap, s.largestGap].map(percent);
    const times = [s.medianCpu, s.largestCpu, s.localCpu].map(figure);
    printRow(
      s.set,
      s.count,
      s.matched,
      s.cheaper,
      scientific(s.violation),
      s.bounded,
      s.provedPoints,
      ...gaps,
      ...times,
    );
  }
  const [large, small] = [true, false].map((isLarge) => rows.filter(({ set }) => (set === LARGE.set) === isLarge));
  const names = (failures) => failures.map(({ name }) => ` ${name}`).join('');
  const [dear, unbounded] = [rows.filter((row) => !isMatched(row)), small.filter((row) => !isBounded(row))];
  requirement(dear.length === 0, `every solution is feasible and no dearer than the published one${names(dear)}`);
  requirement(unbounded.length === 0, `every scenario of the four small sets has a verified bound${names(unbounded)}`);
  if (large.length > 0) {
    const isQuick = large.every(({ cpu, megabytes }) => cpu < LARGE.seconds && megabytes < LARGE.megabytes);
    requirement(isQuick, `${LARGE.set} takes under ${LARGE.seconds} s and ${LARGE.megabytes} MB`);
  }
  for (const { set, medianGap, localCpu } of sets) {
    target(medianGap < TARGET.gap, `the median gap of ${set} is under ${percent(TARGET.gap)}%`);
    if (TARGET.set.test(set)) target(localCpu < TARGET.seconds, `${set} is solved in ${TARGET.seconds} s`);
  }
}

/** A scenario that has its line in the folder's results.jsonl is not run again. */
export async function run(settings) {
  const cases = settings.pick(scenarios());
  const folder = settings.out ?? scratch;
  const file = join(folder, 'results.jsonl');
  mkdirSync(folder, { recursive: true });
  const lines = existsSync(file) ? readFileSync(file, 'utf8').split('\n').filter(Boolean) : [];
  const rows = lines.map((line) => JSON.parse(line));
  for (const scenario of cases.filter(({ name }) => !rows.some((row) => row.name === name))) {
    rows.push(await certifyScenario(settings, folder, scenario));
    appendFileSync(file, `${JSON.stringify(rows.at(-1))}\n`);
  }
  report(rows);
}
