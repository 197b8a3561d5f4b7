import { spawnSync } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { delimiter, resolve } from 'node:path';
import { expect, test } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { fixture } from '../formats/listing.js';
import { useCommand } from './command.js';

/** The least x + 4/x for x in [1, 9] and x >= `least`. Above 2, that row binds with the price 1 - 4/least^2. */
const model = (least, operator = 3) =>
  'g3 1 1 0\n1 1 1 0 0\n0 1\n0 0\n0 1 0\n0 0 0 1\n0 0 0 0 0\n1 1\n0 0\n0 0 0 0 0\n' +
  `C0\nn0\nO0 0\no${operator}\nn4\nv0\nr\n2 ${least}\nb\n0 1 9\nJ0 1\n0 1\nG0 1\n0 1\n`;

const solOf = (...values) => `Some solver\n\nOptions\n3\n1\n1\n0\n1\n0\n1\n${values.length}\n${values.join('\n')}\n`;

/** Records between their lengths: the mark, a message and its end, options, no duals, one value. */
function binarySolOf(value) {
  const whole = (...numbers) => Buffer.from(Int32Array.from(numbers).buffer);
  const options = Buffer.concat([Buffer.from('Options'), whole(3, 1, 1, 0, 1, 0, 1, 1)]);
  const records = ['binary', 'Some solver', '', options, '', Float64Array.of(value).buffer].map((each) =>
    Buffer.from(each),
  );
  return Buffer.concat(records.flatMap((record) => [whole(record.length), record, whole(record.length)]));
}

const command = useCommand({
  'bound.nl': model(4),
  'bound.col': 'width\n',
  'empty.nl': model(10),
  'modulo.nl': model(4, 4),
  'open.nl': fixture('small.nl'),
  'text.sol': solOf(4),
  'poor.sol': solOf(6),
  'other.sol': solOf(4, 4),
  'binary.sol': binarySolOf(4),
});

function answer(line, env = {}) {
  const { status } = spawnSync(process.execPath, [command.script(), ...line.split(' ')], {
    cwd: command.path(''),
    env,
  });
  const [message, rest] = command.read(line.replace(/(\.nl)? .*/, '.sol')).split('\n\nOptions\n');
  const [numbers, code] = rest.split('\nobjno 0 ');
  return { status, message, numbers: numbers.split('\n').map(Number), code: parseInt(code) };
}

test('-v prints the version', () => {
  expect(command.run('-v')).toMatchObject({ status: 0, stdout: `${manifest.version}\n` });
});

test('a .sol file has the options, the counts, the duals and the values; check reads it', () => {
  const { status, code, numbers } = answer('bound -AMPL threads=1 certificate=proof.json', {
    polycert_options: 'gap = 0.01% timelim 60',
  });
  expect([status, code]).toEqual([0, 0]);
  expect(numbers).toEqual([3, 1, 1, 0, 1, 1, 1, 1, expect.closeTo(0.75, 5), expect.closeTo(4, 6)]);
  expect(command.json('verify bound.nl proof.json')).toMatchObject({
    status: 'optimal',
    point: { width: expect.closeTo(4, 6) },
  });
  expect(command.json('check bound.nl bound.sol --threads 1').stored.verdict).toBe('optimal');
});

test.each([
  ['empty.nl -AMPL threads=1', {}, 200, /proved that no point/],
  ['modulo -AMPL', {}, 500, /modulo.nl:14: the function 'mod'/],
  ['open -AMPL gap=wide', {}, 500, /the option gap cannot be 'wide'/],
  ['open -AMPL', { polycert_options: 'colour=red' }, 500, /'colour' is no option/],
  ['open -AMPL threads=1 gap=0 max_order=1', { polycert_options: 'gap=1' }, 400, /remains/],
])('%s answers in the .sol file', (line, env, code, message) => {
  expect(answer(line, env)).toMatchObject({ status: 0, code, message: expect.stringMatching(message) });
});

test('without a model there is no .sol file', () => {
  expect(command.run('absent -AMPL')).toMatchObject({ status: 2, stderr: expect.stringContaining('absent.nl') });
  expect(existsSync(command.path('absent.sol'))).toBe(false);
});

test("check judges another solver's .sol file", () => {
  const judge = (file) => command.json(`check bound.nl ${file} --threads 1`);
  expect(['text.sol', 'binary.sol', 'poor.sol'].map((file) => judge(file).stored.verdict)).toEqual([
    'optimal',
    'optimal',
    'suboptimal',
  ]);
  expect(judge('other.sol').error.message).toMatch(/2 values, but the problem has 1/);
});

const python = process.env.POLYCERT_PYTHON ?? 'python3';
const hasPyomo = spawnSync(python, ['-c', 'import pyomo']).status === 0;

test.skipIf(!hasPyomo)(
  'Pyomo reads back the status, the values and the duals (needs Pyomo; see POLYCERT_PYTHON)',
  () => {
    writeFileSync(command.path('polycert'), `#!/bin/sh\nexec "${process.execPath}" "${command.script()}" "$@"\n`, {
      mode: 0o755,
    });
    const { stdout, stderr, status } = spawnSync(python, [resolve('test/cli/fixtures/pyomo_models.py')], {
      env: { ...process.env, PATH: command.path('') + delimiter + process.env.PATH },
      encoding: 'utf8',
    });
    expect(status, stderr).toBe(0);
    const [solved, infeasible, refused] = JSON.parse(stdout.trim().split('\n').at(-1));
    // With the fence f and the shape s, y = f / (s + 2), and the area is s f^2 / (s + 2)^2.
    expect(solved).toMatchObject({
      condition: 'optimal',
      values: { x: expect.closeTo(8 / 3, 5), y: expect.closeTo(8 / 3, 5), n: 2 },
      duals: { fence: expect.closeTo(16 / 9, 4), shape: expect.closeTo(64 / 27, 4), least: 0 },
    });
    expect(infeasible.condition).toBe('infeasible');
    expect(refused).toMatchObject({ condition: 'internalSolverError', message: expect.stringContaining("'exp'") });
  },
  120_000,
);
