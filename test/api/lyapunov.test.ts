import { execFileSync } from 'node:child_process';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readPop } from '../../src/index.js';
import { useProject } from '../support/package.js';

const project = useProject();

test("the example's Lyapunov function falls along a trajectory", () => {
  cpSync('examples/lyapunov.js', join(project.folder, 'lyapunov.js'));
  const output = execFileSync(process.execPath, ['lyapunov.js'], { cwd: project.folder, encoding: 'utf8' });
  const [, text] = /^degree 2: infeasible\ndegree 4: proved\nV = (.*)\n$/.exec(output);
  const V = readPop(`real x, y\nminimize ${text}`, 'V.pop').objective;
  for (let [x, y, step] = [2, -3, 0]; step < 2000; step++) {
    const before = V.evaluate({ x, y }).re;
    [x, y] = [x + 1e-3 * (-y - 1.5 * x ** 2 - 0.5 * x ** 3), y + 1e-3 * (3 * x - y)];
    expect(V.evaluate({ x, y }).re).toBeLessThan(before);
  }
});
