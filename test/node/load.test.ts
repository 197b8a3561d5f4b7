import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, expect, test } from 'vitest';
import { bound, InputError, ParseError, solve } from '../../src/index.js';
import { load } from '../../src/node/index.js';
import { TWO_BUSES } from '../cli/command.js';

const folder = mkdtempSync(join(tmpdir(), 'polycert-'));
afterAll(() => rmSync(folder, { recursive: true }));

function file(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

test('a case is modelled as the options ask', async () => {
  const path = file('two.m', TWO_BUSES);
  const { problem, files } = await load(path);
  expect(files).toEqual([path]);
  expect((await solve(problem)).upperBound).toBeCloseTo(1800, 2);
  expect((await solve((await load(path, { objective: 'losses' })).problem)).upperBound).toBeCloseTo(0, 3);
});

test('a compressed file in UTF-16, with its extension in capitals', async () => {
  const path = file('shift.POP.gz', gzipSync(Buffer.from('\ufeffreal x\nminimize (x - 1)^2 + 3', 'utf16le')));
  expect((await solve((await load(path)).problem)).upperBound).toBeCloseTo(3, 6);
});

test('a ready SDP goes to bound', async () => {
  // The least x with [[x, 1], [1, x]] positive semidefinite is 1.
  const { problem } = await load(file('one.dat-s', '1\n1\n2\n1\n0 1 1 2 -1\n1 1 1 1 1\n1 1 2 2 1\n'));
  expect((await bound(problem)).relaxationValue).toBeCloseTo(1, 5);
});

test('a fault in a file is a ParseError with its place', async () => {
  const path = file('bad.pop', 'real x\nminimize y');
  const error = await load(path).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(ParseError);
  expect(error).toMatchObject({ file: path, line: 2 });
});

test.each([
  [[undefined], 'load needs the path of a file or folder, but got undefined'],
  [[''], "but got ''"],
  [[join(folder, 'absent.m')], 'absent.m: cannot read: no such file or folder'],
  [[folder], 'powersystem.raw: no such file; a scenario folder holds'],
  [[file('a.txt', '')], 'the name does not tell the format'],
  [['a.m', null], 'the options must be an object, but got null'],
  [['a.m', { objectve: 'cost' }], 'unknown option objectve'],
  [['a.m', { objective: 'loss' }], 'the option objective must be cost or losses, but got loss'],
  [['a.m', { contingencies: 1 }], 'the option contingencies must be n-1 or the path'],
  [
    [file('a.pop', 'real x'), { flowLimit: 'none' }],
    'a.pop: the option flowLimit is for a case file (.m, .mat or .raw) alone',
  ],
])('refusal %#', async (given, message) => {
  const error = await load(...given).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain(message);
});
