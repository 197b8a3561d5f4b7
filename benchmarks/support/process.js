import { execFile, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { Unavailable } from './errors.js';
import { medianBy } from './statistics.js';

const SUPERVISOR = fileURLToPath(new URL('supervisor.js', import.meta.url));
const ONE_THREAD = { OPENBLAS_NUM_THREADS: '1', OMP_NUM_THREADS: '1' };
const DEFAULT_TIME_CAP = 120;
/** A run shorter than this many seconds is repeated, as noise is a large part of it. */
const SHORT_RUN = 5;
const LEAST_MILLISECONDS = 500;

/** Where programs run and exports are written. */
export const scratch = mkdtempSync(join(tmpdir(), 'polycert-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

/** The cores that this process may use. */
function allowedCores() {
  const list = /Cpus_allowed_list:\s*(\S+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1];
  return list.split(',').flatMap((range) => {
    const [first, last = first] = range.split('-').map(Number);
    return Array.from({ length: last - first + 1 }, (_, k) => first + k);
  });
}

export function needProgram(name) {
  if (spawnSync('sh', ['-c', 'command -v "$0"', name]).status === 0) return;
  throw new Unavailable(`${name} is not installed: see docs/performance.md`);
}

function supervised(settings, command, { timeCap = DEFAULT_TIME_CAP, core, cwd = scratch, env }) {
  ['/usr/bin/time', command[0]].forEach(needProgram);
  const usageFile = join(scratch, `usage${core ?? ''}`);
  const pinned = core === undefined ? command : ['taskset', '-c', core, ...command];
  return {
    words: [SUPERVISOR, usageFile, settings.timeCap ?? timeCap, settings.memoryCap, ...pinned].map(String),
    options: { cwd, env: { ...process.env, ...ONE_THREAD, ...env }, encoding: 'utf8', maxBuffer: Infinity },
    withUsage: ({ stdout, stderr }) => ({ ...JSON.parse(readFileSync(usageFile, 'utf8')), stdout, stderr }),
  };
}

/** Runs a whole process: its wall and user seconds, its peak memory, its output, and the cap that ended it, if any. */
export function measure(settings, command, { oneCore = false, ...how } = {}) {
  const core = oneCore ? allowedCores().at(-1) : undefined;
  const { words, options, withUsage } = supervised(settings, command, { ...how, core });
  const run = spawnSync(process.execPath, words, options);
  if (run.status !== 0) throw new Error(`${command.join(' ')} could not be measured: ${run.stderr}`);
  return withUsage(run);
}

/** Measures some processes at the same time, each on a core of its own. */
export function measureAtOnce(settings, commands) {
  const cores = allowedCores();
  if (cores.length < commands.length) throw new Unavailable(`${commands.length} cores are needed`);
  const runs = commands.map((command, k) => {
    const { words, options, withUsage } = supervised(settings, command, { core: cores.at(-1 - k) });
    return promisify(execFile)(process.execPath, words, options).then(withUsage);
  });
  return Promise.all(runs);
}

/**
 * Repeats measurements in turns, every other round backwards, so that a drift of the machine falls on all alike.
 * Gives the median run of each.
 */
export function interleave({ repeats }, ...measurements) {
  const series = measurements.map((take) => ({ take, runs: [take()] }));
  for (let round = 1; round < repeats; round++) {
    for (const { take, runs } of round % 2 ? series.toReversed() : series) {
      if (runs[0].wall < SHORT_RUN) runs.push(take());
    }
  }
  return series.map(({ runs }) => medianBy(runs, ({ wall }) => wall));
}

export const cpuSeconds = () => process.cpuUsage().user / 1e6;

/** Mean wall and user milliseconds of `action` in this process, once warm. It is given the number of the call. */
export async function millisecondsOf(action) {
  await action(0);
  const [start, usage] = [performance.now(), process.cpuUsage()];
  let calls = 0;
  while (calls < 3 || performance.now() - start < LEAST_MILLISECONDS) await action(++calls);
  return { wall: (performance.now() - start) / calls, user: process.cpuUsage(usage).user / 1000 / calls };
}
