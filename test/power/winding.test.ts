import { expect, test } from 'vitest';
import { convert, solve } from '../../src/index.js';
import { compile } from '../../src/problem/compile.js';
import { maxViolation } from '../../src/problem/model.js';
import { existenceAt, withProvedObjective } from '../../src/proof/rules/existence.js';
import { checkWinding } from '../../src/proof/rules/winding.js';
import { branch, bus, caseText, gen, price, problemOf } from './support.js';

const IDS = [1, 2, 3, 4, 5];
/** Each bus lags the last by 72 degrees, so the phases wind once round the ring. */
const ring = (angles, last = angles, type = 2) =>
  caseText({
    bus: IDS.map((id) => bus(id, { type: id === 1 ? 3 : id === 4 ? type : 2, va: [0, -72, -144, 144, 72][id - 1] })),
    gen: IDS.map((id) => gen(id)),
    branch: IDS.map((id) => branch(id, (id % 5) + 1, { x: 1, angles: id === 5 ? last : angles })),
    gencost: IDS.map(() => price(1)),
  });
const check = (text, radius = 1e-9) => {
  const model = compile(problemOf(text));
  return () => checkWinding(model, model.start, radius);
};

test.each([
  ['narrow', [1, 89]],
  ['wide', [-120, 120]],
  ['one-sided', [1, 361]],
  ['without rows', [-180, 180]],
])('a winding breaks limits that are %s', (_, angles) => {
  expect(check(ring(angles))).toThrow(/true phases cannot meet their limits, near angle_/);
});

test('a winding is right where one branch can take the whole turn', () => {
  expect(check(ring([1, 89], [0, 0]))).not.toThrow();
  expect(check(ring([1, 89], [-300, 300]))).not.toThrow();
  expect(check(ring([72, 89], [-300, -280]))).not.toThrow();
});

test('a second reference fixes its true angle', () => {
  expect(check(ring([1, 89], [0, 0], 3))).toThrow(/true phases/);
});

test('the whole ball must keep a limit that no row holds', () => {
  expect(check(ring([1, 89], [-288.1, 300]), 1e-6)).not.toThrow();
  expect(check(ring([1, 89], [-288.1, 300]), 1e-2)).toThrow(/true phases/);
  expect(check(ring([1, 89], [0, 0]), 0.6)).toThrow(/too near 0/);
});

test('every copy of the network has the limits', () => {
  const { phaseLimits } = compile(problemOf(ring([1, 89]), { contingencies: 'n-1' }));
  expect(phaseLimits!.filter(({ group }) => group === 'c1').map(({ name }) => name)).toEqual(
    [2, 3, 4, 5].map((row) => `angle_${row}_c1`),
  );
});

test('a point that winds wrongly is not feasible', () => {
  const model = compile(problemOf(ring([1, 89])));
  expect(maxViolation({ ...model, rows: [] }, model.start)).toBe(2 * Math.PI);
});

test('no point is proved to exist where it winds wrongly', () => {
  const prove = (text) => {
    const model = { ...compile(problemOf(text)), rows: [] };
    return () => withProvedObjective(existenceAt(model.start), 0, model);
  };
  expect(prove(ring([1, 89], [0, 0]))).not.toThrow();
  expect(prove(ring([1, 89]))).toThrow(/true phases/);
});

test('the reported angles are the true ones', async () => {
  const { buses } = await solve(problemOf(ring([72, 72], [0, 0])));
  buses!.forEach(({ va }, k) => expect(va).toBeCloseTo(-72 * k, 5));
});

test('a converted file is said to lack the limits', () => {
  expect(convert(problemOf(ring([1, 89])), 'pop').notes.join()).toMatch(/only up to whole turns/);
  expect(convert(problemOf(ring([0, 0])), 'pop').notes.join()).not.toMatch(/whole turns/);
});
