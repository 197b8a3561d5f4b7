import { expect, test } from 'vitest';
import { poly } from '../../src/algebra/template.js';
import { Problem } from '../../src/problem/problem.js';
import { complex } from '../../src/algebra/polynomial.js';
import { load } from '../../src/node/index.js';
import { compile } from '../../src/problem/compile.js';
import { packModel, unpackModel } from '../../src/problem/packed.js';

test.each(['examples/valley7.m', 'examples/sphere.pop'])(
  '%s passes to a thread with its numbers as written',
  async (file) => {
    const model = compile((await load(file)).problem);
    expect(unpackModel(structuredClone(packModel(model)))).toEqual(model);
  },
);

test('so do fractions', () => {
  const z = complex('z');
  const model = compile(new Problem().subjectTo(poly`0.1 * ${z}^2 + ${z} / 3`.eq(1)));
  expect(model.rows[0].body.every(({ exact }) => exact !== undefined)).toBe(true);
  expect(unpackModel(structuredClone(packModel(model)))).toEqual(model);
});
