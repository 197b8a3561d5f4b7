import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { bound, convert, matpowerProblem, readMatpower, readPop, verify } from '../../src/index.js';
import { load } from '../../src/node/index.js';
import { identityText } from '../../src/report/identity.js';
import { hasCsdp, solveWithCsdp } from '../support/csdp.js';
import { dataPath, hasData } from '../support/data.js';
import { ring, SOME_RING } from '../support/rings.js';

const pop = (...lines) => readPop(lines.join('\n'), 'test.pop');
const triangle = () => matpowerProblem(readMatpower(readFileSync('examples/triangle3.m', 'utf8'), 'triangle3.m'));
const CYCLE = 'maximize (a - b)^2 + (b - c)^2 + (c - d)^2 + (d - e)^2 + (e - a)^2';

describe('the order auto', () => {
  test("closes a network's gap, with orders that give the same bound when passed back", async () => {
    const result = await bound(triangle(), { order: 'auto' });
    expect(result.rounds[0].lowerBound).toBeLessThan(0.999 * result.lowerBound);
    expect(result.minimizers).toHaveLength(1);
    const text = Object.entries(result.orders).map((entry) => entry.join('='));
    for (const order of [result.orders, text.join('+')])
      expect((await bound(triangle(), { order })).lowerBound / result.lowerBound).toBeCloseTo(1, 6);
    expect((await verify(triangle(), result.certificate)).lowerBound).toBeGreaterThanOrEqual(result.lowerBound);
  });

  test('raises nothing where the lowest orders are tight', async () => {
    const result = await bound(pop('real x, y', 'minimize x + y', 'subject to', 'x^2 + y^2 <= 2'), { order: 'auto' });
    expect([result.orders, result.lowerBound]).toEqual([{}, expect.closeTo(-2, 6)]);
  });

  test('leaves an unbounded relaxation behind', async () => {
    const problem = pop('real x, y', 'minimize -x^2 - y^2', 'subject to', '0 <= x <= 1', '0 <= y <= 1', 'x + y <= 1.5');
    expect((await bound(problem, { order: 'auto' })).lowerBound).toBeCloseTo(-1.25, 4);
  });

  test('stands alone, and is for bound', async () => {
    await expect(bound(triangle(), { order: ['auto', 2] })).rejects.toThrow('stands alone');
    await expect(bound(triangle(), { order: 'auto', dryRun: true })).rejects.toThrow('no dry run');
    expect(() => convert(triangle(), 'dat-s', { order: 'auto' })).toThrow('for bound and bench');
  });

  test.skipIf(!hasData)('gives the published optimum of 5_pjm', async () => {
    const { problem } = await load(dataPath('pglib', 'pglib_opf_case5_pjm.m'));
    expect((await bound(problem, { order: 'auto' })).lowerBound).toBeCloseTo(17551.9, 1);
  });
});

describe('the full ideal', () => {
  test('multiplies a linear equation by the variables at order 1', async () => {
    // On the line, x*y = 2*y^2 + y, which is least at y = -1/4.
    const problem = pop('real x, y', 'minimize x*y', 'subject to', 'x - 2*y == 1');
    expect((await bound(problem)).lowerBound).toBeNull();
    expect((await bound(problem, { fullIdeal: true })).lowerBound).toBeCloseTo(-1 / 8, 5);
  });

  test.skipIf(!hasData)('gives linear-equation.pop its optimum at order 1', async () => {
    const { problem } = await load(dataPath('structured', 'linear-equation.pop'));
    expect(await bound(problem, { order: 1, fullIdeal: true })).toMatchObject({
      verified: true,
      lowerBound: expect.closeTo(0, 5),
    });
  });

  test('joins the variables of such an equation, which no monomial does', async () => {
    // |x| = 1 and y = -x leave y^2 = 1.
    const problem = pop('real x, y', 'minimize y^4', 'subject to', 'x + y == 0', 'x^2 == 1', 'y^2 <= 4');
    expect((await bound(problem)).lowerBound).toBeCloseTo(0, 4);
    expect((await bound(problem, { fullIdeal: true })).lowerBound).toBeCloseTo(1, 4);
  });
});

test('steps of term sparsity raise the bound towards that of whole blocks, and never past it', async () => {
  const problem = pop('real x, y, z', 'minimize x*y*z + x^3 - y + z^2*x^2', 'subject to', 'x^2 + y^2 + z^2 <= 2');
  const valueOf = async (options) => (await bound(problem, { order: 2, dense: true, ...options })).relaxationValue;
  const [one, two, many] = [
    await valueOf({ termSparsity: true }),
    await valueOf({ termSparsitySteps: 2 }),
    await valueOf({ termSparsitySteps: 1000 }),
  ];
  expect(await valueOf({ termSparsitySteps: 1 })).toBe(one);
  expect(two).toBeGreaterThan(one + 1e-3);
  expect(many).toBeGreaterThan(two - 1e-6);
  expect(many).toBeLessThan((await valueOf({})) + 1e-6);
});

test('a loose tolerance takes fewer iterations, each of which is logged, and the bound stays true', async () => {
  const log = [];
  const problem = pop('binary a, b, c, d, e', CYCLE);
  const loose = await bound(problem, { tolerance: 1e-2, onIteration: (line) => log.push(line) });
  expect(loose.solver.iterations).toBeLessThan((await bound(problem)).solver.iterations);
  expect(log.at(-1).iteration).toBe(loose.solver.iterations);
  // The relaxation of the five-cycle's maximum cut is (25 + 5 sqrt 5) / 8.
  for (const value of [loose.upperBound, log.at(-1).safeBound])
    expect(value).toBeGreaterThanOrEqual((25 + 5 * Math.sqrt(5)) / 8);
});

test.each([
  [
    'modulus bounds',
    () => ring(SOME_RING),
    'complex z0, z1, z2, z3',
    { z0: 0.3, z1: { re: 1, im: -1 }, z2: 0.7, z3: { re: 0, im: 1 } },
  ],
  [
    'a maximum in large units',
    () => pop('real x, y', 'maximize 1e9*x*y', 'subject to', 'x^2 + y^2 <= 1', 'x^2 - y == 0.1'),
    'real x, y',
    { x: 0.4, y: -0.9 },
  ],
  [
    'a Hermitian matrix inequality',
    () => pop('complex z', 'real t', 'maximize im(z) - t', 'psd([[t, z + 0.5i], [conj(z) - 0.5i, 2 - t]])'),
    'complex z; real t',
    { z: { re: 0.2, im: 0.9 }, t: 0.4 },
  ],
  ['quotients', () => pop('real x', 'maximize 1/(x^2 + 1) + x/(x^2 + 2)', '-5 <= x <= 5'), 'real x', { x: 0.3 }],
])('the identity of %s holds at any point, read back as text', async (_, make, declaration, point) => {
  const text = identityText(make(), await bound(make()));
  const lines = text.split('\n').filter((line) => !/#|remainder/.test(line));
  const [left, right] = lines
    .join(' ')
    .split('==')
    .map((side) => pop(declaration, `minimize re(${side})`).objective.evaluate(point).re);
  expect(right / left).toBeCloseTo(1, 4);
});

describe("another solver's solution", () => {
  const disc = (sense, radius = 2) =>
    pop('real x, y', `${sense} x + y`, 'subject to', `x^2 + y^2 <= ${radius}`, 'x - y == 0');
  const solutionOf = (problem) => ({ file: 'mine.sol', text: solveWithCsdp(convert(problem, 'dat-s').text).solution });

  describe.skipIf(!hasCsdp)('from CSDP', () => {
    test.each([
      ['minimize', 'lowerBound', -2],
      ['maximize', 'upperBound', 2],
    ])('gives a proved bound and a certificate: %s', async (sense, side, optimum) => {
      const result = await bound(disc(sense), { fromSolution: solutionOf(disc(sense)) });
      expect(result).toMatchObject({ verified: true, [side]: expect.closeTo(optimum, 5), solver: { name: 'csdp' } });
      expect(await verify(disc(sense), result.certificate)).toMatchObject({
        verified: true,
        [side]: expect.closeTo(optimum, 5),
      });
    });

    test("gives a network's bound", async () => {
      const result = await bound(triangle(), { fromSolution: solutionOf(triangle()) });
      expect(result.lowerBound / (await bound(triangle())).lowerBound).toBeCloseTo(1, 5);
    });

    test('is refused by name if it is of another program, even one of the same shape', async () => {
      for (const other of [triangle(), disc('minimize', 3)])
        await expect(bound(disc('minimize'), { fromSolution: solutionOf(other) })).rejects.toThrow(
          /^mine\.sol: .*another program/,
        );
    });

    test('reads the same in the layout of SDPA', async () => {
      const program = convert(disc('minimize'), 'dat-s').text;
      const [x, ...entries] = solveWithCsdp(program)
        .solution.trim()
        .split('\n')
        .map((line) => line.trim().split(/\s+/));
      const at = (...place) => entries.find((entry) => entry.slice(0, 4).join() === place.join())?.[4] ?? 0;
      const list = (size, item) => `{${Array.from({ length: size }, (_, k) => item(k + 1)).join(',')}}`;
      const matrix = (which) =>
        program
          .split('\n')[2]
          .split(' ')
          .map((size, k) =>
            size < 0
              ? list(-size, (i) => at(which, k + 1, i, i))
              : list(size, (i) => list(size, (j) => at(which, k + 1, Math.min(i, j), Math.max(i, j))) + '\n'),
          )
          .join('\n');
      const text = `phase.value = pdOPT\nxVec = \n{${x}}\nxMat = \n{\n${matrix(1)}\n}\nyMat = \n{\n${matrix(2)}\n}\n`;
      expect(await bound(disc('minimize'), { fromSolution: text })).toMatchObject({
        lowerBound: expect.closeTo(-2, 5),
        solver: { name: 'sdpa' },
      });
      await expect(bound(disc('minimize'), { fromSolution: text.slice(0, -4) })).rejects.toThrow('ends inside yMat');
    });
  });

  test.each([
    ['', 'no dual matrix'],
    ['1 2\n2 1 1 one 3\n', "mine.sol:2: expected a number of CSDP's or SDPA's solution, but found 'one'"],
    ['1 2\n2 1 1\n', 'mine.sol:2: expected CSDP'],
    ['phase.value = pdOPT\nxVec = \nNOPRINT\n', 'has no xVec'],
  ])('that is damaged is refused: %j', (text, message) =>
    expect(bound(disc('minimize'), { fromSolution: { text, file: 'mine.sol' } })).rejects.toThrow(message),
  );
});
