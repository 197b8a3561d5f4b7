import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, test } from 'vitest';
import { readInput } from '../../src/formats/read.js';
import { FILE_FORMATS, OUTPUT_FORMATS } from '../../src/formats/registry.js';
import { TWO_BUSES } from '../cli/command.js';

const inMemory = (texts) => ({
  bytes: async (path) => new TextEncoder().encode(texts[path]),
  isFolder: () => false,
  list: () => [],
  realPath: (path) => path,
  paths: posix,
});

test('a reader reaches other files through the access that it is given, and each is recorded', async () => {
  const parallel = TWO_BUSES.replace(/ {2}1 7 0 0\.1.*\n/, '$&$&');
  const access = inMemory({ 'two.m': parallel, 'outages.txt': 'branch 2\n' });
  const read = (contingencies) => readInput('two.m', access, { contingencies }, String);
  const [none, one, both] = await Promise.all([undefined, 'outages.txt', 'N-1'].map(read));
  expect([none.files, one.files, both.files]).toEqual([['two.m'], ['two.m', 'outages.txt'], ['two.m']]);
  expect(one.problem.constraints.length).toBeGreaterThan(none.problem.constraints.length);
  expect(both.problem.constraints.length).toBeGreaterThan(one.problem.constraints.length);
});

test("the manual's table lists the registry's extensions", () => {
  const [table] = readFileSync('docs/formats.md', 'utf8').split('\n## ');
  const listed = table.match(/^\| `[^|]+/gm).flatMap((cell) => cell.match(/(?<=`\.)[\w-]+/g));
  expect(new Set(listed)).toEqual(new Set([...FILE_FORMATS, ...OUTPUT_FORMATS].map(({ extension }) => extension)));
});
