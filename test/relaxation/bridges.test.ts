import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InteriorPointSolver } from '../../src/conic/ipm/index.js';
import { complex, Polynomial, Problem } from '../../src/index.js';
import { compile } from '../../src/problem/compile.js';
import { Ledger } from '../../src/prover/ledger.js';
import { Plan } from '../../src/relaxation/plan.js';
import { Relaxation } from '../../src/relaxation/relaxation.js';
import { requestFor } from '../../src/relaxation/request.js';
import { anneal } from '../../src/relaxation/sparsity/annealing.js';
import { bridgedBlocks } from '../../src/relaxation/sparsity/bridges.js';
import { chordalCliques, Elimination, numberNodes, sparsityGraph } from '../../src/relaxation/sparsity/chordal.js';
import { seededRandom } from '../../src/runtime/random.js';
import { grownLimits } from '../../src/search/block-growth.js';

const holds = (block, set) => set.every((member) => block.includes(member));
const largest = (blocks) => Math.max(...blocks.map(({ length }) => length));

/** A variable with d neighbours takes about 2d moments out of a matrix of order d^2. */
function workOf(cliques) {
  const elimination = new Elimination(numberNodes(sparsityGraph(cliques)).neighbours);
  let work = 0;
  for (let node = elimination.next(); node >= 0; node = elimination.next())
    work += (elimination.eliminate(node).length - 1) ** 5;
  return work;
}

const grid = (side) =>
  Array.from({ length: side * side }, (_, node) => [
    ...(node % side > 0 ? [[node - 1, node]] : []),
    ...(node >= side ? [[node - side, node]] : []),
  ]).flat();

test('bridged blocks keep to their limit and hold every edge and every bridge', () => {
  const edge = fc.uniqueArray(fc.integer({ min: 0, max: 24 }), { minLength: 2, maxLength: 2 });
  let bridged = 0;
  fc.assert(
    fc.property(fc.array(edge, { minLength: 40, maxLength: 60 }), fc.integer({ min: 4, max: 6 }), (edges, size) => {
      const found = bridgedBlocks(sparsityGraph(edges), () => [], { size });
      if (found === undefined) return;
      bridged += found.bridges.length;
      expect(largest(found.blocks)).toBeLessThanOrEqual(size);
      for (const set of [...edges, ...found.bridges.map(({ ends, piers }) => [...ends, ...piers])])
        expect(found.blocks.some((block) => holds(block, set))).toBe(true);
    }),
    { seed: 1 },
  );
  expect(bridged).toBeGreaterThan(0);
});

test('a dense graph gets no bridges', () => {
  expect(bridgedBlocks(sparsityGraph([[...Array(20).keys()]]), () => [], { size: 6 })).toBeUndefined();
});

test('annealing gives a chordal extension with less work than the greedy one', () => {
  const edges = grid(26);
  const graph = sparsityGraph(edges);
  const [greedy, annealed] = [chordalCliques(graph), chordalCliques(graph, anneal)];
  expect(edges.every((edge) => annealed.some((clique) => holds(clique, edge)))).toBe(true);
  // Minimum fill adds nothing to a chordal graph, and something to any other.
  const extension = sparsityGraph(annealed);
  expect(sparsityGraph(chordalCliques(extension)).size).toBe(extension.size);
  expect(workOf(annealed)).toBeLessThan(workOf(greedy));
});

test('blocks grow until they give the bound of whole cliques', async () => {
  // Unit phasors on a grid, whose edges each prefer an angle of their own.
  const random = seededRandom(3);
  const zs = Array.from({ length: 64 }, (_, k) => complex(`z${k}`));
  const terms = grid(8).map(([i, j]) => {
    const [product, angle] = [zs[i].mul(zs[j].conj()), 2 * Math.PI * random()];
    return product
      .re()
      .mul(Math.cos(angle))
      .add(product.im().mul(Math.sin(angle)));
  });
  const problem = new Problem().minimize(Polynomial.sum(terms));
  for (const z of zs) problem.subjectTo(z.abs2().eq(1));
  const model = compile(problem);
  const request = requestFor(model, Ledger.of(model).checker.box, {});
  const solve = async (blockLimits) => {
    const relaxation = new Relaxation(new Plan(model, { ...request, blockLimits }));
    return { relaxation, solution: await new InteriorPointSolver().solve(relaxation.program) };
  };

  const whole = (await solve(undefined)).solution.value;
  let solved = await solve({ size: 6 });
  expect(solved.solution.value).toBeLessThan(whole - 0.01);
  expect(grownLimits(solved, 1000)).toBeUndefined();
  for (let limits = grownLimits(solved, 0); limits; limits = grownLimits(solved, 0)) solved = await solve(limits);
  expect(solved.solution.value).toBeCloseTo(whole, 3);
});
