import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { renameSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { bound, certify, Problem, real, solve } from '../../src/index.js';
import { useProject } from '../support/package.js';

const project = useProject();

/** Enough rows for the local solve to go to a thread. Each term is least at x = 1, where it is 1. */
const SIZE = 2600;
const PROGRAM = `
  import { certify, Polynomial, Problem, real } from 'polycert';
  const xs = Array.from({ length: ${SIZE} }, (_, k) => real('x' + k));
  const problem = new Problem().minimize(Polynomial.sum(xs.map((x) => x.sub(2).pow(2))));
  for (const x of xs) problem.subjectTo(x.pow(2).le(1));
  console.log(JSON.stringify(await certify(problem, { threads: JSON.parse(process.env.THREADS)[0] ?? undefined })));
`;

/** Runs a program given on the command line, which must end by itself. */
function node(program, env = {}, flags = []) {
  const words = [...flags, '--require', resolve('test/node/fixtures/threads-fault.cjs'), '--input-type=module', '-e'];
  const { status, stdout, stderr } = spawnSync(process.execPath, [...words, program], {
    cwd: project.folder,
    env: { CORES: '2', ...env },
    encoding: 'utf8',
    timeout: 100_000,
  });
  expect(status, stderr).toBe(0);
  return { result: JSON.parse(stdout), workers: stderr.match(/^worker$/gm)?.length ?? 0 };
}

function certifyWith(threads, env = {}) {
  const { result, workers } = node(PROGRAM, { THREADS: JSON.stringify([threads]), ...env });
  expect(result).toMatchObject({ status: 'optimal', verified: true, upperBound: expect.closeTo(SIZE, 2) });
  return { workers, warnings: result.warnings };
}

test('the library starts no thread unless asked to, nor on one core', () => {
  expect(certifyWith(undefined)).toEqual({ workers: 0, warnings: [] });
  expect(certifyWith(64, { CORES: '1' })).toEqual({ workers: 0, warnings: [] });
});

test('asked for threads, it uses them and lets the process end', () => {
  expect(certifyWith(2)).toEqual({ workers: 1, warnings: [] });
});

test.each([
  ['start', 'no more threads'],
  ['throw', 'broken on purpose'],
  ['exit', 'exited with code 7'],
  ['memory', 'memory'],
])('a failure by %s in the local solve costs a warning, not the point', (FAULT, reason) => {
  expect(certifyWith(2, { FAULT }).warnings).toEqual([expect.stringMatching(`worker thread failed.*${reason}`)]);
});

test("so does the lack of the worker's file", () => {
  const file = join(project.installed, 'dist', 'polycert-worker.js');
  renameSync(file, `${file}.away`);
  onTestFinished(() => renameSync(`${file}.away`, file));
  expect(certifyWith(2).warnings).toEqual([expect.stringMatching(/worker thread failed.*polycert-worker/)]);
});

test("Node's entry has the exports of the neutral one, and the very same classes", () => {
  const { result } = node(`
    import * as library from 'polycert';
    import * as neutral from './node_modules/polycert/dist/index.js';
    console.log(JSON.stringify(Object.keys({ ...library, ...neutral }).filter((key) => library[key] !== neutral[key])));
  `);
  expect(result).toEqual(['bound', 'certify', 'check', 'solve']);
});

test.each([certify, bound, solve])('%o takes a count of threads where the platform has none', async (command) => {
  const x = real('x');
  const problem = new Problem().minimize(x).subjectTo(x.pow(2).le(1));
  const { lowerBound, upperBound } = await command(problem, { threads: 4 });
  expect(lowerBound ?? upperBound).toBeCloseTo(-1, 4);
  for (const threads of [0, 1.5, '2']) await expect(command(problem, { threads })).rejects.toThrow(/threads must be/);
});

/** The command on a relaxation with one dense front, which gets Ctrl-C once its solver has logged two iterations. */
test('bound uses threads by default, and Ctrl-C gets a proved bound out of them', async () => {
  const names = Array.from({ length: 11 }, (_, k) => `x${k}`);
  const terms = names.map((name, k) => `${name}^4 - ${name}*${names[(k + 1) % names.length]}^2`);
  const file = join(project.folder, 'ring.pop');
  const limits = names.map((name) => `${name}^2 <= 1`);
  writeFileSync(file, [`real ${names}`, `minimize ${terms.join(' + ')}`, 'subject to', ...limits, ''].join('\n'));
  const preload = ['--require', resolve('test/node/fixtures/threads-fault.cjs')];
  const words = [join(project.installed, 'dist', 'cli.js'), 'bound', file, '--dense', '--log', '--json'];
  const child = spawn(process.execPath, [...preload, ...words], { env: { CORES: '2' } });
  let [stdout, stderr] = ['', ''];
  child.stdout.on('data', (text) => (stdout += text));
  child.stderr.on('data', (text) => {
    stderr += text;
    if (!child.killed && stderr.split('\n').length > 4) child.kill('SIGINT');
  });
  await once(child, 'close');
  expect(stderr).toMatch(/^worker$/m);
  const { solver, lowerBound, verified, notes } = JSON.parse(stdout);
  expect({ status: solver.status, verified }).toEqual({ status: 'stopped', verified: true });
  expect(notes).toContain('Interrupted: this is the best result so far.');
  // Where all variables are 3/4, each term is -27/256.
  expect(lowerBound).toBeLessThanOrEqual((-27 / 256) * names.length);
});
