import { expect, test } from 'vitest';
import { real } from '../../src/algebra/polynomial.js';
import { ContinuousSolver } from '../../src/local/continuous.js';
import { hasManyGroups, startsFromCore } from '../../src/local/core-search.js';
import { NO_RANGES, Workspace } from '../../src/local/workspace.js';
import { compile } from '../../src/problem/compile.js';
import { Problem } from '../../src/problem/problem.js';

test('the core of the binding groups leads from the poor side of a hole to the good one', async () => {
  const x = real('x');
  const problem = new Problem().minimize(x.sub(0.3).pow(2)).startAt(x, -3);
  for (let k = 0; k < 10; k++) {
    const [y, group] = [real(`y${k}`), `case${k}`];
    problem.startAt(y, -3).subjectTo(`copy${k}`, y.eq(x), { group });
    problem.subjectTo(`limit${k}`, k === 7 ? y.pow(2).ge(1) : y.le(50), { group });
  }
  const model = compile(problem);
  const solver = new ContinuousSolver(Workspace.of(model), { starts: 1 });
  const poor = await solver.search(NO_RANGES, model.start, 1);
  expect(poor.objective).toBeCloseTo(1.3 ** 2, 6);

  expect(hasManyGroups(model)).toBe(true);
  const starts = await startsFromCore(solver, NO_RANGES, poor);
  expect(starts.map((start) => start[0])).toEqual([expect.closeTo(1, 3)]);
});
