import { spawnSync } from 'node:child_process';
import { chmodSync, statSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { examplePath } from '../power/support.js';
import { TWO_BUSES, useCommand } from './command.js';

/** Debian's package octave has the program. */
const hasOctave = spawnSync('octave-cli', ['--version']).error === undefined;

const LICENCE = '% Copyright the author. Licensed under CC BY 4.0.';
const EXTRAS = `mpc.bus(:, 18) = [5; 6];
mpc.x = [1.5 2.5];
mpc.order = 'by name';
mpc.tags = [1 'A'];
%column_names% site size
mpc.farms = [1 0.12345678901234567891];
`;
const command = useCommand({
  'two.m': `${LICENCE}\n${TWO_BUSES}${EXTRAS}`,
  'kept.m': '',
  'dash.pop': Buffer.from('real x\nminimize x^2 \x96 2*x\nsubject to x <= 3', 'latin1'),
  'disc.pop': 'complex z\nminimize re(z)\nround: abs2(z) <= 1\npart: re(z) >= -0.5',
});
const octave = (code) =>
  spawnSync('octave-cli', ['--norc', '--quiet', '--eval', code], { cwd: command.path('.'), encoding: 'utf8' }).stdout;

test('a solved case keeps the notice, the extra columns and the other fields', () => {
  command.run('solve two.m --solution case.m');
  const text = command.read('case.m');
  expect(text).toMatch(/^function mpc = case_\n/);
  const kept = [
    LICENCE,
    "mpc.order = 'by name';",
    "mpc.tags = [1 'A'];",
    '%column_names% site size\nmpc.farms',
    '0.12345678901234567891',
  ];
  for (const piece of kept) expect(text).toContain(piece);
  expect(command.json('solve case.m').upperBound).toBeCloseTo(1800, 3);
});

describe.skipIf(!hasOctave)('in Octave', () => {
  test("a solved case has MATPOWER's columns", () => {
    command.run('solve two.m --solution solved.m');
    const shown =
      'columns(m.bus), columns(m.gen), columns(m.branch), m.bus(2, [14 18]), m.gen(1, [2 22]), m.branch(14), m.f, m.success, m.x';
    const numbers = octave(`m = solved; printf('%.3f ', ${shown})`).trim().split(' ').map(Number);
    // The cheap unit's limit is worth the difference of the two prices.
    expect(numbers).toEqual([18, 25, 21, 30, 6, 60, 20, 60, 1800, 1, 1.5, 2.5]);
  });

  test.each(['-v6', '-v7'])('what it saves with %s is a case, and a solution to check', (version) => {
    command.run('solve two.m --solution best.m');
    octave(
      `mpc = best; mpc.names = {'a'; 'bc'}; mpc.raw = sparse(eye(2)); mpc.list = struct('a', {1, 2}); save ${version} best.mat mpc`,
    );
    expect(command.json('solve best.mat').upperBound).toBeCloseTo(1800, 3);
    expect(command.json('check two.m best.mat').stored.verdict).toBe('optimal');
  });
});

test('a scenario converts to a case with its costs', () => {
  const { warnings } = command.json(['convert', examplePath('valley7-scenario'), 'valley.m']);
  expect(warnings).toEqual([expect.stringMatching(/no contingencies/)]);
  const cost = (file) => command.json(['solve', file]).upperBound;
  expect(cost('valley.m')).toBeCloseTo(cost(examplePath('valley7.m')), 2);
  expect(command.run('convert disc.pop disc.m').stderr).toMatch(/no power network/);
});

test('an overwritten file keeps its mode', () => {
  for (const mode of [0o600, 0o666]) {
    chmodSync(command.path('kept.m'), mode);
    expect(command.run('convert two.m kept.m').status).toBe(0);
    expect(statSync(command.path('kept.m')).mode & 0o777).toBe(mode);
  }
});

test('a dash in Windows-1252 is a minus', () => expect(command.json('solve dash.pop').upperBound).toBeCloseTo(-1, 6));

test('in .dat a real constraint has the imaginary bound 0 beside a finite one', () => {
  command.run('convert disc.pop disc.dat');
  expect(command.read('disc.dat')).toContain('LB round NONE NONE -Inf -Inf\nUB round NONE NONE 1 0');
  expect(command.json('solve disc.dat').upperBound).toBeCloseTo(-0.5, 6);
});

test('a Slurm array beyond the default limit gets a note', () => {
  const orders = Array.from({ length: 126 }, (_, k) => k + 1).join();
  const notesOf = (shards) =>
    command.json(
      `bench disc.pop dash.pop --orders ${orders} --hierarchies real,complex --cones psd,soc --slurm job.sh --shards ${shards} --out r.jsonl`,
    ).notes;
  expect([notesOf(1000), notesOf(1001)]).toEqual([[], [expect.stringMatching(/MaxArraySize/)]]);
});
