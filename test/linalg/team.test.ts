import { expect, test } from 'vitest';
import { InteriorPointSolver } from '../../src/conic/ipm/index.js';
import { RowBuilder } from '../../src/conic/program.js';
import { hasFusedMultiplyAdd } from '../../src/linalg/module.js';
import { NODE_THREADS } from '../../src/node/thread.js';
import { tuneEngine } from '../../src/node/tuning.js';
import { Budget } from '../../src/runtime/budget.js';

// As in the command. So these tests run on the fused kernels, and under Node 20 those of other files on the plain ones.
tuneEngine();

/** Of a tridiagonal matrix with zeros on the diagonal and numbers of modulus 1 beside it. */
const leastEigenvalue = (size) => -2 * Math.cos(Math.PI / (size + 1));

/**
 * Hermitian matrices of variables whose traces add up to 1, each priced by such a matrix; and the greatest t that
 * leaves another such matrix less t I semidefinite. That makes subtrees, a front above them and one dominant block.
 */
function eigenvalueProgram(sizes, dominant) {
  const [rows, equalities, linear, diagonal] = [new RowBuilder(), new RowBuilder(), [-1], []];
  for (let j = 0; j < dominant; j++) {
    rows.add(0, -1);
    rows.endRow();
    for (let i = j + 1; i < dominant; i++) rows.endRow(i === j + 1 ? Math.SQRT2 : 0);
  }
  const addVariable = (cost) => {
    rows.add(linear.push(cost) - 1, 1);
    rows.endRow();
  };
  for (const size of sizes) {
    for (let j = 0; j < size; j++) {
      diagonal.push(linear.length);
      addVariable(0);
      for (let i = j + 1; i < size; i++)
        for (const part of [Math.cos(j), Math.sin(j)]) addVariable(i === j + 1 ? Math.SQRT2 * part : 0);
    }
  }
  for (const column of diagonal) equalities.add(column, 1);
  equalities.endRow(-1);
  const program = {
    quadratic: new Float64Array(linear.length),
    linear: Float64Array.from(linear),
    constant: 0,
    equalities: equalities.build(),
    rows: rows.build(),
    cones: [{ kind: 'symmetric', size: dominant }, ...sizes.map((size) => ({ kind: 'hermitian', size }))],
  };
  return { program, optimum: leastEigenvalue(Math.max(...sizes)) - leastEigenvalue(dominant) };
}

const LARGE = eigenvalueProgram([29, 13, 12, 11, 10, 9, 7, 5, 3], 101);

/** Real threads, which count their tasks and run `beforeTask`. The caller waits until each is there. */
function watchedHelpers(count, beforeTask = '') {
  const seen = new Int32Array(new SharedArrayBuffer(8));
  const warnings = [];
  const start = (help, assignment) => {
    const watched = `((assignment) => {
      const { Instance } = WebAssembly;
      WebAssembly.Instance = function (...parts) {
        const { exports } = new Instance(...parts);
        const runTask = (...task) => { Atomics.add(assignment.seen, 1, 1); ${beforeTask}; exports.runTask(...task); };
        Atomics.add(assignment.seen, 0, 1);
        Atomics.notify(assignment.seen, 0);
        return { exports: { ...exports, runTask } };
      };
      ${help}(assignment);
    })`;
    const before = seen[0];
    NODE_THREADS.startHelper(watched, { ...assignment, seen });
    Atomics.wait(seen, 0, before, 60_000);
  };
  const helpers = { count, occupied: 0, start, warn: (warning) => warnings.push(warning) };
  return { solver: new InteriorPointSolver(helpers), warnings, started: () => seen[0], tasks: () => seen[1] };
}

async function expectSolved(solver, { program, optimum } = LARGE) {
  const solution = await solver.solve(program);
  expect(solution).toMatchObject({ status: 'optimal', value: expect.closeTo(optimum, 6) });
  return solution;
}

test("the command's engine has fused multiply-add", () => {
  expect(hasFusedMultiplyAdd()).toBe(true);
});

test('results agree across thread counts to rounding', async () => {
  const alone = await expectSolved(new InteriorPointSolver());
  for (const count of [1, 3]) {
    const { solver, warnings, started, tasks } = watchedHelpers(count);
    const { x, iterations } = await expectSolved(solver);
    expect({ iterations, warnings }).toEqual({ iterations: alone.iterations, warnings: [] });
    expect(Math.max(...x.map((value, k) => Math.abs(value - alone.x[k])))).toBeLessThan(1e-11);
    expect(started()).toBeGreaterThanOrEqual(count);
    expect(tasks()).toBeGreaterThan(0);
  }
});

test('a small program starts no thread, and a large one after it does', async () => {
  const { solver, warnings, started } = watchedHelpers(1);
  await expectSolved(solver, eigenvalueProgram([9, 8, 7], 20));
  expect(started()).toBe(0);
  await expectSolved(solver);
  expect({ started: started(), warnings }).toEqual({ started: 1, warnings: [] });
});

test('the caller does the work of helpers that never come', async () => {
  await expectSolved(new InteriorPointSolver({ count: 2, occupied: 0, start() {}, warn: expect.unreachable }));
});

test.each([
  ['throws', "throw new Error('broken on purpose')", 'broke off'],
  ['dies', 'process.exit(7)', 'fell silent'],
])('a helper that %s in a task costs a warning, not the solve', async (_, fault, reason) => {
  const { solver, warnings } = watchedHelpers(1, fault);
  await expectSolved(solver);
  expect(warnings).toEqual([expect.stringMatching(`worker thread failed.*${reason}`)]);
});

test('a signal and a time limit each stop a threaded solve', async () => {
  const { solver, started } = watchedHelpers(1);
  const controller = new AbortController();
  const onIteration = ({ iteration }) => void (iteration === 2 && controller.abort());
  const budget = new Budget(Infinity, controller.signal);
  expect(await solver.solve(LARGE.program, { budget, onIteration })).toMatchObject({
    status: 'stopped',
    iterations: 2,
  });
  expect(started()).toBe(1);
  const limited = await solver.solve(LARGE.program, { budget: new Budget(0.05), tolerance: 1e-15 });
  expect(limited.status).toBe('stopped');
});
