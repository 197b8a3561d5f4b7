import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { bound, certify, convert, InputError, Problem, readPop, real, relax, solve, verify } from '../../src/index.js';
import { useProject } from '../support/package.js';

const x = real('x');
const interval = () => new Problem().subjectTo('range', x.between(-1, 3));

describe.each([
  ['certify', certify, (result) => result.point.x],
  ['solve', solve, (result) => result.point.x],
  ['bound', bound, (result) => result.lowerBound ?? result.upperBound],
])('%s', (_, call, valueOf) => {
  test('works on the problem as it was when called', async () => {
    const problem = interval();
    const calls = [call(problem.minimize(x)), call(problem.maximize(x))];
    problem.subjectTo('later', x.eq(0));
    problem.notes.push('later');
    const results = await Promise.all(calls);
    expect(results.map(({ sense }) => sense)).toEqual(['minimize', 'maximize']);
    expect(results.map(valueOf)).toEqual([expect.closeTo(-1, 5), expect.closeTo(3, 5)]);
    expect(results[0].notes).not.toContain('later');
  });

  test.each([
    [undefined, 'undefined'],
    ['case9.m', 'a string'],
    [{ problem: interval() }, 'an object with problem'],
    [Promise.resolve(interval()), 'a Promise: await it first'],
    [x, 'an instance of'],
  ])('says what it got in place of a problem: %#', async (given, words) => {
    await expect(call(given)).rejects.toThrow(InputError);
    await expect(call(given)).rejects.toThrow(`expected a Problem, but got ${words}`);
  });
});

test('verify, relax and convert refuse what is no problem too', async () => {
  const { certificate } = await bound(interval().minimize(x));
  await expect(verify(null, certificate)).rejects.toThrow('expected a Problem, but got null');
  expect(() => relax(3)).toThrow('expected a Problem, but got a number');
  expect(() => convert({}, 'pop')).toThrow('expected a Problem, but got an empty object');
});

test('an infinite gap closes only between a point and a bound', async () => {
  const empty = interval().minimize(x).subjectTo('far', x.pow(2).ge(10));
  expect(await certify(empty, { gap: Infinity })).toMatchObject({ status: 'infeasible', verified: true });
  expect((await certify(interval().minimize(x), { gap: Infinity })).status).toBe('optimal');
  const { certificate } = await bound(interval().minimize(x));
  expect((await verify(interval().minimize(x), certificate, { gap: Infinity })).status).toBe('bounded');
});

test('a degree that needs more than the highest order allowed is told', async () => {
  const sextic = readPop('real x\nminimize x^6 - x\nsubject to\n-2 <= x <= 2', 'sextic.pop');
  expect((await certify(sextic, { maxOrder: 2 })).warnings).toEqual([expect.stringMatching(/is 2, .* needs order 3/)]);
  expect((await certify(sextic, { maxOrder: 3 })).warnings).toEqual([]);
});

describe('results that are kept', () => {
  const project = useProject();

  test('hold no WebAssembly memory, and their extras still work', () => {
    const script = `
      import { bound, certify, readPop, real, verify } from 'polycert';
      const memories = [];
      WebAssembly.Memory = class extends WebAssembly.Memory {
        constructor(...given) { super(...given); memories.push(new WeakRef(this)); }
      };
      const problem = readPop('real x, y\\nminimize x + y\\nsubject to\\nx^2 + y^2 <= 2', 'disc.pop');
      const results = [];
      for (let k = 0; k < 10; k++) results.push(await certify(problem), await bound(problem));
      for (let k = 0; k < 3; k++) { await new Promise((resolve) => setTimeout(resolve)); gc(); }
      const alive = memories.filter((memory) => memory.deref()).length;
      const { lowerBound } = await verify(problem, results[0].certificate);
      console.log(JSON.stringify({ made: memories.length, alive, lowerBound, mean: results[1].moments(real('x')).re }));`;
    const flags = ['--expose-gc', '--input-type=module', '-e', script];
    const seen = JSON.parse(execFileSync(process.execPath, flags, { cwd: project.folder, encoding: 'utf8' }));
    expect(seen.made).toBeGreaterThanOrEqual(20);
    expect(seen).toMatchObject({ alive: 0, lowerBound: expect.closeTo(-2, 5), mean: expect.closeTo(-1, 5) });
  });
});
