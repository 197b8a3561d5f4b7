import { expect, test } from 'vitest';
import { readMatpower, writeMatpower } from '../../src/index.js';
import { branch, bus, caseText, expectNear, expectOptimum, firstOrder, gen, price } from './support.js';

const FREE = { vMin: 0.5, vMax: 1.5 };
const dispatch = (ties) =>
  caseText({
    bus: [bus(1), bus(2, { pd: 72, ...FREE })],
    gen: [gen(1), gen(2)],
    branch: ties,
    gencost: [price(10), price(30)],
  });

test.each([0, 1e-13, 1e-9, 1e-6])('a tie of x = %s before a load changes nothing', async (x) => {
  const buses = [bus(1), bus(2, FREE), bus(3, { pd: 90, ...FREE })];
  const branches = [branch(1, 2, { r: 0.1, x: 0 }), branch(2, 3, { x })];
  const result = await firstOrder(caseText({ bus: buses, gen: [gen(1)], branch: branches, gencost: [price(10)] }));
  // 0.9 = V (1 - V) / 0.1 gives V = 0.9, and so a current of 1.
  expectOptimum(result, 1000);
  expect(result).toMatchObject({ status: 'optimal', pointVerified: true });
  expectNear(result.branches[1].pf, 90);
});

test('a switch keeps its rating and its tap', async () => {
  const result = await firstOrder(dispatch([branch(1, 2, { x: 0, rating: 50, tap: 1.25, shift: 10 })]));
  expectOptimum(result, 50 * 10 + 22 * 30);
  expect(result.buses[1]).toMatchObject({ vm: expect.closeTo(0.8, 6), va: expect.closeTo(-10, 5) });
});

test('a limit on its current scales with the voltage', async () => {
  const result = await firstOrder(dispatch([branch(1, 2, { x: 0, rating: 50, tap: 1.25 })]), { flowLimit: 'current' });
  expectOptimum(result, 40 * 10 + 32 * 30);
  expect(result.branches[0].muSt).toBeCloseTo(0.8 * 20, 2);
});

test('a tiny resistance still loses power', async () => {
  const text = caseText({
    bus: [bus(1), bus(2, { pd: 1000, ...FREE })],
    gen: [gen(1, { pMax: 2000 })],
    branch: [branch(1, 2, { r: 1e-6, x: 0 })],
    gencost: [price(1)],
  });
  // r I^2 is 1e-4 per unit.
  expect((await firstOrder(text)).losses).toBeCloseTo(0.01, 5);
});

test.each([0, 1e-9])('a tie of x = %s to an empty bus carries nothing, and the point is proved', async (x) => {
  const buses = [bus(1), bus(2, { pd: 40, ...FREE }), bus(3, FREE)];
  const result = await firstOrder(
    caseText({ bus: buses, gen: [gen(1)], branch: [branch(1, 2), branch(2, 3, { x })], gencost: [price(10)] }),
  );
  expectOptimum(result, 400);
  expect(result).toMatchObject({ status: 'optimal', pointVerified: true });
});

test.each([0, 1e-9])('a solved case stores the flow through a tie of x = %s', async (x) => {
  const text = dispatch([branch(1, 2, { x, rating: 50 })]);
  const solved = writeMatpower(readMatpower(text, 'case.m'), await firstOrder(text));
  const { stored } = await firstOrder(solved);
  expect(stored.maxViolation).toBeLessThan(1e-8);
  expectNear(stored.objective, 50 * 10 + 22 * 30);
});
