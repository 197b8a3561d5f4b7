import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';
import fc from 'fast-check';
import { afterAll, describe, expect, test } from 'vitest';
import { findCases } from '../../src/bench/cases.js';
import { bench, mergeResults, readResults } from '../../src/bench/index.js';
import { planRuns } from '../../src/bench/plan.js';
import { Results } from '../../src/bench/results-file.js';
import { answers, keyOf } from '../../src/bench/row.js';

const FIXTURE = 'test/bench/fixtures/results.v1.jsonl';
const text = readFileSync(FIXTURE, 'utf8');
const lines = text.trimEnd().split('\n');
const folder = mkdtempSync(join(tmpdir(), 'polycert-'));
afterAll(() => rmSync(folder, { recursive: true }));

function written(name, content = '') {
  mkdirSync(dirname(join(folder, name)), { recursive: true });
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

describe('a results file', () => {
  test('of version 1 is read', () => {
    expect(readResults(FIXTURE).map(({ file, order, outcome }) => `${file} ${order} ${outcome}`)).toEqual([
      'quartic.pop 1 refused',
      'quartic.pop 2 finished',
      'triangle.pop 1 finished',
      'triangle.pop 2 finished',
    ]);
  });

  test('of version 2 is read, with its orders and settings', () => {
    const rows = readResults('test/bench/fixtures/results.v2.jsonl');
    expect(rows.map(({ order, settings }) => [order, settings])).toEqual([
      [1, {}],
      ['c1=2+c2=2', {}],
      ['auto', {}],
      [2, { termSparsitySteps: 2 }],
    ]);
  });

  test('that was cut at any byte keeps its whole rows, and takes the others', () => {
    const ends = [0, 1, lines[0].length - 1, lines[0].length, lines[0].length + 1];
    const check = (length) => {
      const path = written('cut.jsonl', text.slice(0, length));
      const results = new Results(path);
      for (const row of readResults(FIXTURE)) if (!results.rows.has(keyOf(row))) results.add(row);
      expect(readFileSync(path, 'utf8')).toBe(text);
    };
    fc.assert(fc.property(fc.nat(text.length), check), { examples: ends.map((length) => [length]) });
  });

  test('may have a byte-order mark, Windows line ends and empty lines', () => {
    expect(readResults(written('windows.jsonl', `\uFEFF${lines.join('\r\n\r\n')}`))).toEqual(readResults(FIXTURE));
  });

  test.each([
    ['notes, with no newline', ':1: this is not a row'],
    [lines.join('\r'), ':1: this is not a row'],
    ['{"name":"other JSON"}\n', ':1: this is not a row'],
    [`${lines[0].slice(0, 50)}\n${lines[1]}\n`, ':1: this is not a row'],
    [`${lines[0]}\n${lines[1].replace('"version":1', '"version":3')}\n`, ':2: this row has version 3'],
    [`${lines[1].replace('"order":2', '"order":"2"')}\n`, ':1: order is wrong'],
  ])('that holds anything else is refused and left as it is (%#)', (content, message) => {
    const path = written('other.jsonl', content);
    expect(() => new Results(path)).toThrow(path + message);
    expect(readFileSync(path, 'utf8')).toBe(content);
  });
});

test('merging keeps the later of two rows for a run, and adds nothing the second time', () => {
  const later = { ...JSON.parse(lines[1]), lowerBound: -7, finishedAt: '2999-01-01T00:00:00.000Z' };
  written('parts/a.jsonl', `${JSON.stringify(later)}\n${lines[3]}\n`);
  written('parts/b.jsonl', `${lines.slice(0, 3).join('\n')}\n`);
  const out = join(folder, 'merged.jsonl');
  for (let time = 0; time < 2; time++) {
    expect(mergeResults(join(folder, 'parts/*.jsonl'), out)).toEqual(readResults(FIXTURE).with(1, later));
    expect(readFileSync(out, 'utf8').trimEnd().split('\n')).toHaveLength(4);
  }
});

test('a run is made again if its input has changed, or the limit that stopped it has been raised', () => {
  const row = readResults(FIXTURE)[1];
  const longer = { ...row, limits: { ...row.limits, seconds: 2 * row.limits.seconds } };
  expect(answers(row, longer)).toBe(true);
  expect(answers(row, { ...row, sha256: 'other' })).toBe(false);
  expect(answers({ ...row, outcome: 'time-limit' }, row)).toBe(true);
  expect(answers({ ...row, outcome: 'time-limit' }, longer)).toBe(false);
  expect(answers({ ...row, outcome: 'memory-limit' }, longer)).toBe(true);
});

test('the shards of a sweep hold every run once, in equal parts', () => {
  const upTo = (count) => Array.from({ length: count }, (_, at) => at + 1);
  const few = fc.integer({ min: 1, max: 7 });
  fc.assert(
    fc.property(few, few, few, (files, orders, count) => {
      const plan = (shard) =>
        planRuns(
          upTo(files).map((at) => `${at}.pop`),
          { orders: upTo(orders) },
          shard,
        ).map(keyOf);
      const shards = upTo(count).map((index) => plan({ index, count }));
      expect(shards.flat().sort()).toEqual(plan().sort());
      expect(shards.flat()).toHaveLength(files * orders);
      for (const shard of shards) expect(shard.length).toBeLessThanOrEqual(Math.ceil((files * orders) / count));
    }),
  );
});

test('files, folders and patterns name each case once', () => {
  const names = ['case14.m', 'case9.m', 'README.md', 'deep/[x].pop.gz', 'grid/PowerSystem.raw', 'grid/generator.csv'];
  for (const name of names) written(`cases/${name}`);
  const root = join(folder, 'cases');
  const found = (...given) => findCases(given.map((name) => join(root, name))).map((path) => relative(root, path));
  expect(found('.', 'case9.m')).toEqual(['case9.m', 'case14.m', 'deep/[x].pop.gz', 'grid']);
  expect(found('*.m')).toEqual(['case9.m', 'case14.m']);
  expect(found('deep/[x].pop.gz', 'grid/')).toEqual(['deep/[x].pop.gz', 'grid']);
  expect(() => found('case5.m')).toThrow('case5.m: no such file or folder');
  expect(() => found('*.dat')).toThrow('*.dat: nothing matches');
  expect(() => found('*.md')).toThrow('there is no case here');
});

test.each([
  [{ order: 2 }, 'unknown option order'],
  [{ orders: [0] }, 'the option orders.0 is wrong'],
  [{ shard: { index: 3, count: 2 } }, 'its index is above its count'],
])('the library refuses %j', (options, message) => expect(bench([], options)).rejects.toThrow(message));
