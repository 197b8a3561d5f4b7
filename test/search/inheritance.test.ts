import { expect, test } from 'vitest';
import { Resumption } from '../../src/api/resume.js';
import { createSolver } from '../../src/conic/choice.js';
import { readPop, verify } from '../../src/index.js';
import { encodeCertificate } from '../../src/proof/format/encoding.js';
import { pruneSteps } from '../../src/proof/format/prune.js';
import { Ledger } from '../../src/prover/ledger.js';
import { Budget } from '../../src/runtime/budget.js';
import { findFirstBound } from '../../src/search/first-bound.js';
import { Inheritance } from '../../src/search/inheritance.js';
import { SearchNode } from '../../src/search/node.js';
import { Patching } from '../../src/search/orders/patches.js';
import { Run } from '../../src/search/run.js';
import { Search } from '../../src/search/search.js';
import { relaxNode } from '../../src/search/strengthener.js';
import { Structure } from '../../src/search/structure.js';
import { BoundTightening } from '../../src/search/tightening/bound-tightening.js';
import { ring, SOME_RING } from '../support/rings.js';

const budget = new Budget();
const problem = ring(SOME_RING);

async function begin(of, certificate?) {
  const run = await Run.of(of, {}, async (made) => made);
  const ledger = certificate ? await new Resumption(certificate).check(run) : Ledger.of(run.model);
  const search = new Search(run, ledger, await createSolver(), { gap: 0, starts: 8 });
  return { run, ledger, search, first: await findFirstBound(search) };
}

/** A run that is cut off after a round of probes. */
async function interrupted() {
  const { run, ledger, search, first } = await begin(problem);
  const node = SearchNode.root(ledger, first, run.incumbent.solution, search.plugIns);
  search.ranges = node.ranges;
  node.cutOffAt(run.incumbent.value + 0.1);
  node.admit(node.mean);
  await relaxNode(search, node, budget);
  await new BoundTightening(search, node).apply(budget);
  const steps = pruneSteps(ledger.steps, search.stepsWorthKeeping);
  return { search, node, certificate: JSON.parse(JSON.stringify(encodeCertificate(run.model, steps, undefined))) };
}

const limitsOf = ({ structure, ranges }) =>
  [...structure.pairs.values()].flatMap(({ along, across }) =>
    [along, across].flatMap((quantity) => [1, -1].map((direction) => ranges.get(quantity, direction)?.value)),
  );

test('a root takes over every limit of an earlier one, although its own point gives other ratios', async () => {
  const earlier = await interrupted();
  expect((await verify(problem, earlier.certificate)).verified).toBe(true);
  const { run, ledger, search, first } = await begin(problem, earlier.certificate);
  const rootAt = (point, cutoff) =>
    SearchNode.root(ledger, first, { point }, search.plugIns, new Inheritance(ledger.steps, cutoff));

  const { value } = earlier.node.cutoff;
  const node = rootAt(earlier.search.run.incumbent.point, value);
  expect(limitsOf(node).filter(Number.isFinite).length).toBeGreaterThan(8);
  expect(limitsOf(node)).toEqual(limitsOf(earlier.node));
  node.admit(node.mean);
  await relaxNode(search, node, budget);
  expect(node.relaxationValue).toBeGreaterThan(earlier.node.relaxationValue - 1e-5);

  const moved = run.incumbent.point.map((part, at) => part + 0.01 * at);
  expect(limitsOf(rootAt(moved, value)).filter(Number.isFinite).length).toBeGreaterThan(8);
  // Under a lower cut-off than the new one, those that cite it would hold the bound back.
  const kept = limitsOf(rootAt(earlier.search.run.incumbent.point, value + 1e-3)).filter(Number.isFinite);
  expect(kept.length).toBeLessThan(limitsOf(node).filter(Number.isFinite).length);
});

test('the sets that had order 2 are read from the best bound', async () => {
  const { run, ledger, search, first } = await begin(problem);
  const node = SearchNode.root(ledger, first, run.incumbent.solution, search.plugIns);
  expect(new Inheritance(ledger.steps, 0).patches).toEqual([]);
  node.earlierPatches = [[0, 1, 2, 3]];
  await new Patching(search, node).apply(budget);
  expect(new Inheritance(ledger.steps, 0).patches).toContainEqual([0, 1, 2, 3]);
});

test('a pair weighs its coefficient times the price of its constraint', async () => {
  const { run, first } = await begin(
    readPop(`complex a, b, c
minimize abs2(a) + abs2(b) + abs2(c)
subject to
  cheap: 5*re(a*conj(b)) >= 1
  dear: re(b*conj(c)) >= 1`),
  );
  const point = Float64Array.of(1, 0, 1, 0, 1, 0);
  const weightsAt = (multipliers) => {
    const { pairs } = new Structure(run.model, first, { point, multipliers });
    return pairs.get('1,2').weight / pairs.get('0,1').weight;
  };
  expect(weightsAt(Float64Array.of(2, -60))).toBeCloseTo(6, 12);
  expect(weightsAt(Float64Array.of(0, 0))).toBeCloseTo(0.2, 12);
  expect(weightsAt(undefined)).toBeCloseTo(0.2, 12);
});
