import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { useProject } from '../support/package.js';

const project = useProject();
const path = (name) => join(project.folder, name);
const where = (env) => ({ cwd: project.folder, env: { ...project.env, ...env }, encoding: 'utf8' });
const run = (line, env) =>
  spawnSync('polycert', ['bench', ...(Array.isArray(line) ? line : line.split(' '))], where(env));
const json = (line, env) => JSON.parse(run(`${line} --json`, env).stdout);
const linesOf = (name) => (existsSync(path(name)) ? readFileSync(path(name), 'utf8').split('\n').slice(0, -1) : []);
const valuesOf = ({ file, order, outcome, lowerBound, upperBound }) => [file, order, outcome, lowerBound, upperBound];

const SWEEP = 'quartic.pop triangle.pop --orders 1,2';
let whole;

beforeAll(() => {
  cpSync('test/bench/fixtures', project.folder, { recursive: true });
  whole = json(`${SWEEP} --out whole.jsonl --csv t.csv --markdown t.md --latex t.tex --report t.html`);
});

test('every run has a row, with its bound, gap, sizes and cost', () => {
  const [refused, quartic, first, second] = whole.rows;
  expect(refused).toMatchObject({ outcome: 'refused', status: 'unknown', error: expect.stringMatching(/too low/) });
  expect(quartic).toMatchObject({ solver: 'ipm', lowerBound: expect.closeTo(-1 / 4, 5), verified: true });
  expect(first).toMatchObject({ upperBound: expect.closeTo(9 / 4, 5), gap: expect.closeTo(1 / 8, 5) });
  expect(second).toMatchObject({ upperBound: expect.closeTo(2, 5), gap: expect.closeTo(0, 5) });
  expect(first.conic.iterations).toBeGreaterThan(1);
  expect(first.relaxation.blocks).toContainEqual({ size: 3, count: 1 });
  expect(first.peakBytes).toBeGreaterThan(2 ** 24);
  expect(linesOf('whole.jsonl').map((line) => JSON.parse(line))).toEqual(expect.arrayContaining(whole.rows));
  for (const name of ['t.csv', 't.md', 't.tex', 't.html']) expect(linesOf(name).join()).toContain('triangle.pop');
});

test('orders may be rules or auto, and a file of version 2 resumes with them', () => {
  // With every constraint at order 2 the relaxation is exact.
  const line = 'triangle.pop --orders 1,c1=2+c2=2,auto,c1=2+c2=2+c3=2 --out results.v2.jsonl --report v2.html';
  const { rows, resumed } = json(line);
  expect(resumed).toBe(3);
  expect(rows.map(({ order, version, upperBound }) => [order, version, upperBound])).toEqual([
    [1, 1, expect.closeTo(9 / 4, 5)],
    ['c1=2+c2=2', 2, expect.closeTo(9 / 4, 5)],
    ['auto', 2, expect.closeTo(2, 5)],
    ['c1=2+c2=2+c3=2', 2, expect.closeTo(2, 5)],
  ]);
  expect(linesOf('v2.html').join()).toContain('c1=2+c2=2+c3=2');
  expect(json('triangle.pop --orders auto').rows).toMatchObject([{ order: 'auto', upperBound: expect.closeTo(2, 5) }]);
});

test('rows still have every field of version 1', () => {
  expect(Object.keys(whole.rows[1])).toEqual(
    expect.arrayContaining(Object.keys(JSON.parse(linesOf('results.v1.jsonl')[1]))),
  );
});

test.each(['SIGKILL', 'SIGINT'])('after %s, it resumes with no run lost or repeated', async (signal) => {
  const out = `${signal}.jsonl`;
  const sweep = spawn('polycert', ['bench', ...SWEEP.split(' '), '--jobs=1', `--out=${out}`], {
    ...where(),
    detached: true,
  });
  await vi.waitUntil(() => linesOf(out).length > 0, { timeout: 60_000, interval: 5 });
  process.kill(-sweep.pid, signal);
  await once(sweep, 'exit');
  const before = linesOf(out);
  appendFileSync(path(out), linesOf('whole.jsonl')[3].slice(0, 200));

  const { rows, resumed } = json(`${SWEEP} --out ${out}`);
  expect(resumed).toBe(before.length);
  expect(rows.map(valuesOf)).toEqual(whole.rows.map(valuesOf));
  expect(linesOf(out)).toHaveLength(4);
  expect(linesOf(out).slice(0, resumed)).toEqual(before);
});

describe('a run that fails is a row that says why', () => {
  /** Makes the process of each run, which alone has a channel to its parent, begin with this code. */
  function starting(code) {
    writeFileSync(path('start.cjs'), `if (process.send) { ${code} }`);
    return { NODE_OPTIONS: '--require ./start.cjs' };
  }

  test.each([
    ['--time-limit 0.001', '', 'time-limit', 'stopped at the time limit of 0.001 s'],
    ['--time-limit 0.001', 'Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0)', 'time-limit', 'killed'],
    ['--memory-limit 200M', 'Buffer.alloc(3e8, 1); for (;;);', 'memory-limit', 'the memory limit of 200 MiB'],
    ['--jobs 1', 'throw new RangeError("broken")', 'crashed', 'RangeError: broken'],
  ])('%s %s', (flags, code, outcome, error) => {
    const { rows } = json(`triangle.pop ${flags}`, starting(code));
    expect(rows).toMatchObject([{ outcome, error: expect.stringContaining(error) }]);
  });

  test('a file that does not parse', () => {
    writeFileSync(path('bad.pop'), 'real x\nminimize y\n');
    const { status, stdout } = run('bad.pop');
    expect([status, stdout]).toEqual([0, expect.stringMatching(/refused.*bad\.pop:2: /)]);
  });
});

test('the Slurm script keeps names as text, and its shards merge to the values of one sweep', () => {
  const names = ["-it's $(touch made) `touch made` *.pop", '<script>=1+1 a_b%\n#SBATCH --x.pop'];
  cpSync(path('quartic.pop'), path(names[0]));
  cpSync(path('triangle.pop'), path(names[1]));
  const { stdout } = run(['--orders=2', '--slurm=job.sh', '--out=$HOME %a.jsonl', '--', ...names]);
  expect(linesOf('job.sh').slice(0, 8)).toEqual(expect.arrayContaining(['#SBATCH --array=1-2', 'set -eu']));
  for (const task of ['1', '2'])
    expect(spawnSync('sh', ['job.sh'], where({ SLURM_ARRAY_TASK_ID: task })).status).toBe(0);

  const merge = stdout.trimEnd().split('\n').at(-1);
  const { rows } = JSON.parse(spawnSync('sh', ['-c', `${merge} --json`], where()).stdout);
  const expected = names.map((file, at) => valuesOf({ ...whole.rows[2 * at + 1], file }));
  expect(rows.map(valuesOf)).toEqual(expected);
  expect(linesOf('$HOME %a.jsonl')).toHaveLength(2);
  expect(existsSync(path('made'))).toBe(false);
});

test.each([
  ['missing.pop', 'missing.pop: no such file'],
  ['quartic.pop --orders 1,,2', 'Expected a whole number'],
  ['quartic.pop --shard 0/2', 'Expected I/N'],
  ['quartic.pop --memory-limit 500', 'Expected a size with its unit'],
  ['quartic.pop --slurm job.sh', '--slurm needs --out'],
  ['quartic.pop --csv quartic.pop', 'refusing to overwrite the input'],
  ['quartic.pop --out triangle.pop', 'triangle.pop:1: this is not a row'],
  ['whole.jsonl --merge --orders 2', 'cannot be used with'],
])('bench %s is refused', (line, message) => {
  expect(run(line)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
});
