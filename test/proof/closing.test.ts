import { expect, test } from 'vitest';
import { Checker } from '../../src/proof/checker.js';
import { Ledger } from '../../src/prover/ledger.js';
import { identity, setUp } from './support.js';

// The minimum is 0, but it is 1 where |x| >= 1.
const { model, terms } = setUp('real x', 'minimize x^2', 'subject to', '-2 <= x <= 2');
const at = (below, above = below) => ({ split: terms({ x: 1 }), below, above });
const cutoff = (id) => ({ rule: 'cutoff', id, value: 9 });

/** Both cases of a split, each with the bound that its box gives. They take the four ids from `first`. */
function casesOf(checker, split, first = 0) {
  return [0, 1].map((side) => {
    const id = first + 2 * side;
    const inner = checker.enterCase(split, side, id);
    inner.prove(identity(id + 1, { within: [id] }));
    return inner;
  });
}

function replayed({ steps }) {
  const checker = new Checker(model);
  for (const step of steps) checker.accept(step);
  return checker.bound;
}

test('the cases x <= -1 and x >= 1 do not prove x^2 >= 1', () => {
  const ledger = Ledger.of(model);
  const cases = [0, 1].map((side) => ledger.enterCase(at(-1, 1), side));
  for (const { ledger: inner, id } of cases) {
    inner.checker.prove(identity(inner.newId(), { within: [id] }));
    expect(inner.bound).toBeCloseTo(1, 9);
  }
  expect(() => ledger.joinCases(at(-1, 1), cases)).toThrow('do not cover');
  expect(() => ledger.joinCases(at(0), cases)).toThrow('another split');
  expect([ledger.bound, ledger.steps]).toEqual([-Infinity, []]);
});

test('a branch closes only from its own two cases, in their order', () => {
  const checker = new Checker(model);
  const [below, above] = casesOf(checker, at(1));
  const closing = (cases) => () => checker.closeBranch(at(1), cases, 99);
  expect(closing([above])).toThrow('two cases');
  expect(closing([above, above])).toThrow('other side');
  expect(closing([above, below])).toThrow('other side');
  expect(closing([casesOf(checker, at(-1))[0], above])).toThrow('another split');
  expect(closing(casesOf(checker, { ...at(1), split: terms({ x: -1 }) }))).toThrow('another split');
  expect(closing(casesOf(new Checker(model), at(1)))).toThrow('not open');
  expect(closing(casesOf(above, at(1), 10))).toThrow('not open');
  expect(checker.bound).toBe(-Infinity);

  expect(closing([below, above])().bound).toBeCloseTo(0, 9);
  expect(replayed(checker)).toBe(checker.bound);
  expect(closing([below, above])).toThrow('not open');
  expect(() => below.accept(cutoff(50))).toThrow('closed');
});

test('cases stay open until both have a bound, and may cite what was proved outside meanwhile', () => {
  const checker = new Checker(model);
  const cases = [0, 1].map((side) => checker.enterCase(at(1), side, side));
  expect(checker.closeBranch(at(1), cases, 99)).toBeUndefined();
  checker.accept(cutoff(2));
  for (const inner of cases) inner.prove(identity(3, { within: [2] }));
  checker.closeBranch(at(1), cases, 99);
  expect(checker.bound).toBeCloseTo(0, 9);
  expect(replayed(checker)).toBe(checker.bound);
});

test.each([1, 11])('a branch does not close once the outer scope has taken its id %i', (id) => {
  const checker = new Checker(model);
  const cases = casesOf(checker, at(1));
  cases[0].closeBranch(at(0), casesOf(cases[0], at(0), 10), 20);
  checker.accept(cutoff(id));
  expect(() => checker.closeBranch(at(1), cases, 99)).toThrow('used twice');
});
