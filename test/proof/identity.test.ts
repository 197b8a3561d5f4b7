import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { real } from '../../src/algebra/polynomial.js';
import { evaluateTerms } from '../../src/algebra/terms.js';
import { compile } from '../../src/problem/compile.js';
import { premiseId } from '../../src/problem/fact.js';
import { Problem } from '../../src/problem/problem.js';
import { Checker, Rejection } from '../../src/proof/checker.js';
import { identity, setUp } from './support.js';

function expectBound(step, expected) {
  expect(step.bound).toBeLessThanOrEqual(expected);
  expect(step.bound).toBeCloseTo(expected, 8);
}

describe('an identity proves', () => {
  test('a bound with no remainder exactly, and not the next double', () => {
    const { checker, square } = setUp('real x', 'minimize x^2 - 2*x + 3');
    const step = checker.prove(identity(0, { squares: [square(['', 'x'], [[1, -1]])] }));
    expect([step.bound, checker.bound]).toEqual([2, 2]);
    checker.accept({ ...step, id: 1, bound: 2 + 2 ** -51 });
    expect(checker.bound).toBe(2);
    expect(() => checker.accept({ ...step, id: 2, bound: 2 + 1e-7 })).toThrow('proves only 2');
  });

  test('with complex squares and an equality of either sign', () => {
    const { checker, square, side } = setUp(
      'complex z',
      'minimize 2*im(z) - 5*abs2(z)',
      'subject to',
      'c: abs2(z) == 1',
    );
    const squares = [square(['', 'z'], [[[0, 1], 1]])];
    expect(checker.prove(identity(0, { squares, weights: [[side('c', 'equal'), -6]] })).bound).toBe(-7);
  });

  test('with a disc', () => {
    const { checker, square, side } = setUp('complex z, w', 'minimize 2*im(z*w)', 'subject to', 'd: abs(z*w) <= 3');
    const disc = { fact: side('d', 'disc'), split: 1 };
    expect(checker.prove(identity(0, { squares: [square(['', ''], [[[0, 1], 1]], { disc })] })).bound).toBe(-6);
  });

  test('with a product of facts, and with a multiple of an equality', () => {
    const { checker, square, side, terms } = setUp(
      'real x, y, w',
      'minimize x*y + w^3',
      'subject to',
      'a: x >= 0',
      'b: y >= 0',
      'c: w == 2',
    );
    const squares = [square([''], [[1]], { facts: [side('a', 'lower'), side('b', 'lower')] })];
    const multiples = [{ fact: side('c', 'equal'), multiplier: terms({ 'w w': 1, w: 2, '': 4 }) }];
    expect(checker.prove(identity(0, { squares, multiples })).bound).toBe(8);
  });

  test('about a centre, where the remainder is small although the variable is large', () => {
    const { checker } = setUp(
      'real x, y',
      'minimize (x - 1000)*(y - 1000)',
      'subject to',
      '999 <= x <= 1001',
      '999 <= y <= 1001',
    );
    const centres = [0, 1].map((variable) => ({ variable, value: 1000 }));
    expectBound(checker.prove(identity(0, { centres })), -1);
  });

  test('with b^2 = b for a binary, unless it has a centre', () => {
    const { checker, square } = setUp('binary b', 'minimize -b');
    expect(checker.prove(identity(0, { squares: [square(['', 'b'], [[1, -1]])] })).bound).toBe(-1);
    const centred = { centres: [{ variable: 0, value: 1 }], squares: [square(['b'], [[1]])] };
    expectBound(checker.prove(identity(1, centred)), -1);
  });

  test.each([
    ['re((3 + 4i)*z*conj(w))', -5 * 2 * 3],
    ['z*conj(w) + w*conj(z) - 2*re(z*conj(w)) + abs2(z)^2', 1],
    ['x^4 - abs2(w)', -9],
    ['x^3', -1],
    ['-x^5', -32],
    ['free^2 - 2*free', -1],
    ['free*zero', 0],
  ])('the least of %s over the box', (objective, least) => {
    const rows = ['1 <= abs(z) <= 2', 'abs(w) <= 3', '-1 <= x <= 2', 'zero == 0'];
    const { checker } = setUp('complex z, w', 'real x, free, zero', `minimize ${objective}`, 'subject to', ...rows);
    expectBound(checker.prove(identity(0)), least);
  });

  test('infeasibility, when the target is empty and the bound positive', () => {
    const { checker, side } = setUp('real x, y', 'minimize x', 'subject to', 'a: x*y >= 1', 'b: x*y <= 0');
    checker.prove(identity(0, { target: [] }));
    expect(checker.bound).toBe(-Infinity);
    checker.prove(
      identity(1, {
        target: [],
        weights: [
          [side('a', 'lower'), 1],
          [side('b', 'upper'), 1],
        ],
      }),
    );
    expect(checker.bound).toBe(Infinity);
  });

  test('nothing that fails at a feasible point, whatever it holds', () => {
    const rows = ['d: abs(z*x - 1i) <= 3', 'e: abs2(z) == 1', 'r: -1 <= x <= 1.5', 'i: im(z*x) <= 2'];
    const { model, side, square, terms } = setUp(
      'complex z',
      'real x',
      'binary b',
      'minimize re(z^2*x) + b*x',
      'subject to',
      ...rows,
    );
    const c = fc
      .tuple(fc.integer({ min: -8, max: 8 }), fc.integer({ min: -8, max: 8 }))
      .map((pair) => pair.map((n) => n / 7));
    const monomial = fc.constantFrom('', 'z', 'z~', 'x', 'b', 'x z');
    const facts = fc.subarray([side('d', 'upper'), side('r', 'lower'), side('i', 'upper')], { maxLength: 2 });
    const anySquare = fc
      .tuple(monomial, monomial, c, c, facts, fc.boolean())
      .map(([u, v, a, b, facts, hasDisc]) =>
        square([u, v], [[a, b]], { facts, disc: hasDisc ? { fact: side('d', 'disc'), split: 1 } : undefined }),
      );
    const law = (squares, multiplier, coefficient, centre) => {
      const multiples = [{ fact: side('e', 'equal'), multiplier: terms({ [multiplier]: coefficient }) }];
      const centres = [
        { variable: 1, value: centre[0] },
        ...(centre[1] > 0 ? [{ variable: 2, value: centre[1] }] : []),
      ];
      const { bound } = new Checker(model).prove(identity(0, { squares, multiples, centres }));
      return bound <= evaluateTerms(model.objective, [0, 1, 1.5, 0, 0, 0]).re;
    };
    fc.assert(fc.property(fc.array(anySquare, { maxLength: 3 }), monomial, c, c, law), { numRuns: 300 });
  });
});

describe('a remainder with no finite range', () => {
  const basis = ['x x', 'x y', 'y y'];
  const quartic = (objective) => {
    const { checker, square } = setUp('real x, y', `minimize ${objective}`);
    return checker.prove(identity(0, { squares: [square(basis, [])] }));
  };

  test('is absorbed by squares that have room', () => {
    expect(quartic('x^4 + x^2*y^2 + 1.999*x^3*y + 5').bound).toBe(5);
    expect(quartic('100*x^4 + y^4 - 19.99*x^2*y^2 + 5').bound).toBe(5);
  });

  test.each(['x^4 + x^2*y^2 + 2.001*x^3*y', 'x^4 + y^4 - 2.001*x^2*y^2', 'x^4 - 1e-300*y^4', 'x^4 + 1e-300*y'])(
    'proves nothing of %s, which has no least value',
    (objective) => expect(quartic(objective)).toBeUndefined(),
  );
});

describe('an identity is rejected for', () => {
  const rows = ['r: 0 <= x <= 1', 'half: x*x >= 0', 'd: abs(z) <= 1'];
  const { model, side, square, terms } = setUp('real x', 'complex z', 'minimize x', 'subject to', ...rows);
  const withBasis = (monomial) => ({ squares: [{ facts: [], basis: [monomial], factor: [1, 0] }] });
  const withDisc = (fact, split) => ({ squares: [square(['', ''], [[1, 1]], { disc: { fact, split } })] });
  test.each([
    ['negative weight', { weights: [[side('r', 'upper'), -1e-300]] }],
    ['not finite', { weights: [[side('r', 'upper'), NaN]] }],
    ['not finite', { squares: [square(['x'], [[Infinity]])] }],
    ['not finite', { target: terms({ x: NaN }) }],
    ['not finite', { centres: [{ variable: 0, value: NaN }] }],
    ['claims no bound', { bound: NaN }],
    ['is not an equality', { weights: [[side('r', 'equal'), 1]] }],
    ['has no upper bound', { weights: [[side('half', 'upper'), 1]] }],
    ['cited as a polynomial', { weights: [[side('d', 'disc'), 1]] }],
    ['constraint does not exist', { weights: [[premiseId(3, 'lower'), 1]] }],
    ['constraint does not exist', { within: [-1.5] }],
    ['not known there', { weights: [[0, 1]] }],
    ['not known there', { within: [7] }],
    ['multiplies an inequality', { multiples: [{ fact: side('r', 'lower'), multiplier: terms({ x: 1 }) }] }],
    ['upper bound on a modulus', withDisc(side('r', 'disc'), 1)],
    ['cut outside its ends', withDisc(side('d', 'disc'), 3)],
    ['does not fit its basis', { squares: [square(['', 'x'], [[1]])] }],
    ['not sorted', withBasis([2, 0])],
    ['real variable is conjugated', withBasis([1])],
    ['variable does not exist', withBasis([4])],
    ['variable does not exist', withBasis([2 ** 33])],
    ['too high a degree', withBasis(Array(1000).fill(0))],
    ['too large', { squares: [square([''], [[1]], { facts: Array(100).fill(side('r', 'lower')) })] }],
    ['not of a real variable', { centres: [{ variable: 1, value: 1 }] }],
    ['two centres', { centres: [1, 2].map((value) => ({ variable: 0, value })) }],
    ['not a whole number', { id: -1 }],
    ['rule is unknown', { rule: 'trust' }],
  ])('%s (%#)', (reason, fault) => {
    const attempt = () => new Checker(model).accept(identity(0, { bound: -100, ...fault }));
    expect(attempt).toThrow(Rejection);
    expect(attempt).toThrow(reason);
  });

  test('an id that is taken', () => {
    const checker = new Checker(model);
    checker.accept(identity(0, { bound: -100 }));
    expect(() => checker.accept(identity(0, { bound: -100 }))).toThrow('used twice');
  });

  test('a row that is for points alone', () => {
    const problem = new Problem().minimize(real('x')).subjectTo('pin', real('x').ge(1), { localOnly: true });
    const step = identity(0, { bound: 1, weights: [[premiseId(0, 'lower'), 1]] });
    expect(() => new Checker(compile(problem)).accept(step)).toThrow('for points alone');
  });
});
