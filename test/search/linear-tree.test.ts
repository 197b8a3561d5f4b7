import { MessageChannel } from 'node:worker_threads';
import { expose } from 'comlink';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { certify, readPop, verify } from '../../src/index.js';
import { compile } from '../../src/problem/compile.js';
import { Ledger } from '../../src/prover/ledger.js';
import { Budget } from '../../src/runtime/budget.js';
import { Run } from '../../src/search/run.js';
import { Search } from '../../src/search/search.js';
import { LinearTree } from '../../src/search/tree/linear-tree.js';
import { Explorer } from '../../src/search/tree/linear/explorer.js';
import { Lender } from '../../src/search/tree/linear/lender.js';
import { lift } from '../../src/search/tree/linear/lifting.js';
import { Scribe } from '../../src/search/tree/linear/scribe.js';
import { statementsOf } from '../../src/search/tree/linear/statements.js';
import { movesOf, usedRows } from '../../src/search/tree/linear/transcript.js';
import { WorkerTasks } from '../../src/search/worker-tasks.js';
import { SearchWorkers } from '../../src/search/workers.js';
import { gridProblems } from '../support/grid-problems.js';

const pop = (...lines) => readPop(lines.join('\n'));

/** The tree alone: no local solve before it, and no semidefinite bound. */
const byTree = (problem) =>
  Run.of(problem, {}, async (run) => {
    const search = new Search(run, Ledger.of(run.model), undefined, { gap: 1e-4 });
    const tree = new LinearTree(search);
    while (!search.isClosed && tree.predictSeconds() < Infinity) await tree.apply(new Budget());
    tree.finish();
    return { ...run.bracket, isClosed: search.isClosed, isEmpty: run.bound.value === Infinity };
  });

function expectAgreement({ lowerBound, upperBound }, { least, isExact }) {
  const slack = 1e-4 * Math.abs(least) + 1e-4;
  expect(lowerBound).toBeLessThanOrEqual(least + 1e-12);
  expect(upperBound).toBeLessThanOrEqual(least + slack);
  if (isExact) expect(lowerBound).toBeGreaterThanOrEqual(least - slack);
}

describe.each([
  ['whole variables', gridProblems(['binary', 'integer'], 3)],
  ['mixed variables', gridProblems(['binary', 'integer', 'real'], 3)],
  ['a box', gridProblems(['real'], 0)],
])('against enumeration, with %s', (_, problems) => {
  test('the tree alone closes the gap at the optimum, or proves that there is no point', () =>
    fc.assert(
      fc.asyncProperty(problems, async (known) => {
        const result = await byTree(known.problem());
        if (known.least < Infinity) expectAgreement(result, known);
        if (known.isExact) expect(result).toMatchObject({ isClosed: true, isEmpty: known.least === Infinity });
      }),
      { numRuns: 60 },
    ));

  test('so does certify, and its certificate verifies', () =>
    fc.assert(
      fc.asyncProperty(problems, async (known) => {
        fc.pre(known.least < Infinity);
        const result = await certify(known.problem(), { gap: 1e-4 });
        expectAgreement(result, known);
        const checked = await verify(known.problem(), JSON.parse(JSON.stringify(result.certificate)));
        expect(checked).toMatchObject({ verified: true, lowerBound: result.lowerBound });
      }),
      { numRuns: 15 },
    ));
});

test.each([
  [
    "Haverly's pooling problem, whose flows have no stated bound",
    ['real a, b, c, d, px, py, q', 'minimize 6*a + 16*b + c - 5*d - 9*px - 15*py', 'subject to', 'a + b == px + py'],
    ['q*(px + py) == 3*a + b', 'q*px + 2*c <= 2.5*(px + c)', 'q*py + 2*d <= 1.5*(py + d)', 'px + c <= 100'],
    ['py + d <= 200', ...['a', 'b', 'c', 'd', 'px', 'py', 'q'].map((name) => `${name} >= 0`)],
    -400,
  ],
  [
    'a complementarity',
    ['real x, y', 'minimize (x - 1)^2 + (y - 2)^2', 'subject to'],
    ['x*y == 0'],
    ['-5 <= x <= 5', '-5 <= y <= 5'],
    1,
  ],
  [
    'an objective that a row ties to binaries',
    ['real t', 'binary a, b, c', 'minimize t', 'subject to'],
    ['t >= 0.6*(a*b + b*c + a*c) - 0.3*(a + b + c)'],
    [],
    -0.3,
  ],
])('the tree closes %s', async (_, head, rows, more, optimum) => {
  const result = await byTree(pop(...head, ...rows, ...more));
  expect(result.isClosed).toBe(true);
  expect(result.lowerBound).toBeLessThanOrEqual(optimum);
  expect(result.upperBound).toBeCloseTo(optimum, 3);
});

test('the tree gives up on a problem with no minimum', async () => {
  expect(await byTree(pop('real x, y', 'minimize x*y', 'subject to', 'x + y <= 1'))).toMatchObject({
    lowerBound: null,
  });
});

describe('the least cut of the complete graph on 9 nodes, -20', () => {
  const names = Array.from({ length: 9 }, (_, k) => `b${k}`);
  const edges = names.flatMap((a, k) => names.slice(0, k).map((b) => `2*${a}*${b} - ${a} - ${b}`));
  const model = compile(pop(`binary ${names.join(', ')}`, `minimize ${edges.join(' + ')}`));

  function plant() {
    const ledger = Ledger.of(model);
    const [{ premises }, { box }] = [ledger.checker.known, ledger.checker];
    const lifting = lift(statementsOf(premises), model.kinds, box);
    const explorer = new Explorer(Scribe.of(lifting, premises, box), lifting);
    explorer.queue.push(explorer.tree.root);
    explorer.cap = -20.5;
    for (let node = 0; node < 8; node++) explorer.step(() => true);
    const check = () => {
      const moves = movesOf(explorer.tree.root);
      ledger.tree({ ...lifting, within: [], rows: usedRows(moves, explorer.scribe.table), moves }, 0);
      return ledger.bound;
    };
    return { explorer, lender: new Lender(explorer, { lifting, box }), check };
  }

  test('is bounded by the lowest leaf of a tree that is cut short', () => {
    const { explorer, check } = plant();
    expect(explorer.bound).toBeLessThan(-21);
    expect(check()).toBe(Math.ceil(explorer.bound / 2) * 2);
  });

  test.each([
    ['works', false],
    ['dies', true],
  ])('is proved with a thread that %s', async (_, dies) => {
    const start = (onDeath) => {
      const [tasks, { port1, port2 }] = [new WorkerTasks(), new MessageChannel()];
      if (dies) tasks.growTree = () => new Promise(() => onDeath(new Error('gone')));
      expose(tasks, port1);
      return { endpoint: port2, stop: () => port2.close() };
    };
    const workers = new SearchWorkers(model, { threads: 2, host: { countCores: () => 2, start } }, []);
    const { explorer, lender, check } = plant();
    await lender.employ(workers.beside()[0], new Budget()).finally(() => workers.close());
    expect(explorer.tree.solved > 8).toBe(!dies);
    while (explorer.hasWork) explorer.step(() => true);
    expect(check()).toBe(-20);
  });
});
