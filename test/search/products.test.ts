import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createSolver } from '../../src/conic/choice.js';
import { Checker } from '../../src/proof/checker.js';
import { Ledger } from '../../src/prover/ledger.js';
import { Budget } from '../../src/runtime/budget.js';
import { seededRandom } from '../../src/runtime/random.js';
import { BranchAndCut } from '../../src/search/products/branch-and-cut.js';
import { Run } from '../../src/search/run.js';
import { Search } from '../../src/search/search.js';
import { pop } from '../proof/support.js';

/** Branch and cut alone. The bound is the one that a new checker finds in its steps. */
function solve(...lines) {
  return Run.of(pop(...lines), {}, async (run) => {
    const search = new Search(run, Ledger.of(run.model), await createSolver(), { gap: 1e-4 });
    await search.local.findPoint({ starts: 1 }, new Budget());
    const method = new BranchAndCut(search);
    let rounds = 0;
    for (; rounds < 300 && !search.isClosed && method.predictSeconds() < Infinity; rounds++)
      await method.apply(new Budget());
    method.finish();
    const checker = new Checker(run.model);
    for (const step of search.ledger.steps) checker.accept(step);
    expect(checker.bound).toBe(search.ledger.bound);
    return { ...run.bracket, rounds, isClosed: search.isClosed };
  });
}

const names = (count) => Array.from({ length: count }, (_, k) => `x${k}`);
const pairs = (count) => names(count).flatMap((_, i) => names(i).map((_, j) => [i, j]));
const cut = (edges) => edges.map(([i, j]) => `x${i} + x${j} - 2*x${i}*x${j}`).join(' + ');
const ring = (count) => names(count).map((_, i) => [i, (i + 1) % count]);

describe('without a split', () => {
  test('triangles give the largest cut of a ring of five, in a box', async () => {
    const box = names(5).map((x) => `0 <= ${x} <= 1`);
    const result = await solve(`real ${names(5)}`, `maximize ${cut(ring(5))}`, 'subject to', ...box);
    expect(result).toMatchObject({ rounds: 1, isClosed: true });
    expect(result.upperBound).toBeCloseTo(4, 3);
  });

  test('a whole objective is rounded, also behind a variable: 6.25 to 6 for the complete graph of five', async () => {
    const result = await solve(`binary ${names(5)}`, 'real t', 'maximize t', 'subject to', `t <= ${cut(pairs(5))}`);
    expect(result).toMatchObject({ rounds: 1, isClosed: true });
    expect(result.upperBound).toBeCloseTo(6, 2);
  });

  test('products with an equation give the value of Motzkin and Straus on a ring of six, 1/4', async () => {
    const edges = ring(6).map(([i, j]) => `x${i}*x${j}`);
    const simplex = [`${names(6).join(' + ')} == 1`, ...names(6).map((x) => `${x} >= 0`)];
    const result = await solve(`real ${names(6)}`, `maximize ${edges.join(' + ')}`, 'subject to', ...simplex);
    expect(result).toMatchObject({ rounds: 1, isClosed: true });
    expect(result.upperBound).toBeCloseTo(0.25, 4);
  });
});

test('random problems agree with enumeration', async () => {
  const agrees = async (seed, kind) => {
    const random = seededRandom(seed);
    const [count, top] = kind === 'integer' ? [5, 2] : [9, 1];
    const weight = () => Math.round(200 * random() - 100) / 10;
    const products = pairs(count).map(([i, j]) => [weight(), i, j]);
    const [slopes, sizes] = [names(count).map(weight), names(count).map(() => 1 + Math.floor(4 * random()))];
    const fits = (x) => kind === 'real' || sizes.reduce((sum, size, k) => sum + size * x[k], 0) <= count;
    // The objective is linear in each variable, so over a box its minimum is at a corner.
    let least = Infinity;
    for (let code = 0; code < (top + 1) ** count; code++) {
      const x = names(count).map((_, k) => Math.floor(code / (top + 1) ** k) % (top + 1));
      const linear = slopes.reduce((sum, slope, k) => sum + slope * x[k], 100);
      if (fits(x))
        least = Math.min(
          least,
          products.reduce((sum, [c, i, j]) => sum + c * x[i] * x[j], linear),
        );
    }
    const terms = [...products.map(([c, i, j]) => `(${c})*x${i}*x${j}`), ...slopes.map((c, k) => `(${c})*x${k}`)];
    const rows = names(count).map((x) => `0 <= ${x} <= ${top}`);
    if (kind !== 'real') rows.push(`${sizes.map((size, k) => `${size}*x${k}`).join(' + ')} <= ${count}`);
    const result = await solve(`${kind} ${names(count)}`, `minimize 100 + ${terms.join(' + ')}`, 'subject to', ...rows);
    expect(result.isClosed).toBe(true);
    expect(result.lowerBound).toBeLessThanOrEqual(least + 1e-9);
    expect(result.upperBound).toBeGreaterThanOrEqual(least - 1e-9);
  };
  const problems = fc.asyncProperty(fc.nat(), fc.constantFrom('real', 'binary', 'integer'), agrees);
  await fc.assert(problems, { seed: 17, numRuns: 20, endOnFailure: true });
});
