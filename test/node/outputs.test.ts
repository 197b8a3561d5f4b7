import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { Outputs, writeFiles } from '../../src/node/outputs.js';

let folder;
const path = (...names) => join(folder, ...names);

beforeEach(() => {
  folder = fs.mkdtempSync(join(tmpdir(), 'polycert-'));
  fs.writeFileSync(path('input.m'), 'input');
});
afterEach(() => fs.rmSync(folder, { recursive: true }));

test.each(['symlinkSync', 'linkSync'])('an input is recognised through %s', (link) => {
  fs[link](path('input.m'), path('alias.m'));
  expect(() => new Outputs([path('input.m')]).reserve(path('alias.m'))).toThrow('refusing to overwrite the input');
});

test('two outputs cannot share a path', () => {
  const outputs = new Outputs([]);
  outputs.reserve(path('out.m'));
  expect(() => outputs.reserve(`${folder}/./out.m`)).toThrow('another output');
});

test('a file cannot stand for a folder, nor a folder for a file', () => {
  expect(() => new Outputs([]).reserve(folder)).toThrow('this is a folder');
  expect(() => new Outputs([]).reserveFolder(path('input.m'), ['a.txt'])).toThrow('cannot write');
  expect(() => new Outputs([]).reserveFolder(path('input.m', 'deeper'), ['a.txt'])).toThrow('cannot write');
});

test('when one file cannot be written, none changes and no draft is left', async () => {
  fs.writeFileSync(path('old.txt'), 'old');
  const texts = new Map([
    [path('old.txt'), 'new'],
    [path('input.m', 'impossible.txt'), 'new'],
  ]);
  await expect(writeFiles(texts)).rejects.toThrow('impossible.txt: cannot write');
  expect(fs.readdirSync(folder).sort()).toEqual(['input.m', 'old.txt']);
  expect(fs.readFileSync(path('old.txt'), 'utf8')).toBe('old');
});

test('writes through a link, and into a folder that does not exist yet', async () => {
  fs.writeFileSync(path('target.txt'), 'old');
  fs.symlinkSync(path('target.txt'), path('link.txt'));
  await writeFiles(new Map([path('link.txt'), path('a', 'b', 'c.txt')].map((name) => [name, 'new'])));
  expect([path('target.txt'), path('a', 'b', 'c.txt')].map((name) => fs.readFileSync(name, 'utf8'))).toEqual([
    'new',
    'new',
  ]);
});
