import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Constraint } from '../../src/conic/simplex/constraint.js';
import { DualSimplex } from '../../src/conic/simplex/dual-simplex.js';

const small = fc.integer({ min: -4, max: 4 });
const triple = fc.tuple(small, small, small);
const dot = (a, b) => a.reduce((sum, value, k) => sum + value * b[k], 0);
const cross = (a, b) => [0, 1, 2].map((k) => a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3]);

/** The least cost over the vertices of a x >= b, by Cramer's rule. */
function leastOverVertices(cost, rows) {
  let least = Infinity;
  for (const [[p, b1], [q, b2], [r, b3]] of rows.flatMap((p) => rows.flatMap((q) => rows.map((r) => [p, q, r])))) {
    const [determinant, u, v, w] = [dot(p, cross(q, r)), cross(q, r), cross(r, p), cross(p, q)];
    const x = u.map((_, k) => (b1 * u[k] + b2 * v[k] + b3 * w[k]) / determinant);
    if (determinant !== 0 && rows.every(([a, b]) => dot(a, x) >= b - 1e-9)) least = Math.min(least, dot(cost, x));
  }
  return least;
}

test('from the last basis, with new costs and bounds, it finds the best vertex or that there is none', () => {
  const rows = fc.array(fc.tuple(triple, small, fc.constantFrom(false, false, true)), { maxLength: 4 });
  const solves = fc.array(fc.tuple(triple, triple, triple), { minLength: 3, maxLength: 3 });
  fc.assert(
    fc.property(rows, solves, (given, changes) => {
      const simplex = new DualSimplex(3);
      const constraints = given.map(
        ([a, b, isEqual]) => new Constraint([0, 1, 2], a, b, isEqual ? b : Infinity, 'row'),
      );
      for (const [cost, p, q] of changes) {
        const [lower, upper] = [Math.min, Math.max].map((pick) => Float64Array.from(p, (end, k) => pick(end, q[k])));
        simplex.setBounds(lower, upper);
        simplex.restart(Float64Array.from(cost), constraints);
        const units = [0, 1, 2].map((k) => [0, 0, 0].with(k, 1));
        const opposite = (a, b) => [a.map((value) => -value), -b];
        const least = leastOverVertices(cost, [
          ...given.flatMap(([a, b, isEqual]) => (isEqual ? [[a, b], opposite(a, b)] : [[a, b]])),
          ...units.flatMap((unit, k) => [[unit, lower[k]], opposite(unit, upper[k])]),
        ]);
        expect(simplex.solve(Infinity, 100)).toBe(least < Infinity ? 'optimal' : 'infeasible');
        if (least < Infinity) expect(simplex.value).toBeCloseTo(least, 7);
      }
    }),
    { numRuns: 200 },
  );
});
