import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { complex, InputError, poly, Polynomial, psd, real, solveSos, SosProgram } from '../../src/index.js';
import { provesNonnegative } from '../../src/proof/nonnegativity.js';
import { identity, setUp } from '../proof/support.js';

const [x, y, z] = ['x', 'y', 'z'].map(real);
const w = complex('w');
const size = poly`${x}^2 + ${y}^2`;

/** The largest t with p - t * weight >= 0. */
function largest(p, options, weight = 1) {
  const program = new SosProgram();
  const t = program.scalar('t');
  return program.nonnegative(p.sub(t.mul(weight)), options).maximize(t);
}

describe.each(['ipm', 'scs'])('with %s', (solver) => {
  test.each([
    [
      'a quadratic form',
      largest(poly`${size} + ${x}*${y} + ${y}*${z} + ${z}^2`, {}, size.add(z.pow(2))),
      1 - Math.SQRT1_2,
    ],
    ['an interval', largest(poly`${x}^3 - ${x}`, { on: [x.between(0, 2)] }), -2 / Math.sqrt(27)],
    ['a half-line', largest(poly`${x}^3 - ${x}`, { on: x.ge(0), order: 2 }), -2 / Math.sqrt(27)],
    ['a circle', largest(poly`re(${w}) + im(${w})`, { on: w.abs2().eq(1) }), -Math.SQRT2],
    [
      'a Hermitian matrix',
      largest(w.re(), {
        on: psd([
          [1, w],
          [w.conj(), 2],
        ]),
      }),
      -Math.SQRT2,
    ],
  ])('the proved value on %s is just below the optimum', async (_, program, optimum) => {
    const result = await solveSos(program, { solver });
    expect(result).toMatchObject({ status: 'optimal', verified: true, values: { t: result.value } });
    expect(result.value).toBeLessThanOrEqual(optimum);
    expect(result.value).toBeCloseTo(optimum, solver === 'ipm' ? 7 : 5);
  });

  test('a Hermitian matrix of unknowns gives its largest eigenvalue', async () => {
    const program = new SosProgram();
    const t = program.scalar('t');
    program
      .subjectTo(
        psd([
          [t, { re: 1, im: 1 }],
          [{ re: 1, im: -1 }, t],
        ]),
      )
      .minimize(t);
    const { value, verified } = await solveSos(program, { solver });
    expect([value, verified]).toEqual([expect.closeTo(Math.SQRT2, 6), true]);
    expect(value).toBeGreaterThan(Math.SQRT2);
  });
});

test('a proved value is never above a planted least value', () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 4, maxLength: 4 }),
      async ([a, b, c, d]) => {
        const p = poly`(${x} - ${a}/7)^2 * (1 + ${x}^2) + (${y} - ${b}/3 + ${c}*(${x} - ${a}/7))^2 + ${d}`;
        const { value, verified } = await solveSos(largest(p));
        expect([value, verified]).toEqual([expect.closeTo(d, 3), true]);
        expect(value).toBeLessThanOrEqual(d);
      },
    ),
    { numRuns: 15 },
  ));

test('equations among unknowns hold exactly', async () => {
  const program = new SosProgram();
  const [a, b] = [program.scalar('a'), program.scalar('b')];
  program.subjectTo(a.mul(3).add(b).eq(1)).subjectTo(b.between(0, 5)).maximize(a);
  const { verified, substitute } = await solveSos(program);
  expect([verified, `${substitute(a.mul(3))}`, `${substitute(b)}`]).toEqual([true, '1', '0']);
});

test('an equation of polynomials equates their coefficients', async () => {
  const program = new SosProgram();
  const p = program.polynomial('p', [x], 3, { least: 1 });
  const { values } = await solveSos(program.subjectTo(p.derivative(x).eq(poly`${x}^2 - 4`)));
  expect(values).toEqual({ 'p[1]': -4, 'p[2]': 0, 'p[3]': 1 / 3 });
});

describe('a Lyapunov function', () => {
  const search = async ([dx, dy], on) => {
    const program = new SosProgram();
    const V = program.polynomial('V', [x, y], 4, { least: 2 });
    const rate = poly`${V.derivative(x)}*${dx} + ${V.derivative(y)}*${dy}`;
    return { rate, ...(await solveSos(program.nonnegative(V.sub(size)).nonnegative(rate.add(size).neg(), { on }))) };
  };
  const reversedVanDerPol = [y.neg(), poly`${x} + (${x}^2 - 1)*${y}`];

  test.each([
    ['a ball', [size.le(1)]],
    ['a box of products', [poly`(${x} + 0.5)*(1 - ${x})`.ge(0), poly`(${y} + 1)*(1 - ${y})`.ge(0)]],
  ])('is proved on %s inside the limit cycle', async (_, on) => {
    const { verified, substitute, rate } = await search(reversedVanDerPol, on);
    expect(verified).toBe(true);
    for (const point of [
      { x: 1, y: 0 },
      { x: 1e-4, y: -1e-4 },
      { x: -0.4, y: 0.9 },
    ]) {
      expect(substitute(rate.add(size)).evaluate(point).re).toBeLessThanOrEqual(0);
    }
  });

  test('is not found on a ball that holds the limit cycle, or for a saddle', async () => {
    expect((await search(reversedVanDerPol, [size.le(16)])).verified).toBe(false);
    expect(await search([y, x.sub(y)])).toMatchObject({ status: 'infeasible', verified: false, values: null });
  });
});

test("Motzkin's polynomial has no identity, and a free constant no largest value", async () => {
  const motzkin = poly`${x}^4*${y}^2 + ${x}^2*${y}^4 - 3*${x}^2*${y}^2 + 1`;
  expect((await solveSos(largest(motzkin))).status).toBe('infeasible');
  expect((await solveSos(largest(size, {}, -1))).status).toBe('unbounded');
});

test.each([poly`${x}^2 - 1e-12`, poly`${x}^2 + 1e-13*${x}`, poly`${x}^2 + 1e-13*${x}^3`])(
  '%s is not proved',
  async (p) => {
    expect((await solveSos(new SosProgram().nonnegative(p))).verified).toBe(false);
  },
);

test('a chain of 60 variables is solved on its cliques', async () => {
  const v = Array.from({ length: 60 }, (_, k) => real(`v${k}`));
  const p = Polynomial.sum(v.slice(1).map((next, k) => poly`(${next}^2 - 1)^2 + (${next} - ${v[k]})^2`));
  expect(await solveSos(largest(p))).toMatchObject({ verified: true, value: expect.closeTo(0, 4) });
});

test('the checker takes an identity only on its own set, and with no remainder below 0', () => {
  const proves = (objective, weight) => {
    const { model, side } = setUp('real x', `minimize ${objective}`, 'subject to', 'c: x >= 1');
    return provesNonnegative(model, identity(0, { weights: [[side('c', 'lower'), weight]] }));
  };
  expect([proves('x - 1', 1), proves('x - 1.00000000000001', 1), proves('1 - x', -1)]).toEqual([true, false, false]);
});

test.each([
  ['t\\*u, a product of two unknowns', (program, t) => program.nonnegative(x.add(t.mul(program.scalar('u'))))],
  ['the objective has t\\*t', (program, t) => program.minimize(t.pow(2))],
  ['x, which is no unknown', (program, t) => program.minimize(t.add(x))],
  ['depends on the unknown t', (program, t) => program.nonnegative(x, { on: [x.le(t)] })],
  ['two unknowns are named t', (program) => program.polynomial('t', [x], 2)],
  ['x is already a variable', (program) => program.nonnegative(x).scalar('x')],
  ['not real-valued', (program) => program.nonnegative(w)],
  ['a quotient', (program, t) => program.nonnegative(t.div(size))],
  ['unknown option degree', (program) => program.nonnegative(x, { degree: 2 })],
  ['more than 50000 monomials', (program) => program.polynomial('V', [x, y, z], 150)],
])('refuses at once: %s', (message, misuse) => {
  const program = new SosProgram();
  const t = program.scalar('t');
  expect(() => misuse(program, t)).toThrow(new RegExp(message.replace('t\\*u', '(t\\*u|u\\*t)')));
});

test('an order that is too low is refused', async () => {
  await expect(solveSos(largest(x.pow(4), { order: 1 }))).rejects.toThrow('too low for constraint 1');
});

test('derivatives are exact, and treat a conjugate as a variable of its own', () => {
  expect(`${poly`${x}^3*${y}/3 + ${y}`.derivative(x).sub(poly`${x}^2*${y}`)}`).toBe('0');
  expect(`${poly`${w}^2*conj(${w})`.derivative(w.conj())}`).toBe('w^2');
  expect(() => size.derivative(x.mul(2))).toThrow(InputError);
});
