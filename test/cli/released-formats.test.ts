import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { useCommand } from './command.js';

// Files as the release (commit cb91014) stored them, never to be written anew. In fixtures/release/, its `certify`
// wrote the certificate of valley7.m, and its `convert` the .pop files. The figures are those that it printed.
const STORED = [
  'fixtures/release/valley7.m',
  'fixtures/release/valley7.v1.json.gz',
  'fixtures/release/valley7.pop',
  'fixtures/release/mixed.pop',
  'proof/fixtures/all-rules.pop',
  'proof/fixtures/all-rules.v1.json',
  'bench/fixtures/results.v1.jsonl',
];
const { json, run } = useCommand(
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
