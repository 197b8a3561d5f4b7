import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fixture, pop } from './support.js';
import { refusalOf } from './refusal.js';

const problem = pop(fixture('rejected/problem.pop'));
const reasons = fixture('rejected/reasons.txt')
  .trim()
  .split('\n')
  .map((line) => /(.*?): (.*)/.exec(line).slice(1));

test('every wrong certificate has its reason', () => {
  const files = readdirSync(new URL('fixtures/rejected', import.meta.url)).filter((name) => name.endsWith('.json'));
  expect(reasons.map(([name]) => `${name}.json`).sort()).toEqual(files.sort());
});

test.each(reasons)('%s is rejected: %s', async (name, reason) => {
  expect(await refusalOf(problem, fixture(`rejected/${name}.json`))).toContain(reason);
});
