import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, statSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { dataPath } from '../support/data.js';
import { scratch } from '../support/process.js';
import { requirement } from '../support/report.js';

export const about = 'polycert bench, killed half-way with a line cut short, resumes';

const ORDERS = [1, 2, 3];
const BYTES_CUT = 100;
const out = join(scratch, 'pop.jsonl');

const wholeLines = () => (existsSync(out) ? readFileSync(out, 'utf8').split('\n').slice(0, -1) : []);

export async function run({ cli }) {
  const runs = ORDERS.length * readdirSync(dataPath('pop')).filter((name) => name.endsWith('.pop')).length;
  const words = [cli, 'bench', dataPath('pop'), `--orders=${ORDERS}`, `--out=${out}`];
  const first = spawn(process.execPath, words, { stdio: 'ignore' });
  const ended = once(first, 'exit');
  while (first.exitCode === null && wholeLines().length < runs / 2) await setTimeout(100);
  first.kill('SIGKILL');
  await ended;
  truncateSync(out, statSync(out).size - BYTES_CUT);
  const kept = wholeLines();

  const { status } = spawnSync(process.execPath, words, { stdio: 'inherit' });
  const lines = wholeLines();
  const rows = lines.map((line) => JSON.parse(line));
  const distinct = new Set(rows.map(({ file, order }) => `${file} ${order}`)).size;
  requirement(status === 0 && rows.length === runs && distinct === runs, `each of the ${runs} runs has one row`);
  requirement(
    kept.every((line, at) => line === lines[at]),
    `the ${kept.length} whole rows from before the kill are kept`,
  );
  requirement(!rows.some(({ outcome }) => outcome === 'crashed'), 'no run crashed');
}
