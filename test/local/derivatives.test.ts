import fc from 'fast-check';
import { expect, test } from 'vitest';
import { complex, Polynomial, real } from '../../src/algebra/polynomial.js';
import { NO_RANGES, Workspace } from '../../src/local/workspace.js';
import { compile } from '../../src/problem/compile.js';
import { Problem } from '../../src/problem/problem.js';
import { FORMS } from './support.js';

const [z, w, x] = [complex('z'), complex('w'), real('x')];
const SYMBOLS = [z, z.conj(), w, w.conj(), x];
const STEP = 1e-5;

const tenths = (min, max) => fc.integer({ min: 10 * min, max: 10 * max }).map((n) => n / 10);
const term = fc
  .tuple(tenths(-2, 2), tenths(-2, 2), fc.array(fc.constantFrom(...SYMBOLS), { maxLength: 5 }))
  .map(([re, im, factors]) => factors.reduce((product, factor) => product.mul(factor), Polynomial.from({ re, im })));
const polynomial = fc.array(term, { minLength: 1, maxLength: 4 }).map((terms) => Polynomial.sum(terms));
const coordinates = fc.array(tenths(0.5, 1.2), { minLength: 5, maxLength: 5 });

function programOf(form, objective, ranged, bounded) {
  const problem = new Problem()
    .declare([z, w, x])
    .minimize(objective.add(z).add(w.mul(2)).re())
    .subjectTo(ranged.im().between(-1, 1))
    .subjectTo(bounded.abs().between(1, 2))
    .subjectTo(z.abs().ge(0.1))
    .subjectTo(w.abs2().ge(0.1))
    .subjectTo(z.mul(w.conj()).mul({ re: 1, im: 1 }).re().ge(0));
  return Workspace.of(compile(problem)).program(form, NO_RANGES);
}

function valuesAt(functions, at) {
  const values = new Float64Array(functions.count);
  functions.evaluate(at, values);
  return values;
}

function weightedGradient(functions, at, weights) {
  const jacobian = new Float64Array(functions.columns.length);
  const gradient = new Float64Array(at.length);
  valuesAt(functions, at);
  functions.differentiate(weights, jacobian);
  functions.columns.forEach((column, k) => (gradient[column] += jacobian[k]));
  return gradient;
}

function weightedHessian(functions, at, weights) {
  const entries = new Float64Array(functions.hessianRows.length);
  const dense = Array.from(at, () => new Float64Array(at.length));
  weightedGradient(functions, at, weights);
  functions.hessian(weights, entries);
  entries.forEach((value, k) => {
    const [i, j] = [functions.hessianRows[k], functions.hessianColumns[k]];
    dense[i][j] = dense[j][i] = value;
  });
  return dense;
}

function expectNear(actual, expected) {
  expect(Math.abs(actual - expected)).toBeLessThan(1e-5 * Math.max(1, Math.abs(expected)));
}

test.each(FORMS)('%s: the compiled objective has the value of the polynomial', (form) => {
  fc.assert(
    fc.property(polynomial, coordinates, (p, [a, b, c, d, e]) => {
      const program = programOf(form, p, z.mul(w), z.add(w));
      const at = program.restrict(program.formulation.coordinates.fromPoint(Float64Array.of(a, b, c, d, e, 0)));
      const expected = p.evaluate({ z: { re: a, im: b }, w: { re: c, im: d }, x: e }).re + a + 2 * c;
      expectNear(valuesAt(program.functions, at).at(-1), expected);
    }),
  );
});

test.each(FORMS)('%s: first and second derivatives agree with central differences', (form) => {
  fc.assert(
    fc.property(polynomial, polynomial, polynomial, coordinates, (p, q, r, values) => {
      const { functions } = programOf(form, p, q, r);
      const at = Float64Array.from(values.slice(0, functions.variableCount));
      const weights = new Float64Array(functions.count).map((_, i) => Math.cos(i + 1));
      const total = (point) => valuesAt(functions, point).reduce((sum, value, i) => sum + weights[i] * value, 0);
      const [gradient, hessian] = [weightedGradient, weightedHessian].map((f) => f(functions, at, weights));
      at.forEach((value, i) => {
        const [after, before] = [at.with(i, value + STEP), at.with(i, value - STEP)];
        expectNear(gradient[i], (total(after) - total(before)) / (2 * STEP));
        const [high, low] = [after, before].map((point) => weightedGradient(functions, point, weights));
        hessian[i].forEach((entry, j) => expectNear(entry, (high[j] - low[j]) / (2 * STEP)));
      });
    }),
  );
});
