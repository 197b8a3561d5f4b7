import { expect, test } from 'vitest';
import { gzipSync } from 'node:zlib';
import { DEFAULT_STRENGTHENING_SECONDS } from '../../src/api/certify.js';
import { TWO_BUSES, useCommand } from './command.js';

const { read, run } = useCommand({
  'two.m': TWO_BUSES,
  'broken.m': TWO_BUSES.replace('1 7 0 0.1', '1 8 0 0.1'),
  'quartic.pop': 'real x\nminimize x^4\nbox: x^2 <= 1\n',
  'broken.pop': 'real x\nminimize 2x\n',
  'cut.json.gz': gzipSync('{"format": "polycert-certificate", "version": 1}').subarray(0, 30),
  'notes.txt': 'hello\n',
  'one.dat-s': '1\n1\n1\n1\n1 1 1 1 1\n',
});

test.each([
  ['certify missing.m', 'missing.m: cannot read: no such file'],
  ['certify broken.m', /broken\.m:13: .*bus 8/],
  ['certify notes.txt', 'notes.txt: the name does not tell the format'],
  ['certify .', 'powersystem.raw: no such file'],
  ['certify one.dat-s', 'only `polycert bound` takes'],
  ['certfy two.m', "unknown command 'certfy' (did you mean certify?)"],
  ['certify two.m --max-ordr 1', "unknown option '--max-ordr' (did you mean --max-order?)"],
  ['certify two.m two.m', 'too many arguments'],
  ['certify two.m --gap 1,5%', 'such as 0.1%'],
  ['certify two.m --time-limit 0', 'seconds above 0'],
  ['certify two.m --threads 0', '1 or more'],
  ['certify two.m --solver mosek', 'ipm, scs'],
  ['certify two.m --contingencies missing.csv', 'missing.csv: cannot read'],
  ['certify two.m --solution ./two.m', 'refusing to overwrite the input two.m'],
  ['certify two.m --certificate nowhere/proof.json', 'there is no folder nowhere'],
  ['solve quartic.pop --solution out.m', '--solution is for a MATPOWER case'],
  ['solve quartic.pop --flow-limit none', '--flow-limit is for a case file'],
  ['bound quartic.pop --order 1', /quartic\.pop: .*order 2/],
  ['bound quartic.pop --order bx*=2', /quartic\.pop: .*bx\*/],
  ['bound quartic.pop --order two', 'a whole number'],
  ['bound one.dat-s --no-symmetry', '--no-symmetry is for a polynomial problem'],
  ['verify two.m cut.json.gz', 'cut.json.gz: cannot read: the compressed file is truncated'],
  ['verify two.m notes.txt', /notes\.txt.*certificate/],
  ['convert two.m two.xlsx', 'two.xlsx: the name does not tell the format'],
  ['convert two.m two.pop --order 2', '--order is for a relaxation'],
])('%s gives one line and status 2', (line, message) => {
  const { status, stdout, stderr } = run(`${line} --json`);
  expect(stderr).toMatch(message);
  expect([status, stderr.split('\n').length]).toEqual([2, 2]);
  expect(JSON.parse(stdout).error.message).toContain(stderr.slice('error: '.length).split(' (did')[0].trimEnd());
  expect(read('two.m')).toBe(TWO_BUSES);
});

test('a fault in a .pop file is shown with a caret', () => {
  expect(run('solve broken.pop')).toMatchObject({
    status: 2,
    stderr: "error: broken.pop:2: missing '*' before 'x': write '2*x'\n  minimize 2x\n            ^\n",
  });
});

test('help is status 0 when asked for, and 2 in place of a command', () => {
  expect(run('certify --help')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining(`${DEFAULT_STRENGTHENING_SECONDS} s`),
  });
  expect(run([])).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining('Examples:') });
});

test.each([
  ['certify broken.pop', { file: 'broken.pop', line: 2 }],
  ['certify absent.pop', { file: 'absent.pop', line: null }],
  ['certify two.m --gap wide', { file: null, line: null }],
])('under --json, %s gives its place as JSON, and otherwise nothing on stdout', (line, place) => {
  expect(JSON.parse(run(`${line} --json`).stdout)).toEqual({ error: { message: expect.any(String), ...place } });
  expect(run(line).stdout).toBe('');
});
