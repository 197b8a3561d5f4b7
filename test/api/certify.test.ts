import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { affordablePlan, largestClique } from '../../src/relaxation/cost.js';
import { Ledger } from '../../src/prover/ledger.js';
import { requestFor } from '../../src/relaxation/request.js';
import { bound, certify, complex, integer, Polynomial, Problem, readPop, real, verify } from '../../src/index.js';
import { compile } from '../../src/problem/compile.js';
import { Relaxation } from '../../src/relaxation/relaxation.js';
import { problemsWithPoint } from '../support/random-problems.js';
import { ring, SOME_RING } from '../support/rings.js';

const pop = (...lines) => readPop(lines.join('\n'), 'test.pop');

describe('certify', () => {
  test('closes the gap, lists its rounds with a bound that never falls, and its certificate checks', async () => {
    const result = await certify(ring(SOME_RING), { gap: 1e-5 });
    expect(result).toMatchObject({ status: 'optimal', verified: true });
    const bounds = result.rounds.flatMap(({ lowerBound }) => lowerBound ?? []);
    expect(bounds).toEqual(bounds.toSorted((a, b) => a - b));
    expect(bounds[0]).toBeLessThan(result.lowerBound - 0.1);
    const checked = await verify(ring(SOME_RING), JSON.parse(JSON.stringify(result.certificate)), { gap: 1e-5 });
    expect(checked).toMatchObject({ status: 'optimal', lowerBound: result.lowerBound, upperBound: result.upperBound });
  });

  test('with maxOrder 1 stops at the first relaxation', async () => {
    const result = await certify(ring(SOME_RING), { maxOrder: 1 });
    expect(result.status).toBe('bounded');
    expect(result.lowerBound).toBeCloseTo((await bound(ring(SOME_RING))).lowerBound, 5);
  });

  test('raises the order where the lowest gives no bound', async () => {
    // A concave objective is least at a vertex, here (1, 1/2) or (1/2, 1).
    const problem = pop('real x, y', 'minimize -x^2 - y^2', 'subject to', '0 <= x <= 1', '0 <= y <= 1', 'x + y <= 1.5');
    expect((await bound(problem)).status).toBe('unbounded');
    expect((await certify(problem, { maxOrder: 1 })).lowerBound).toBeCloseTo(-2, 6);
    expect(await certify(problem, { gap: 1e-5 })).toMatchObject({
      status: 'optimal',
      verified: true,
      lowerBound: expect.closeTo(-1.25, 4),
    });
  });

  test('leaves a poor local optimum', async () => {
    // The derivative is 12 x (x + 1)(x - 2), so the wells are -5 at -1 and -32 at 2.
    const problem = pop('real x', 'minimize 3*x^4 - 4*x^3 - 12*x^2').startAt(real('x'), -1);
    const result = await certify(problem, { starts: 1 });
    expect(result.rounds[0].upperBound).toBeCloseTo(-5, 6);
    expect(result).toMatchObject({ status: 'optimal', point: { x: expect.closeTo(2, 5) } });
  });

  test('proves by branching that no whole number fits', async () => {
    const problem = pop(
      'integer k',
      'real x',
      'minimize x',
      'subject to',
      '0 <= k <= 9',
      '0.2 <= x <= 0.8',
      'k + x == 4',
    );
    const result = await certify(problem);
    expect(result).toMatchObject({ status: 'infeasible', verified: true });
    expect((await verify(problem, result.certificate)).status).toBe('infeasible');
  });

  test('refuses an integer without bounds', async () => {
    await expect(certify(new Problem().minimize(integer('k').pow(2)))).rejects.toThrow(
      /integer variable k needs finite bounds/,
    );
  });

  test('gives the bound so far, with its proof, when it is aborted', async () => {
    const controller = new AbortController();
    const onProgress = ({ lowerBound }) => lowerBound !== null && controller.abort();
    const result = await certify(ring(SOME_RING), { gap: 0, signal: controller.signal, onProgress });
    expect(result).toMatchObject({ status: 'bounded', verified: true });
    expect((await verify(ring(SOME_RING), result.certificate)).lowerBound).toBe(result.lowerBound);
  });

  test('claims nothing with no time at all', async () => {
    expect(await certify(ring(SOME_RING), { timeLimit: 0 })).toMatchObject({ lowerBound: null, verified: false });
  });

  test('adds a group of constraints to the relaxation only if it binds', async () => {
    const x = real('x');
    const problem = new Problem()
      .minimize(x)
      .subjectTo('box', x.between(-5, 5))
      .subjectTo('slack', x.pow(2).le(16), { group: 'idle' })
      .subjectTo('tight', x.sub(real('y').pow(2)).ge(1), { group: 'binding' })
      .subjectTo('side', real('y').between(-1, 1));
    const result = await certify(problem, { maxOrder: 1 });
    expect(result).toMatchObject({ status: 'optimal', lowerBound: expect.closeTo(1, 5) });
    expect(result.rounds.at(-1)).toMatchObject({ action: 'groups', detail: 'relaxation with binding' });
  });

  test('on random problems ends with a true bound, and a point no worse than a known one', () =>
    fc.assert(
      fc.asyncProperty(problemsWithPoint, async ({ problem, value }) => {
        const result = await certify(problem, { gap: 1e-3 });
        expect(result).toMatchObject({ status: 'optimal', verified: true });
        expect(result.lowerBound).toBeLessThanOrEqual(value);
        expect((await verify(problem, result.certificate)).lowerBound).toBe(result.lowerBound);
      }),
      { numRuns: 25 },
    ));
});

test('a clique too large for the time is covered by smaller blocks, whose bound is weaker and true', async () => {
  // |sum of z|^2 >= 0 gives the least sum over pairs, -n/2.
  const zs = Array.from({ length: 12 }, (_, k) => complex(`z${k}`));
  const problem = new Problem().minimize(
    Polynomial.sum(zs.flatMap((z, k) => zs.slice(0, k).map((w) => z.mul(w.conj()).re()))),
  );
  for (const z of zs) problem.subjectTo(z.abs2().eq(1));
  const model = compile(problem);
  const { plan, whole } = affordablePlan(model, requestFor(model, Ledger.of(model).checker.box, {}), 0);
  expect([largestClique(whole), largestClique(plan)]).toEqual([12, 6]);
  const { relaxationValue } = await bound(new Relaxation(plan).program);
  expect(relaxationValue).toBeLessThan(-6);
  expect(relaxationValue).toBeGreaterThan(-66);
});
