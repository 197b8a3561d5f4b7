import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { bound } from '../../src/api/bound.js';
import { Ledger } from '../../src/prover/ledger.js';
import { proveRelaxation } from '../../src/prover/relaxation-bound.js';
import { buildWithinMemory } from '../../src/api/sizing.js';
import { createSolver } from '../../src/conic/choice.js';
import { verify } from '../../src/api/verify.js';
import { readPop } from '../../src/formats/pop/read.js';
import { compile } from '../../src/problem/compile.js';
import { Budget } from '../../src/runtime/budget.js';
import { dataPath, hasData, referenceRows } from '../support/data.js';
import { pop } from '../proof/support.js';

/** Statements are separated by semicolons; x, y and t are real, and z is complex. */
function problemOf(text) {
  const [objective, ...rows] = text.split('; ');
  const real = ['x', 'y', 't'].filter((name) => new RegExp(`\\b${name}\\b`).test(text));
  const declarations = [...(real.length > 0 ? [`real ${real}`] : []), ...(text.includes('z') ? ['complex z'] : [])];
  return pop(...declarations, `minimize ${objective}`, ...(rows.length > 0 ? ['subject to', ...rows] : []));
}

/** The result of `bound`, which `verify` has confirmed from the certificate as a file would hold it. */
async function confirmed(problem, options) {
  const result = await bound(problem, options);
  expect(result.verified).toBe(true);
  const check = await verify(problem, JSON.parse(JSON.stringify(result.certificate)));
  expect(check).toMatchObject({ status: result.status, verified: true });
  expect(check.lowerBound ?? 0).toBeGreaterThanOrEqual(result.lowerBound ?? 0);
  expect(check.upperBound ?? 0).toBeLessThanOrEqual(result.upperBound ?? 0);
  return result;
}

describe('where the rows give no box, a bound is still proved', () => {
  test.each([
    ['an ellipse', 'x; x^2 + x*y + y^2 <= 3', -2],
    ['a complex ellipse', '3 - abs2(z); abs2(z) - 0.5*re(z^2) == 1', 1],
    ['a polytope', 'x + 0.1*y; -1 <= x + y <= 1; -1 <= x - 0.3*y <= 1', -1],
    ['a cone, below the cut-off', 'x + 0.1*y; x + y >= 1; x - y >= 1', 1],
    ['a quartic ball', 'x + y; x^4 + y^4 <= 2', -2],
    ['an epigraph', 't; t >= (x - 1)^2 + (x + y)^2 + 0.3', 0.3],
    ['a hyperbola', 'x^2 + y^2; x*y == 1', 2],
    ['a line', 'x^2 + x*y + y^2; x + 2*y == 1', 0.25],
    ["Rosenbrock's valley", '100*(y - x^2)^2 + (1 - x)^2', 0],
    ['four minimisers', '(x^2 - 1)^2 + (y^2 - 2)^2 + 7', 7],
    ['a line of minimisers', '(x - y)^2 + 1', 1],
    ['two free variables in one balance', '0.3*x + 0.3*y + abs2(z); x + y == 1 + 0.1*abs2(z); abs(z) <= 1', 0.3],
    ['limits that mean none', 'x^4 + y^4 - x*y; -1e6 <= x <= 1e6; -1e6 <= y <= 1e6', -0.125],
  ])('for %s', async (_, text, optimum) => {
    const { lowerBound } = await confirmed(problemOf(text), { hierarchy: 'real' });
    expect(lowerBound).toBeLessThanOrEqual(optimum);
    expect(lowerBound).toBeGreaterThan(optimum - 1e-5 * Math.max(1, Math.abs(optimum)));
  });

  test('or else is called numerical, with what would fix it', async () => {
    const result = await bound(problemOf('(0.1*x - 0.7*y)^2 + 1'));
    expect(result).toMatchObject({
      status: 'bounded',
      verified: false,
      certificate: null,
      lowerBound: expect.closeTo(1, 5),
    });
    expect(result.notes.join()).toMatch(/numerical, not proved.*finite bounds on x, y/);
  });
});

describe.each(['ipm', 'scs'])('with %s', (solver) => {
  test.each([
    ['x; x^2 + y^2 <= 1; x + y >= 1.5', 1],
    ['x; x + 3*y >= 1; 2*x + 6*y <= 0', 1],
    ['x; x^2 + x*y + y^2 <= -1', 1],
    ['x; y >= x^2 + x*y + y^2 + 1; x^2 + 0.3*y == 4', 1],
    ['x; x - y^2 + 1 >= 0; y + 0.7*x^2 + 3 == 0', 2],
    ['x; x + 0.3*y >= 1; x - 0.7*y >= 1; 1.1*x + 0.1*y <= 0', 1],
    ['x; x - x >= 1', 1],
  ])('infeasibility is proved for %s', async (text, order) => {
    expect((await confirmed(problemOf(text), { order, solver })).status).toBe('infeasible');
  });

  test.each([
    { cone: 'soc' },
    { hierarchy: 'real' },
    { dense: true },
    { termSparsity: true },
    { conjugateBlock: true },
    { symmetry: false },
  ])('the relaxation %j is proved', async (options) => {
    const problem = problemOf('re(z)*x + abs2(z); abs(z) <= 1; x^2 <= 1');
    const { lowerBound, relaxationValue } = await confirmed(problem, { order: 2, solver, ...options });
    expect(lowerBound).toBeLessThanOrEqual(-0.25);
    expect(lowerBound).toBeCloseTo(relaxationValue, 3);
  });

  test.each([0, 1, 3, 8])('a solve that ends after %d iterations gives a proof', async (maxIterations) => {
    const ledger = Ledger.of(compile(problemOf('x*y; x^2 + x*y + y^2 <= 3')));
    const relaxation = buildWithinMemory(ledger.model, ledger.checker.box, { order: 2 });
    const conic = await createSolver(solver);
    const solution = await conic.solve(relaxation.program, { maxIterations });
    const verdict = await proveRelaxation(ledger, { relaxation, solution, solver: conic, within: [] }, new Budget());
    expect(verdict.verified).toBe(true);
    expect(verdict.bound).toBeLessThanOrEqual(-3);
  });
});

test('a solver that returns NaN leaves the bound of the box', async () => {
  const ledger = Ledger.of(compile(problemOf('x*y; x^2 + y^2 == 4')));
  const relaxation = buildWithinMemory(ledger.model, ledger.checker.box, { order: 2 });
  const solver = await createSolver();
  const good = await solver.solve(relaxation.program);
  const solution = { ...good, status: 'numerical-failure', value: NaN, y: good.y.fill(NaN), z: good.z.fill(Infinity) };
  const verdict = await proveRelaxation(ledger, { relaxation, solution, solver, within: [] }, new Budget());
  expect(verdict).toMatchObject({ verified: true, bound: expect.closeTo(-4, 6) });
});

describe('no false bound, proved or numerical, on', () => {
  test.each([
    ['degree 40, best at an edge', 'x^2 - 1e-11*x^40; 0 <= x <= 2', 4 - 1e-11 * 2 ** 40],
    ['degree 40, steep', 'x - x^40; -1.5 <= x <= 1.2', -1.5 - 1.5 ** 40],
    ['a far well', 'x^2*(x - 1000)^2 - x', -1000],
    ['a far well, in a box', 'x^2*(x - 1e4)^2 - x; -2e4 <= x <= 2e4', -1e4],
    ['a far well that tiny coefficients dig', 'x^2 - 2e-8*x^3 + 0.99e-16*x^4', -1e14],
    ['a tiny slope without end', '(x - y)^2 + 1e-9*x', -Infinity],
    ['coefficients from 1e-9 to 1e9', '1e9*x^2 + 1e-9*y^4 - 1e-3*y^2', -249.999],
    ['a thin ellipse', '1e-9*x + 1e9*y; 1e-9*x^2 + 1e9*y^2 <= 1', -31622.776],
    ['two discs that touch', 'x + y; (x - 1)^2 + y^2 <= 1; (x - 3)^2 + y^2 <= 1', 2],
    ['one far point', 'x + y; (x - 1000)^2 + (x - y)^2 <= 0', 2000],
    ['a far feasible set', 'x; 1e-20*x^4 >= 1; x >= 0', 100_001],
  ])('%s', async (_, text, attained) => {
    for (const order of text.includes('^40') ? [20] : [2, 3]) {
      const { status, lowerBound } = await bound(problemOf(text), { order });
      expect(status).not.toBe('infeasible');
      expect(lowerBound ?? -Infinity).toBeLessThanOrEqual(attained);
    }
  });
});

describe.skipIf(!hasData)('the published problems', () => {
  // Its terms of highest degree vanish on two lines, so no margin exists.
  const provable = ({ file, bound }) => bound !== 'unbounded' && file !== 'goldstein-price.pop';
  test('have a proved bound at each listed order', async () => {
    for (const row of referenceRows('pop', 'values.csv').filter(provable)) {
      const problem = readPop(readFileSync(dataPath('pop', row.file), 'utf8'), row.file);
      const options = row.order === '' ? {} : { order: Number(row.order), hierarchy: row.hierarchy, dense: true };
      const result = await confirmed(problem, options);
      const expected = Number(row.bound || row.optimum);
      if (row.bound === 'infeasible') expect(result.status).toBe('infeasible');
      else
        expect(Math.abs((result.lowerBound ?? result.upperBound) - expected), row.file).toBeLessThan(
          1e-5 * Math.max(1, Math.abs(expected)),
        );
    }
  });
});
