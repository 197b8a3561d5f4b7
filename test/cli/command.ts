import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll, beforeAll } from 'vitest';

/** Two buses joined by a lossless line. 60 MW at $10 and 40 MW at $30 cost $1,800, and the price is $30 at both. */
export const TWO_BUSES = `function mpc = two
mpc.version = '2';
mpc.baseMVA = 100;
mpc.bus = [
  1 3 0 0 0 0 1 1 0 230 1 1.1 0.9;
  7 1 100 20 0 0 1 1 0 230 1 1.1 0.9;
];
mpc.gen = [
  1 0 0 100 -100 1 100 1 60 0;
  7 0 0 100 -100 1 100 1 200 0;
];
mpc.branch = [
  1 7 0 0.1 0 0 0 0 0 0 1 -360 360;
];
mpc.gencost = [
  2 0 0 2 10 0;
  2 0 0 2 30 0;
];
`;

/** Builds the command for the tests of one file, and runs it in a folder that starts with these files. */
export function useCommand(files) {
  let built;
  let folder;
  const path = (name) => join(folder, name);
  const argumentsOf = (line) => [join(built, 'cli.js'), ...(Array.isArray(line) ? line : line.split(' '))];

  beforeAll(() => {
    mkdirSync('.build', { recursive: true });
    built = mkdtempSync(resolve('.build', 'command-'));
    folder = mkdtempSync(join(tmpdir(), 'polycert-'));
    execFileSync(process.execPath, ['build.config.js', built]);
    for (const [name, content] of Object.entries(files)) writeFileSync(path(name), content);
  });
  afterAll(() => [built, folder].forEach((made) => rmSync(made, { recursive: true })));

  const run = (line, nodeFlags = []) =>
    spawnSync(process.execPath, [...nodeFlags, ...argumentsOf(line)], { cwd: folder, env: {}, encoding: 'utf8' });
  return {
    path,
    run,
    script: () => join(built, 'cli.js'),
    read: (name) => readFileSync(path(name), 'utf8'),
    /** The exit status and the printed result. */
    json(line) {
      const { status, stdout, stderr } = run(Array.isArray(line) ? [...line, '--json'] : `${line} --json`);
      if (stdout === '') throw new Error(`no result: ${stderr}`);
      return { exit: status, ...JSON.parse(stdout) };
    },
  };
}
