import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Checker, Rejection } from '../../src/proof/checker.js';
import { pruneSteps } from '../../src/proof/format/prune.js';
import { identity, setUp } from './support.js';

function boundOf(model, steps) {
  const checker = new Checker(model);
  for (const step of steps) checker.accept(step);
  return checker.bound;
}

const cutoff = (id, value) => ({ rule: 'cutoff', id, value });

describe('cut-offs', () => {
  const { model, side, terms } = setUp('real x', 'minimize x', 'subject to', 'r: 1 <= x <= 5');
  const contradiction = (id, cited) =>
    identity(id, {
      target: [],
      bound: 4,
      weights: [
        [cited, 1],
        [side('r', 'lower'), 1],
      ],
    });

  test('a contradiction under one proves only the cut-off', () => {
    expect(boundOf(model, [cutoff(0, -3), contradiction(1, 0)])).toBe(-3);
    expect(boundOf(model, [cutoff(0, -3), identity(1, { within: [0], bound: Infinity })])).toBe(-3);
  });

  test('cap what rests on them through other steps', () => {
    const absurd = identity(1, { target: terms({ x: -1 }), bound: 3, weights: [[0, 1]] });
    expect(boundOf(model, [cutoff(0, -3), absurd, contradiction(2, 1)])).toBe(-3);
  });

  test('do not cap what does not cite them', () => {
    expect(boundOf(model, [cutoff(0, -3), identity(1, { bound: 1 })])).toBe(1);
  });

  test('cap a case from inside it', () => {
    const cases = [0, 1].map(() => ({ id: 1, steps: [cutoff(2, -3), contradiction(3, 2)] }));
    const branch = { rule: 'branch', id: 0, split: terms({ x: 1 }), below: 2, above: 2, cases };
    expect(boundOf(model, [{ ...branch, bound: -3 }])).toBe(-3);
    expect(() => boundOf(model, [{ ...branch, bound: -2 }])).toThrow('first case proves only -3');
  });
});

describe('branches', () => {
  const lines = ['minimize (k - 1.5)^2', 'subject to', '0 <= k <= 3'];
  const { model, terms } = setUp('integer k', ...lines);
  const caseOf = (id, bound = 0.25) => ({ id, steps: [identity(id + 1, { within: [id], bound })] });
  const branch = {
    rule: 'branch',
    id: 0,
    split: terms({ k: 1 }),
    below: 1,
    above: 2,
    bound: 0.25,
    cases: [caseOf(1), caseOf(3)],
  };

  test('prove what both cases do', () => expect(boundOf(model, [branch])).toBe(0.25));

  test('may skip the fractions of an integer, but of nothing else', () => {
    expect(() => boundOf(setUp('real k', ...lines).model, [branch])).toThrow('do not cover');
    for (const fault of [
      { above: 2.5 },
      { below: 0.5 },
      { below: NaN },
      { split: terms({ k: 0.5 }) },
      { split: terms({ k: 1, '': 0.5 }) },
      { below: 2 ** 53 + 2, above: 2 ** 53 + 4 },
    ]) {
      expect(() => boundOf(model, [{ ...branch, ...fault }])).toThrow('do not cover');
    }
  });

  test('need a proof in each case', () => {
    expect(() => boundOf(model, [{ ...branch, cases: [caseOf(1), { id: 3, steps: [] }] }])).toThrow(
      'second case proves no bound',
    );
  });

  test('keep what a case knows inside it', () => {
    const borrower = { id: 3, steps: [identity(4, { within: [1, 3], bound: Infinity })] };
    expect(() => boundOf(model, [{ ...branch, cases: [caseOf(1), borrower] }])).toThrow('cites step 1');
    expect(() => boundOf(model, [branch, identity(5, { within: [1], bound: 0 })])).toThrow('cites step 1');
  });

  test('prove infeasibility when both cases are empty', () => {
    const odd = setUp(
      'integer k',
      'real x',
      'minimize k',
      'subject to',
      '0 <= k <= 3',
      '1.2 <= x <= 1.8',
      'tie: k == x',
    );
    const cases = [1, 3].map((id) => ({
      id,
      steps: [identity(id + 1, { within: [id, odd.side('tie', id === 1 ? 'lower' : 'upper')], bound: Infinity })],
    }));
    expect(boundOf(odd.model, [{ ...branch, bound: Infinity, cases }])).toBe(Infinity);
  });

  test('are pruned to what the best bound uses', () => {
    const idle = (id) => identity(id, { target: terms({ k: 1 }), bound: 0 });
    const outer = identity(10, { target: terms({ k: -1 }), bound: -3 });
    const second = { id: 3, steps: [idle(20), identity(4, { within: [3, 10], bound: 0.25 })] };
    const steps = [
      cutoff(9, 7),
      outer,
      idle(11),
      identity(12, { bound: 0 }),
      { ...branch, cases: [caseOf(1), second] },
      idle(13),
    ];
    const pruned = pruneSteps(steps);
    expect(pruned.map(({ id }) => id)).toEqual([10, 0]);
    expect(pruned[1].cases[1].steps.map(({ id }) => id)).toEqual([4]);
    expect(boundOf(model, pruned)).toBe(0.25);
  });

  test('keep, when pruned, an outer bound that a case leans on, and prefer a bound that no cut-off caps', () => {
    const capped = [cutoff(7, -1), identity(8, { within: [7], bound: Infinity })];
    const leaning = { ...branch, bound: 0, cases: [caseOf(1), { id: 3, steps: [] }] };
    const later = identity(9, { bound: 0.125, weights: [[0, 0]], within: [] });
    const pruned = pruneSteps([...capped, identity(6, { bound: 0 }), leaning, later]);
    expect(pruned.map(({ id }) => id)).toEqual([6, 0, 9]);
  });
});

describe('sectors', () => {
  // Moduli from 1 to 2, and an angle within 45 degrees of 45 degrees.
  const rows = [
    '1 <= abs(u) <= 2',
    '1 <= abs(v) <= 2',
    'right: re(u*conj(v)) >= 0',
    'up: im(u*conj(v)) >= 0',
    'near: im(u*conj(v)) >= -0.1',
    'left: re(u*conj(v)) <= 0',
  ];
  const { model, side, variable } = setUp(
    'complex u, v',
    'real x',
    'minimize re((1 - 1i)*u*conj(v))',
    'subject to',
    ...rows,
  );
  const edges = [side('right', 'lower'), side('up', 'lower')];
  const cut = {
    rule: 'sector',
    id: 0,
    variables: [0, 1],
    edges,
    within: [],
    c: [1, -1],
    kappa: 1,
    alpha: 0,
    beta: 0,
    gamma: -1,
  };

  test('prove a cut that later steps can cite', () => {
    expect(boundOf(model, [cut, identity(1, { weights: [[0, 1]], bound: 1 })])).toBe(1);
    expect(
      boundOf(model, [{ ...cut, variables: [1, 0], c: [1, 1] }, identity(1, { weights: [[0, 1]], bound: 1 })]),
    ).toBe(1);
  });

  test.each([
    ['on an edge', { kappa: 1 + 2 ** -52 }],
    ['on an edge', { c: [-1, 1] }],
    ['at a corner', { gamma: -1 - 1e-5 }],
    ['at a corner', { alpha: -0.3, gamma: -0.7, beta: -0.01 }],
    ['not concave', { alpha: 1e-9 }],
    ['not concave', { kappa: -1 }],
    ['not finite', { gamma: Infinity }],
    ['half-plane', { edges: [edges[0], side('near', 'lower')] }],
    ['parallel', { edges: [edges[0], side('left', 'upper')] }],
    ['two complex variables', { variables: [0, variable('x')] }],
    ['two complex variables', { variables: [0, 0] }],
  ])('are rejected: %s (%#)', (reason, fault) => {
    expect(() => boundOf(model, [{ ...cut, ...fault }])).toThrow(reason);
  });

  test('that are accepted exclude no point of the sector', () => {
    const tenths = (min, max) => fc.integer({ min, max }).map((n) => n / 10);
    const grid = [0, 0.25, 0.5, 0.75, 1];
    let accepted = 0;
    const law = (re, im, kappa, alpha, beta, gamma) => {
      try {
        boundOf(model, [{ ...cut, c: [re, im], kappa, alpha, beta, gamma }]);
      } catch (error) {
        return error instanceof Rejection;
      }
      accepted++;
      const value = (r, s, angle) =>
        r * s * (re * Math.cos(angle) - im * Math.sin(angle)) + alpha * r * r + beta * s * s + gamma;
      return grid.every((r) => grid.every((s) => grid.every((t) => value(1 + r, 1 + s, (t * Math.PI) / 2) >= -1e-12)));
    };
    fc.assert(
      fc.property(tenths(-5, 30), tenths(-30, 5), tenths(0, 15), tenths(-4, 0), tenths(-4, 0), tenths(-15, 10), law),
      { numRuns: 600 },
    );
    expect(accepted).toBeGreaterThan(50);
  });
});
