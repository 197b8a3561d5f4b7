import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { bound } from '../../src/api/bound.js';
import { certify } from '../../src/api/certify.js';
import { matpowerProblem, readMatpower } from '../../src/formats/matpower/index.js';
import { compile } from '../../src/problem/compile.js';
import { Checker } from '../../src/proof/checker.js';
import { budgetFor } from '../../src/proof/format/allowance.js';
import { decodeSteps } from '../../src/proof/format/encoding.js';
import { COSTLY, PROBLEM } from './costly.js';
import { refusalOf } from './refusal.js';
import { pop } from './support.js';

test.each(Object.entries(COSTLY))('%s is refused', { timeout: 60_000 }, async (_, [reason, write]) => {
  expect(await refusalOf(pop(PROBLEM), write())).toMatch(new RegExp(reason));
});

describe('a proof that polycert writes takes under a fifth of what its size earns, so a longer one fits too', () => {
  const valley = matpowerProblem(readMatpower(readFileSync('examples/valley7.m', 'utf8'), 'valley7.m'));
  const quartic = pop(
    'real a, b, c, d',
    'minimize (a*b - c)^2 + a*c*d - b^3 + d',
    'subject to',
    'a^2 + b^2 + c^2 + (d - 0.3)^2 <= 2',
  );
  const ring = pop('binary a, b, c, d, e', 'maximize (a-b)^2 + (b-c)^2 + (c-d)^2 + (d-e)^2 + (e-a)^2');

  test.each([
    ['a network', valley, () => certify(valley, { maxOrder: 1 })],
    ['dense order 3', quartic, () => bound(quartic, { order: 3, dense: true })],
    ['a closed gap in binaries', ring, () => certify(ring)],
  ])('%s', async (_, problem, prove) => {
    const [{ certificate }, model] = [await prove(), compile(problem)];
    const [budget, checker] = [budgetFor(model, certificate), new Checker(model)];
    const free = budgetFor({ ...model, rows: [], objective: [] }, { ...certificate, steps: [] }).allowed;
    budget.run(() => decodeSteps(model, certificate).forEach((step) => checker.accept(step)));
    expect(budget.operations).toBeGreaterThan(0);
    expect(budget.operations).toBeLessThan((budget.allowed.operations - free.operations) / 5);
    expect(budget.peak).toBeLessThan((budget.allowed.bytes - free.bytes) / 5);
  });
});
