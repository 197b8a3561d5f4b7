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

function valuesAt({ memory, functions }, at) {
  return memory.briefly(() => {
    const values = memory.zeros(functions.count);
    memory.kernels.evaluateFunctions(memory.copyOf(at), values);
    return values.slice();
  });
}

const pattern = ({ arena }, name, count) => arena.integers(arena.address(name), count);

function weightedGradient(program, at, weights) {
  const { memory, functions } = program;
  const gradient = new Float64Array(at.length);
  valuesAt(program, at);
  memory.briefly(() => {
    const jacobian = memory.zeros(functions.jacobianCount);
    memory.kernels.differentiateFunctions(memory.copyOf(weights), jacobian);
    pattern(memory, 'jacobianColumns', jacobian.length).forEach((column, k) => (gradient[column] += jacobian[k]));
  });
  return gradient;
}

function weightedHessian(program, at, weights) {
  const { memory, functions } = program;
  const entries = memory.zeros(functions.hessianCount);
  const [rows, columns] = ['hessianRows', 'hessianColumns'].map((name) => pattern(memory, name, entries.length));
  const dense = Array.from(at, () => new Float64Array(at.length));
  weightedGradient(program, at, weights);
  memory.kernels.weightedHessian(memory.copyOf(weights), entries);
  entries.forEach((value, k) => (dense[rows[k]][columns[k]] = dense[columns[k]][rows[k]] = value));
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
      expectNear(valuesAt(program, at).at(-1), expected);
    }),
  );
});

test.each(FORMS)('%s: first and second derivatives agree with central differences', (form) => {
  fc.assert(
    fc.property(polynomial, polynomial, polynomial, coordinates, (p, q, r, values) => {
      const program = programOf(form, p, q, r);
      const { functions } = program;
      const at = Float64Array.from(values.slice(0, functions.variableCount));
      const weights = new Float64Array(functions.count).map((_, i) => Math.cos(i + 1));
      const total = (point) => valuesAt(program, point).reduce((sum, value, i) => sum + weights[i] * value, 0);
      const [gradient, hessian] = [weightedGradient, weightedHessian].map((f) => f(program, at, weights));
      at.forEach((value, i) => {
        const [after, before] = [at.with(i, value + STEP), at.with(i, value - STEP)];
        expectNear(gradient[i], (total(after) - total(before)) / (2 * STEP));
        const [high, low] = [after, before].map((point) => weightedGradient(program, point, weights));
        hessian[i].forEach((entry, j) => expectNear(entry, (high[j] - low[j]) / (2 * STEP)));
      });
    }),
  );
});
