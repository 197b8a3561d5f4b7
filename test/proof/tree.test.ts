import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readPop } from '../../src/index.js';
import { compile } from '../../src/problem/compile.js';
import { premiseId } from '../../src/problem/fact.js';
import { Checker, Rejection } from '../../src/proof/checker.js';
import { MOVE } from '../../src/proof/tree/walk.js';
import { Explorer } from '../../src/search/tree/linear/explorer.js';
import { lift } from '../../src/search/tree/linear/lifting.js';
import { Scribe } from '../../src/search/tree/linear/scribe.js';
import { statementsOf } from '../../src/search/tree/linear/statements.js';
import { movesOf, usedRows } from '../../src/search/tree/linear/transcript.js';
import { gridProblems } from '../support/grid-problems.js';

const { leaf, split, either, cap, row, product, bound } = MOVE;

describe('a tree for the least of -x y, where x + y <= 2 in [0, 2]^2, which is -1', () => {
  const lines = ['real x, y', 'integer k', 'complex z', 'minimize -x*y', 'subject to', 'x + y <= 2'];
  const model = compile(readPop([...lines, '0 <= x <= 2', '0 <= y <= 2', '0 <= k <= 3'].join('\n')));
  const [X, Y, K, XY, XX, KK] = [2, 3, 4, 5, 6, 7];
  const tree = {
    rule: 'tree',
    id: 9,
    within: [],
    monomials: [[0], [2], [4], [0, 2], [0, 0], [4, 4]],
    forms: [],
    rows: [
      ['fact', null, [[1, 1]]],
      ['fact', premiseId(0, 'upper'), []],
      ['corner', X, -1, Y, 1],
      ['corner', X, 1, Y, -1],
      ['scaled', 1, X, 1],
      ['tangent', X, 1],
    ],
  };
  const boundOf = (moves, changes = {}) => new Checker(model).proveTree({ ...tree, moves, ...changes })?.bound;

  test.each([
    ['ranges alone', [row, 0, leaf], -4],
    ['envelopes', [bound, 4, 0, 1, 1, 1, 2, 0.5, 3, 0.5, leaf], -2],
    ['a product with a row, and a tangent', [bound, 3, 0, 1, 4, 1, 5, 1, leaf], -1],
    ['a split', [split, X, 1, product, X, Y, row, 0, leaf, row, 1, product, X, Y, row, 0, leaf], -2],
    ['the worse of two cases', [split, X, 0.5, product, X, Y, row, 0, leaf, row, 0, leaf], -4],
    ['no more than a cap', [cap, -5, row, 0, leaf], -5],
    ['nothing for the second case by a bound of the first', [split, X, 1, bound, 1, 0, 1, leaf, leaf], undefined],
  ])('proves with %s', (_, moves, expected) => expect(boundOf(moves)).toBe(expected));

  test('is held to its claim, and to the cut-offs that it cites', () => {
    const checker = new Checker(model);
    expect(() => checker.accept({ ...tree, moves: [row, 0, leaf], bound: -3.9 })).toThrow('proves only -4');
    checker.accept({ rule: 'cutoff', id: 0, value: -7 });
    checker.accept({ ...tree, rows: [['fact', 0, []]], moves: [row, 0, leaf], bound: Infinity });
    expect(checker.bound).toBe(-7);
  });

  test.each([
    ['a case has no leaf', [split, X, 1, leaf]],
    ['moves follow the last leaf', [leaf, leaf]],
    ['unknown or incomplete', [8, leaf]],
    ['unknown or incomplete', [bound, 2, 0, 1, leaf]],
    ['unknown or incomplete', [bound, -1, leaf]],
    ['negative weight', [bound, 1, 1, -1, leaf]],
    ['negative weight', [bound, 1, 2, -1, leaf]],
    ['a row does not exist', [bound, 1, 0.5, 1, leaf]],
    ['is none', [row, 2, leaf]],
    ['a column does not exist', [split, 8, 0, leaf, leaf]],
    ['a split is too large', [split, K, 2 ** 53 + 2, leaf, leaf]],
    ['do not cover', [either, X, Y, leaf, leaf]],
    ['a product has no column', [product, XY, XX, leaf]],
    ['not on whole numbers', [leaf], { rows: [['chord', X, 0]] }],
    ['not on whole numbers', [leaf], { rows: [['chord', K, 0.5]] }],
    ['multiplies an inequality', [leaf], { rows: [tree.rows[1], ['multiple', 0, X]] }],
    ['is none', [leaf], { rows: [['scaled', 0, X, 1]] }],
    ['through a monomial', [leaf], { rows: [['fact', null, [[KK, 1]]]] }],
    ['two columns', [leaf], { monomials: [[0], [0]] }],
    ['complex variable', [leaf], { monomials: [[6]] }],
    ['a form has no column', [leaf], { forms: [[{ monomial: [2, 2], re: 1, im: 0 }]] }],
  ])('is rejected: %s', (reason, moves, changes) => expect(() => boundOf(moves, changes)).toThrow(reason));
});

test('a bound rises to the next value that an objective in whole variables can take', () => {
  const model = compile(readPop('binary a, b\nminimize 0.05 + 0.6*a - 0.9*a*b'));
  const tree = {
    rule: 'tree',
    id: 0,
    within: [],
    monomials: [[0], [0, 2]],
    forms: [],
    rows: [['fact', null, [[1, 1]]]],
  };
  const { bound: proved } = new Checker(model).proveTree({ ...tree, moves: [cap, -1.1, row, 0, leaf] });
  expect(proved).toBeLessThanOrEqual(-0.85);
  expect(proved).toBeCloseTo(-0.85, 12);
});

test('no change to the numbers of a real tree proves more than enumeration finds', () => {
  const values = fc.oneof(fc.integer({ min: -2, max: 12 }), fc.double({ noNaN: true, noDefaultInfinity: true }));
  const changes = fc.array(fc.tuple(fc.nat(), values), { minLength: 20, maxLength: 20, size: 'max' });
  let accepted = 0;
  fc.assert(
    fc.property(gridProblems(['binary', 'integer', 'real'], 2), changes, ({ problem, least }, edits) => {
      const checker = new Checker(compile(problem()));
      const { premises } = checker.known;
      const lifting = lift(statementsOf(premises), checker.model.kinds, checker.box);
      const explorer = new Explorer(Scribe.of(lifting, premises, checker.box), lifting);
      explorer.queue.push(explorer.tree.root);
      explorer.cap = least + 1;
      for (let node = 0; node < 12 && explorer.hasWork; node++) explorer.step(() => true);
      const moves = movesOf(explorer.tree.root);
      const tree = { ...lifting, rule: 'tree', within: [], rows: usedRows(moves, explorer.scribe.table) };
      edits.forEach(([place, value], id) => {
        try {
          checker.proveTree({ ...tree, id, moves: id === 0 ? moves : moves.with(place % moves.length, value) });
          accepted++;
        } catch (error) {
          if (!(error instanceof Rejection)) throw error;
        }
      });
      expect(checker.bound).toBeLessThanOrEqual(least + 1e-12);
    }),
    { numRuns: 100 },
  );
  expect(accepted).toBeGreaterThan(400);
});
