import { readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { useCommand } from './command.js';

// Files as the release (commit cb91014) stored them, never to be written anew. In fixtures/release/, its `certify`
// wrote the certificates, and its `convert` valley7.pop and mixed.pop. The figures are those that it printed.
const STORED = [
  'fixtures/release/valley7.m',
  'fixtures/release/valley7.v1.json.gz',
  'fixtures/release/valley7.pop',
  'fixtures/release/mixed.pop',
  'fixtures/release/keywords.pop',
  'fixtures/release/ring5.m',
  'fixtures/release/ring5.v1.json.gz',
  'fixtures/release/scenario.v1.json.gz',
  'fixtures/release/tie.m',
  'fixtures/release/tie.v1.json.gz',
  'proof/fixtures/all-rules.pop',
  'proof/fixtures/all-rules.v1.json',
  'bench/fixtures/results.v1.jsonl',
];
const { json, path, run } = useCommand(
  Object.fromEntries(STORED.map((file) => [file.split('/').at(-1), readFileSync(`test/${file}`)])),
);

test.each([
  ['all-rules.pop', 'all-rules.v1.json', 2.25, 2.25],
  ['valley7.m', 'valley7.v1.json.gz', 5348.011188592951, 5349.07079477574],
])('a certificate of version 1 keeps its bound and its point: %s %s', (problem, certificate, lower, upper) => {
  const result = json(['verify', problem, certificate]);
  expect(result.verified).toBe(true);
  expect(result.lowerBound).toBeCloseTo(lower, 8);
  // The stored point is feasible to 1e-9 or so, and the exact one beside it may cost that much more.
  expect(result.upperBound).toBeGreaterThanOrEqual(upper - 5e-9);
  expect(result.upperBound).toBeLessThanOrEqual(upper * (1 + 1e-9));
});

test.each([
  ['two rounds of tightening', ['ring5.m', 'ring5.v1.json.gz'], 18297.373658744993, 18297.552974764145],
  [
    'many rounds, with outages',
    [resolve('examples/valley7-scenario'), 'scenario.v1.json.gz'],
    8320.10406605381,
    8320.759827759714,
  ],
  [
    'a branch of tiny impedance',
    ['tie.m', 'tie.v1.json.gz', '--flow-limit=current'],
    5084.198253842578,
    5084.1983164504545,
  ],
])('a certificate of version 1 holds for the numbers as written: %s', (_, words, lower, upper) => {
  const result = json(['verify', ...words]);
  expect(result).toMatchObject({ exit: 0, status: 'optimal', verified: true });
  expect(result.lowerBound).toBeLessThanOrEqual(lower);
  expect(result.lowerBound).toBeGreaterThan(lower * (1 - 1e-8));
  expect(result.upperBound / upper).toBeCloseTo(1, 6);
});

test('a certificate of version 1 whose claim is raised by 1e-5 is still rejected', () => {
  const certificate = JSON.parse(gunzipSync(readFileSync(path('ring5.v1.json.gz'))).toString());
  certificate.steps.findLast(({ target }) => target === 'objective').bound *= 1 + 1e-5;
  writeFileSync(path('raised.json'), JSON.stringify(certificate));
  expect(json('verify ring5.m raised.json')).toMatchObject({ exit: 1, status: 'rejected' });
});

test('names that have since gained a meaning in .pop files are still names', () => {
  expect(json('certify keywords.pop --threads 1').upperBound).toBeCloseTo(-4, 5);
});

test('a network converted to .pop keeps its first-order bound', () => {
  expect(json('bound valley7.pop --threads 1').lowerBound).toBeCloseTo(5315.016, 1);
});

test('a converted .pop file with every kind of variable keeps its optimum', () => {
  const result = json('certify mixed.pop --threads 1');
  expect(result).toMatchObject({ status: 'optimal', sense: 'maximize' });
  expect(result.lowerBound).toBeCloseTo(7, 4);
});

test('bench results of version 1 keep every run', () => {
  const { stdout } = run('bench --merge results.v1.jsonl');
  expect(stdout).toMatch(/quartic\.pop +2 +bounded +-0\.25000001/);
  expect(stdout).toMatch(/triangle\.pop +1 +bounded +2\.2500001/);
  expect(stdout).toContain('4 runs; 1 refused');
});

test('--from goes on from a certificate of version 1, and only a new certificate may replace it', () => {
  const result = json('certify valley7.m --from valley7.v1.json.gz --gap 0.005% --certificate on.json');
  expect(result).toMatchObject({ exit: 0, status: 'optimal', pointVerified: true });
  expect(result.rounds[0].lowerBound).toBeCloseTo(5348.011188592951, 8);
  expect(result.buses).toHaveLength(7);
  expect(run('certify valley7.m --from on.json --certificate on.json').status).toBe(0);
  expect(json('verify valley7.m on.json').lowerBound).toBe(result.lowerBound);
  expect(run('certify valley7.m --from on.json --report on.json').stderr).toMatch(/refusing to overwrite/);
  const other = run('certify mixed.pop --from on.json');
  expect(other).toMatchObject({ status: 2, stderr: expect.stringMatching(/^error: mixed\.pop: on\.json is no proof/) });
});
