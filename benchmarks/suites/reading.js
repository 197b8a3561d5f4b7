import { readFileSync, statSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { dataPath } from '../support/data.js';
import { library } from '../support/polycert.js';
import { cpuSeconds } from '../support/process.js';
import { figure, requirement, table } from '../support/report.js';

export const about = 'how the time and memory of reading a MATPOWER case grow';

const READING = { cases: ['case1354pegase', 'case13659pegase'], runs: 5, slack: 2 };

/** The least user CPU time of a few runs, and the memory that the case and its problem keep. */
function measureReading({ readMatpower, matpowerProblem }, path) {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc');
  const liveMegabytes = () => {
    collect();
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    return (heapUsed + arrayBuffers) / 1e6;
  };
  const text = readFileSync(path, 'utf8');
  const kept = new Set();
  const runs = Array.from({ length: READING.runs }, () => {
    kept.clear();
    const [before, start] = [liveMegabytes(), cpuSeconds()];
    const data = readMatpower(text, path);
    const middle = cpuSeconds();
    kept.add([data, matpowerProblem(data)]);
    return { read: middle - start, build: cpuSeconds() - middle, megabytes: liveMegabytes() - before };
  });
  const least = (key) => Math.min(...runs.map((run) => run[key]));
  return [statSync(path).size / 1e6, least('read'), least('build'), least('megabytes')];
}

export async function run(settings) {
  const built = await library(settings);
  const printRow = table('Case', 'File, MB', 'Reading, s', 'Building, s', 'Memory kept, MB');
  const [small, large] = READING.cases.map((name) => {
    const figures = measureReading(built, dataPath('matpower', `${name}.m`));
    printRow(name, ...figures.map(figure));
    return figures;
  });
  const ratios = large.map((value, column) => value / small[column]);
  printRow('Ratio', ...ratios.map(figure));
  requirement(
    Math.max(...ratios) <= READING.slack * ratios[0],
    `each grows at most ${READING.slack} times as fast as the file`,
  );
}
