import { expect, test } from 'vitest';
import { certify } from '../../src/api/certify.js';
import { createSolver } from '../../src/conic/choice.js';
import { Ledger } from '../../src/prover/ledger.js';
import { Budget } from '../../src/runtime/budget.js';
import { encloseFreeVariables } from '../../src/search/enclosure.js';
import { findFirstBound } from '../../src/search/first-bound.js';
import { SearchNode } from '../../src/search/node.js';
import { RaiseAll } from '../../src/search/orders/raise-all.js';
import { Run } from '../../src/search/run.js';
import { Search } from '../../src/search/search.js';
import { pop } from '../proof/support.js';

/** The first bound, and one round of higher orders. */
function raiseOnce(...lines) {
  return Run.of(pop(...lines), {}, async (run) => {
    const search = new Search(run, Ledger.of(run.model), await createSolver(), { gap: 1e-4 });
    const node = SearchNode.root(search.ledger, await findFirstBound(search), run.incumbent.solution, search.plugIns);
    await encloseFreeVariables(node, new Budget());
    const { detail } = await new RaiseAll(search, node).apply(new Budget());
    return { detail, ...run.bracket, verified: run.bound.claim.verified };
  });
}

test('a ball around many variables is raised with term sparsity', async () => {
  const x = Array.from({ length: 16 }, (_, k) => `x${k}`);
  const [squares, quartics] = [2, 4].map((power) => x.map((name) => `${name}^${power}`).join(' + '));
  // The slope breaks the symmetry. To first order the maximum is at a unit vector.
  const result = await raiseOnce(
    `real ${x}`,
    `maximize ${quartics} + (${x.join(' + ')})/1000`,
    'subject to',
    `${squares} <= 1`,
  );
  expect(result).toMatchObject({ detail: 'term-sparse hierarchy at order 2', verified: true });
  expect(result.upperBound).toBeGreaterThanOrEqual(1.001);
  expect(result.upperBound).toBeLessThan(1.01);
});

test('an ellipsoid encloses variables that have no bounds: three points whose discriminant is at most 27', async () => {
  const result = await raiseOnce(
    'complex a, b',
    'maximize abs2(a - b)*abs2(2*a + b)*abs2(a + 2*b)',
    'subject to',
    'abs2(a) + abs2(b) + abs2(a + b) == 3',
  );
  expect(result.verified).toBe(true);
  expect(result.upperBound).toBeCloseTo(27, 3);
});

test('an unbounded relaxation names the variables that lack bounds', async () => {
  const free = await certify(pop('real x, slack', 'minimize x^2 + slack', 'subject to', '0 <= x <= 1'), {
    maxOrder: 1,
  });
  expect(free.notes.join()).toContain('Finite bounds on slack,');
});
