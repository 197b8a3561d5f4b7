import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { bound } from '../../src/api/bound.js';
import { certify } from '../../src/api/certify.js';
import { solve } from '../../src/api/solve.js';
import { verify } from '../../src/api/verify.js';
import { matpowerProblem, readMatpower } from '../../src/formats/matpower/index.js';
import { InputError } from '../../src/runtime/errors.js';
import { fixture, highestBound, pop } from './support.js';

const WORDS = [
  'lower',
  'upper',
  'equal',
  'disc',
  're',
  'im',
  'abs',
  'objective',
  'infinity',
  'cutoff',
  'x',
  'u',
  'pin',
  'up',
];

function replacementsOf(value) {
  if (typeof value === 'number')
    return [-value, value + 1, value - 1, value + 2, value + 1e-9, value * 0.9, 0, 1e300, 'infinity'];
  if (typeof value === 'string') return [...WORDS, []];
  if (!Array.isArray(value)) return [undefined];
  return [[], value.slice(1), value.slice(0, -1), value.toReversed(), [...value, ...value]];
}

/** Every way to alter one place in a JSON value, with the name of the field that was altered. */
function* alterations(value, field = '') {
  for (const replacement of field === '' ? [] : replacementsOf(value)) yield { field, altered: replacement };
  if (typeof value !== 'object' || value === null) return;
  for (const [key, inner] of Object.entries(value)) {
    const name = Array.isArray(value) ? field : `${value.rule ?? field}.${key}`;
    for (const { field, altered } of alterations(inner, name)) {
      yield { field, altered: Array.isArray(value) ? value.with(+key, altered) : { ...value, [key]: altered } };
    }
  }
}

/** Expects no bound above the optimum, from the certificate's claims or from any others. Returns how it fared. */
async function expectNoFalseBound(problem, certificate, optimum) {
  const result = await verify(problem, { ...certificate, point: null }).catch((error) => {
    if (!(error instanceof InputError)) throw error;
  });
  if (result === undefined) return 'malformed';
  expect(result.status).toMatch(/rejected|bounded|optimal/);
  expect(result.lowerBound ?? -Infinity).toBeLessThanOrEqual(optimum);
  expect(result.upperBound ?? Infinity).toBeGreaterThanOrEqual(optimum);
  expect(highestBound(problem, certificate)).toBeLessThanOrEqual(optimum);
  return result.status;
}

test('no alteration of any field of any rule gives a false bound, and each field matters', async () => {
  const problem = pop(fixture('all-rules.pop'));
  const { format, version, ...proof } = { ...JSON.parse(fixture('all-rules.v1.json')), point: undefined };
  const [fields, rejected] = [new Set(), new Set()];
  for (const { field, altered } of alterations(JSON.parse(JSON.stringify(proof)))) {
    fields.add(field);
    const fate = await expectNoFalseBound(problem, { format, version, ...altered }, 2.25);
    if (fate === 'rejected') rejected.add(field);
  }
  // Altering one of these as a whole leaves a malformed certificate, or a true proof: the two cases mirror each other.
  const spared = ['identity.weights', 'identity.multiples', 'branch.cases'];
  expect([...fields].filter((field) => !rejected.has(field) && !field.endsWith('.rule'))).toEqual(spared);
  expect(fields.size).toBeGreaterThan(35);
});

describe('the certificate of one network, given with another', () => {
  const network = ({ load = 90, rating = 60, cost = 30, vmax = 1.05 }) => {
    const text = `function mpc = triangle
      mpc.version = '2';
      mpc.baseMVA = 100;
      mpc.bus = [1 3 0 0 0 0 1 1 0 230 1 ${vmax} 0.95; 2 2 20 5 0 0 1 1 0 230 1 ${vmax} 0.95; 3 1 ${load} 25 0 0 1 1 0 230 1 ${vmax} 0.9];
      mpc.gen = [1 0 0 100 -100 1 100 1 200 0; 2 0 0 100 -100 1 100 1 200 0];
      mpc.branch = [1 2 0.02 0.1 0 0 0 0 0 0 1 -30 30; 1 3 0.03 0.1 0 ${rating} 0 0 0 0 1 -30 30; 2 3 0.02 0.1 0 0 0 0 0 0 1 -30 30];
      mpc.gencost = [2 0 0 3 0.01 10 0; 2 0 0 3 0.02 ${cost} 0];`;
    return matpowerProblem(readMatpower(text, 'triangle.m'));
  };
  const proved = bound(network({}));

  test.each([
    [{}, 'bounded'],
    [{ load: 89 }, 'rejected'],
    [{ rating: 65 }, 'rejected'],
    [{ rating: 0 }, 'rejected'],
    [{ cost: 29 }, 'rejected'],
    [{ vmax: 1.1 }, 'rejected'],
    [{ load: 91 }, 'bounded'],
    [{ cost: 31 }, 'bounded'],
  ])('that has %j is %s', async (change, fate) => {
    const { upperBound } = await solve(network(change));
    // The point is feasible to a tolerance, so its cost may be a little under the optimum.
    expect(await expectNoFalseBound(network(change), (await proved).certificate, upperBound * (1 + 1e-7))).toBe(fate);
  });
});

describe('on random problems with a planted optimum', () => {
  const small = (reach) => fc.integer({ min: -reach, max: reach });
  const planted = fc.record({
    x: small(2),
    z: fc.tuple(small(1), small(1)),
    least: small(50),
    price: fc.integer({ min: 1, max: 5 }),
    c: fc.array(small(3), { minLength: 5, maxLength: 5 }),
  });

  /** Squares that vanish at the point, plus a multiple of a constraint that is active there. Nothing is rounded. */
  function problemOf({ x, z: [re, im], least, price, c }, isBounded) {
    const [dx, dz] = [`(x - (${x}))`, `(z - (${re}) - (${im})*1i)`];
    const active = `(${dx} + (${c[0]})*re(${dz}) + (${c[1]})*${dx}*im(z))`;
    const squares = `(${dx}*x + (${c[2]})*re(${dz}))^2 + abs2(${dz}*(z + (${c[3]}))) + (${c[4]}*${dx} + im(${dz}))^2`;
    const rows = [`active: ${active} >= 0`, ...(isBounded ? ['range: -3 <= x <= 3', 'disc: abs(z) <= 2'] : [])];
    return pop('real x', 'complex z', `minimize ${least} + ${price}*${active} + ${squares}`, 'subject to', ...rows);
  }

  test('a proof is tight, and neither altering it nor pairing it with another problem gives a false bound', async () => {
    const picks = fc.array(fc.nat(), { minLength: 6, maxLength: 6 });
    const law = async (own, other, isBounded, picks) => {
      const problem = problemOf(own, isBounded);
      const { certificate, lowerBound, verified } = await bound(problem, { order: 2, hierarchy: 'real' });
      expect(verified).toBe(true);
      expect(own.least - lowerBound).toBeLessThan(1e-3 * Math.max(1, Math.abs(own.least)));
      expect(await expectNoFalseBound(problem, certificate, own.least)).toBe('bounded');
      await expectNoFalseBound(problemOf(other, isBounded), certificate, other.least);
      expect(
        await expectNoFalseBound(problemOf({ ...own, least: own.least - 1 }, isBounded), certificate, own.least - 1),
      ).toBe('rejected');
      const forgeries = [...alterations({ steps: certificate.steps, premises: certificate.premises })];
      for (const pick of picks) {
        await expectNoFalseBound(problem, { ...certificate, ...forgeries[pick % forgeries.length].altered }, own.least);
      }
    };
    await fc.assert(fc.asyncProperty(planted, planted, fc.boolean(), picks, law), { numRuns: 25 });
  });
});

describe('the proof with which certify closes a gap', () => {
  const ALTERATIONS_TRIED = 60;
  const triangle = ['complex u, v, w', 'minimize abs2(u - v) + abs2(v - w) - 3*abs2(u) - abs2(w)', 'subject to'];
  const rings = ['u', 'v', 'w'].map((z) => `1 <= abs2(${z}) <= 4`);
  const flows = ['abs(u*conj(v)) <= 3', 'abs(v*conj(w)) <= 3', 'im(u*conj(v)) >= 0', 're(u*conj(v)) >= 0'];

  test.each([
    // At b = 1 and k = 3, or at b = 0 and k = 2.
    [
      'whole numbers',
      ['binary b', 'integer k', 'minimize (k - 2.5)^2 + (3*b - k + 1)^2', 'subject to', '0 <= k <= 9'],
      1.25,
    ],
    // At u = w = 2 and v = 1.5.
    ['products of moduli', [...triangle, ...rings, ...flows], -15.5],
  ])('on %s has no idle step, passes verify, and cannot be altered into a false one', async (_, lines, optimum) => {
    const problem = pop(...lines);
    const { certificate } = await certify(problem, { gap: 1e-4 });
    expect(await verify(problem, certificate)).toMatchObject({
      status: 'optimal',
      lowerBound: expect.closeTo(optimum, 2),
    });
    const { steps } = certificate;
    for (let dropped = 0; dropped < Math.min(steps.length, ALTERATIONS_TRIED); dropped++) {
      if (steps[dropped].rule === 'existence') continue;
      const { lowerBound } = await verify(problem, { ...certificate, steps: steps.toSpliced(dropped, 1) });
      expect(lowerBound ?? -Infinity).toBeLessThan((await verify(problem, certificate)).lowerBound);
    }
    const forgeries = [...alterations({ steps })];
    for (const { altered } of fc.sample(
      fc.nat(forgeries.length - 1).map((k) => forgeries[k]),
      ALTERATIONS_TRIED,
    )) {
      await expectNoFalseBound(problem, { ...certificate, ...altered }, optimum);
    }
  });
});
