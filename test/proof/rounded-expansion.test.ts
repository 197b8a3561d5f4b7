import fc from 'fast-check';
import { expect, test } from 'vitest';
import { load } from '../../src/node/index.js';
import { compile } from '../../src/problem/compile.js';
import { premiseId } from '../../src/problem/fact.js';
import { Checker } from '../../src/proof/checker.js';
import { leastRemainder } from '../../src/proof/rules/identity.js';
import { splitOffRounded } from '../../src/proof/rules/rounded-expansion.js';

const model = compile((await load('examples/valley7.m')).problem);
const { knowledge } = new Checker(model);
const usable = [...model.rows.entries()].filter(([, row]) => !row.localOnly);
const sides = usable.flatMap(([index, row]) => {
  if (row.part === 'abs') return [];
  if (row.lower === row.upper) return [premiseId(index, 'equal')];
  return ['lower', 'upper'].filter((side) => Number.isFinite(row[side])).map((side) => premiseId(index, side));
});
const discs = usable.filter(([, { part }]) => part === 'abs').map(([index]) => premiseId(index, 'disc'));
const voltages = model.kinds.flatMap((kind, v) => (kind === 'complex' ? [[2 * v], [2 * v + 1]] : []));

const number = fc.integer({ min: -1e6, max: 1e6 }).map((n) => n / 7919);
const numbers = (length) => fc.array(number, { minLength: length, maxLength: length });
const square = fc.oneof(
  fc.record({
    facts: fc.constant([]),
    basis: fc.shuffledSubarray([[], ...voltages], { minLength: 3, maxLength: 3 }),
    factor: numbers(12),
  }),
  fc.record({
    facts: fc.constant([]),
    disc: fc.constantFrom(...discs).map((fact) => ({ fact, split: 1 })),
    basis: fc.constant([[], []]),
    factor: numbers(8),
  }),
);
const stepOf = (facts, values, squares) => ({
  rule: 'identity',
  id: 0,
  target: 'objective',
  within: [],
  centres: [],
  multiples: [],
  weights: { facts, values },
  squares,
});

test('the expansion in doubles proves no more than the exact one, and less only by rounding', () => {
  const weights = fc.array(fc.tuple(fc.constantFrom(...sides), number.map(Math.abs)), { maxLength: 30 });
  fc.assert(
    fc.property(weights, fc.array(square, { maxLength: 6 }), (pairs, squares) => {
      const step = stepOf(
        pairs.map(([id]) => id),
        pairs.map(([, value]) => value),
        squares,
      );
      const { rest } = splitOffRounded(step, knowledge.premises, knowledge.regionWithin([]).range);
      expect([rest.weights.facts, rest.squares]).toEqual([[], []]);
      const [exact, rounded] = [false, true].map((mayRound) => leastRemainder(step, knowledge, mayRound));
      // The two sum their remainders in different orders.
      expect(rounded.least - exact.least).toBeLessThanOrEqual(1e-14 * exact.size);
      expect(exact.least - rounded.least).toBeLessThanOrEqual(1e-12 * (exact.size + Math.abs(exact.least)));
    }),
  );
});

test('what cancels in doubles alone leaves a radius', () => {
  const [balance] = usable.find(([, { lower, upper }]) => lower === upper);
  const step = stepOf(Array(3).fill(premiseId(balance, 'equal')), [1e20, 1, -1e20], []);
  const one = stepOf([premiseId(balance, 'equal')], [1], []);
  expect(leastRemainder(step, knowledge, true).least).toBeLessThan(leastRemainder(one, knowledge).least - 1e3);
});

test.each([
  ['a negative weight on an inequality', [sides.find((id) => knowledge.fact(id).kind === 'inequality')], [-1], []],
  [
    'a row for points alone',
    [
      premiseId(
        model.rows.findIndex(({ localOnly }) => localOnly),
        'lower',
      ),
    ],
    [1],
    [],
  ],
  ['a disc cited as a polynomial', [discs[0]], [1], []],
  ['a weight that is not finite', [sides[0]], [Infinity], []],
  [
    'a side cited as a disc',
    [],
    [],
    [{ facts: [], disc: { fact: sides[0], split: 1 }, basis: [[], []], factor: [1, 0, 1, 0] }],
  ],
])('%s is rejected', (_, facts, values, squares) => {
  expect(() => leastRemainder(stepOf(facts, values, squares), knowledge, true)).toThrow();
});
