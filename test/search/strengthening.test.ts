import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { evaluateTerms } from '../../src/algebra/terms.js';
import { findFirstBound } from '../../src/search/first-bound.js';
import { Ledger, NO_COMBINATION } from '../../src/prover/ledger.js';
import { Run } from '../../src/search/run.js';
import { PLUG_INS } from '../../src/search/plug-ins.js';
import { sizeOf } from '../../src/search/ranges.js';
import { Search } from '../../src/search/search.js';
import { createSolver } from '../../src/conic/choice.js';
import { BranchAndBound } from '../../src/search/tree/branch-and-bound.js';
import { Patching } from '../../src/search/orders/patches.js';
import { relaxNode } from '../../src/search/strengthener.js';
import { Schedule } from '../../src/search/schedule.js';
import { SearchNode } from '../../src/search/node.js';
import { BoundTightening } from '../../src/search/tightening/bound-tightening.js';
import { readPop, verify } from '../../src/index.js';
import { premiseId } from '../../src/problem/fact.js';
import { maxViolation, objectiveAt } from '../../src/problem/model.js';
import { encodeCertificate } from '../../src/proof/format/encoding.js';
import { pruneSteps } from '../../src/proof/format/prune.js';
import { Budget } from '../../src/runtime/budget.js';
import { seededRandom } from '../../src/runtime/random.js';
import { ring, rings, samplePoints, SOME_RING } from '../support/rings.js';

const budget = new Budget();

/** The state of `certify` after its first bound, for applying one strengthener at a time. */
async function begin(problem, plugIns = PLUG_INS) {
  const run = await Run.of(problem, {}, async (made) => made);
  const search = new Search(run, Ledger.of(run.model), await createSolver(), { gap: 1e-4, starts: 8 }, plugIns);
  const first = await findFirstBound(search);
  const node = SearchNode.root(search.ledger, first, run.incumbent.solution, plugIns);
  const firstBound = search.ledger.bound;
  node.admit(node.mean);
  await relaxNode(search, node, budget);
  const certificate = () => encodeCertificate(run.model, pruneSteps(search.ledger.steps), run.incumbent.point);
  return { search, node, model: run.model, firstBound, certificate };
}

test('no cut or tightened limit excludes a feasible point below the cut-off', async () => {
  const made = { sector: 0, identity: 0 };
  await fc.assert(
    fc.asyncProperty(rings, fc.nat(), async (problem, seed) => {
      const { search, node, model } = await begin(problem);
      const feasible = samplePoints(seededRandom(seed), 4000).filter((point) => maxViolation(model, point) === 0);
      const cheapest = feasible.sort((a, b) => objectiveAt(model, a) - objectiveAt(model, b)).slice(0, 100);
      expect(cheapest).toHaveLength(100);
      node.cutOffAt(objectiveAt(model, cheapest.at(-1)));
      const tightening = new BoundTightening(search, node);
      for (let round = 0; round < 3; round++) await tightening.apply(budget);
      node.admit(() => ({ re: -1, im: 0 }));

      for (const { id, body } of node.pool.facts.filter((fact) => fact.id >= 0)) {
        made[search.ledger.steps.find((step) => step.id === id).rule]++;
        expect(Math.min(...cheapest.map((point) => evaluateTerms(body, point).re))).toBeGreaterThan(-1e-12);
      }
      expect(search.ledger.bound).toBeLessThanOrEqual(objectiveAt(model, cheapest[0]));
    }),
    { numRuns: 8 },
  );
  expect(Math.min(made.sector, made.identity)).toBeGreaterThan(20);
});

describe.each([
  ['tightening', BoundTightening, 4, 'identity'],
  ['order 2 on chosen sets', Patching, 4, 'identity'],
  ['branching', BranchAndBound, 3, 'branch'],
])('%s', (_, Kind, rounds, rule) => {
  const apply = async () => {
    const state = await begin(ring(SOME_RING));
    const { search, node } = state;
    const withCuts = search.ledger.bound;
    node.cutOffAt(search.target.goal);
    const strengthener = new Kind(search, node);
    for (let round = 0; round < rounds && !search.isClosed; round++) await strengthener.apply(budget);
    strengthener.finish?.();
    return { ...state, withCuts };
  };

  test('at least halves the gap that the cuts leave, with a proof that checks afresh', async () => {
    const { search, firstBound, withCuts, certificate } = await apply();
    const incumbent = search.run.incumbent.value;
    expect(withCuts).toBeGreaterThan(firstBound);
    expect(incumbent - search.ledger.bound).toBeLessThan((incumbent - withCuts) / 2);
    expect(certificate().steps.at(-1).rule).toBe(rule);
    expect(await verify(ring(SOME_RING), certificate())).toMatchObject({
      verified: true,
      lowerBound: search.ledger.bound,
    });
  });

  test('proves nothing false of a ring with wider limits', async () => {
    const { certificate } = await apply();
    const wider = ring({ ...SOME_RING, angle: 0.6, rating: 0.6 });
    expect(await verify(wider, certificate())).toMatchObject({ status: 'rejected', verified: false, lowerBound: null });
  });
});

test('branching on binaries alone proves the maximum cut of a five-cycle, which is 4', async () => {
  const text = 'binary a, b, c, d, e\nmaximize (a - b)^2 + (b - c)^2 + (c - d)^2 + (d - e)^2 + (e - a)^2';
  const { search, node, firstBound, certificate } = await begin(readPop(text, 'cycle.pop'));
  expect(-firstBound).toBeGreaterThan(4.5);
  const branching = new BranchAndBound(search, node);
  while (!search.isClosed && branching.predictSeconds() < Infinity) await branching.apply(budget);
  branching.finish();
  expect((await verify(readPop(text, 'cycle.pop'), certificate())).upperBound).toBeCloseTo(4, 3);
});

describe('the schedule', () => {
  const strengthener = (seconds, optimism = 1) => ({ optimism, predictSeconds: () => seconds });

  test('follows the gain per second, and turns to an untried strengthener when that stalls', () => {
    const [quick, slow] = [strengthener(1), strengthener(5)];
    const schedule = new Schedule([slow, quick]);
    const choices = [1, 1, 1, 0, 0, 0, 0, 0, 0, 0].map((gain) => {
      const choice = schedule.next(30, 100);
      schedule.observe(choice, choice === quick ? gain : 0, choice.predictSeconds());
      return choice;
    });
    expect(choices.slice(0, 4)).toEqual(Array(4).fill(quick));
    expect(choices).toContain(slow);
  });

  test('starts nothing that would not end in time', () => {
    expect(new Schedule([strengthener(5), strengthener(Infinity)]).next(4, 1)).toBeUndefined();
  });
});

test("a propagator's proposal counts for what the checker proves of it, and no more", async () => {
  const problem = readPop(
    'real x, y\nminimize x*y\nsubject to\n-4 <= x <= 4\n1 <= y <= 2\nsum: x + y <= 3',
    'plug.pop',
  );
  const throughSum = (weight) => ({
    propose: ({ model }) => [
      {
        quantity: sizeOf(model, 0),
        direction: -1,
        combination: { ...NO_COMBINATION, weights: { facts: [premiseId(2, 'upper')], values: [weight] } },
      },
    ],
  });
  const upperLimit = async (weight) => {
    const { node, model } = await begin(problem, { ...PLUG_INS, propagators: [throughSum(weight)] });
    return node.ranges.get(sizeOf(model, 0), -1).value;
  };
  expect(await upperLimit(1)).toBeCloseTo(2, 9);
  // Half the weight leaves x <= (3 - y) / 2 + x / 2 <= 3.
  expect(await upperLimit(0.5)).toBeCloseTo(3, 9);
});
