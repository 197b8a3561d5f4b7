import { expect, test } from 'vitest';
import { Checker, Rejection } from '../../src/proof/checker.js';
import { identity, setUp } from './support.js';

const { model, side, terms } = setUp(
  'integer j, k',
  'real x',
  'minimize j*k + k',
  'subject to',
  'half: 2*j*k + 2*k >= 3',
  'exact: j*k + k >= 1',
  'loose: x >= 1.5',
);
const step = {
  rule: 'rounding',
  id: 1,
  target: terms({ 'j k': 1, k: 1 }),
  bound: 2,
  fact: side('half', 'lower'),
  weight: 0.5,
};

function boundOf(...steps) {
  const checker = new Checker(model);
  for (const each of [...steps, identity(2, { bound: 2, weights: [[1, 1]] })]) checker.accept(each);
  return checker.bound;
}

test('a whole polynomial of at least 1.5 is at least 2', () => {
  expect(boundOf(step)).toBe(2);
});

test.each([
  ['a higher bound', { bound: 3 }],
  ['a bound that is not whole', { bound: 2.25 }],
  ['a fact that is tight at a whole number', { fact: side('exact', 'lower'), weight: 1 }],
  ['a real variable', { target: terms({ x: 1 }), fact: side('loose', 'lower'), weight: 1 }],
  ['a coefficient that is not whole', { target: terms({ 'j k': 0.75, k: 0.75 }), weight: 0.375 }],
  ['a negative weight', { target: terms({ 'j k': -1, k: -1 }), bound: -1, weight: -0.5 }],
])('is refused with %s', (_, change) => {
  expect(() => new Checker(model).accept({ ...step, ...change })).toThrow(Rejection);
});

test('keeps the cut-off that its fact rests on', () => {
  const cited = identity(3, { target: step.target, bound: 1.5, weights: [[step.fact, 0.5]], within: [0] });
  expect(boundOf({ rule: 'cutoff', id: 0, value: 1.75 }, cited, { ...step, fact: 3, weight: 1 })).toBe(1.75);
});
