import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { bound } from '../../src/api/bound.js';
import { verify } from '../../src/api/verify.js';
import { compile } from '../../src/problem/compile.js';
import { numberPoint } from '../../src/problem/named.js';
import { parseCertificate } from '../../src/proof/format/encoding-schema.js';
import { decodeSteps, encodeCertificate } from '../../src/proof/format/encoding.js';
import { inStoredUnits } from '../../src/proof/format/units.js';
import { Checker } from '../../src/proof/checker.js';
import { InputError } from '../../src/runtime/errors.js';
import { fixture, pop } from './support.js';

const source = fixture('all-rules.pop');
const text = fixture('all-rules.v1.json');
const problem = pop(source);
const certificate = parseCertificate(text, 'proof.json');

describe('a certificate of version 1', () => {
  test('still proves its bound, and its point is evaluated', async () => {
    const result = await verify(problem, certificate);
    expect(result).toMatchObject({ status: 'optimal', verified: true, point: certificate.point });
    expect(result.lowerBound).toBeCloseTo(2.25, 12);
    expect(result.upperBound).toBeCloseTo(2.25, 12);
    expect(result.maxViolation).toBeLessThan(1e-12);
  });

  test('is written as it was read, but for its version', () => {
    const model = compile(problem);
    const again = encodeCertificate(model, decodeSteps(model, certificate), numberPoint(model, certificate.point));
    expect(JSON.parse(JSON.stringify(again))).toEqual({ ...JSON.parse(text), version: 2 });
  });

  test('as printed in the docs is valid', async () => {
    const [, example] = /```json\n(.*?)```/s.exec(
      readFileSync(new URL('../../docs/certificate.md', import.meta.url), 'utf8'),
    );
    const result = await verify(
      pop('real x', 'minimize x^2 - 2*x', 'subject to', 'cap: x <= 0'),
      parseCertificate(example, 'docs'),
    );
    expect(result).toMatchObject({ status: 'optimal', lowerBound: 0 });
  });
});

test('a certificate of version 2 proves both sides', () => {
  const stored = parseCertificate(fixture('all-rules.v2.json'), 'proof.json');
  const checker = new Checker(inStoredUnits(compile(problem), stored.units));
  for (const step of decodeSteps(checker.model, stored)) checker.accept(step);
  // At its point the five parts are 1, -5.9375, -1, 8 and 0.25.
  expect([checker.bound, checker.attained]).toEqual([2.25, 2.3125]);
});

describe('verify', () => {
  test('does not depend on the order of variables, terms and constraints', async () => {
    const rows = ['a: abs2(z) + x^2 <= 3', 'b: re(z*conj(w)) + x*y >= -1', 'c: abs(w) <= 1.3', 'd: 0.1 <= y <= 0.7'];
    const written = await bound(
      pop('complex z, w', 'real x, y', 'minimize im(z*conj(w)) + x*y - y', 'subject to', ...rows),
      { order: 2 },
    );
    const shuffled = pop(
      'real y, x',
      'complex w, z',
      'minimize -y + y*x + im(z*conj(w))',
      'subject to',
      ...rows.toReversed(),
    );
    const result = await verify(shuffled, written.certificate);
    expect(result).toMatchObject({ status: 'bounded', verified: true, point: null });
    expect(result.lowerBound).toBeCloseTo(written.lowerBound, 6);
  });

  test('gives the upper bound of a maximum, and rejects the same proof for the minimum', async () => {
    const disc = (sense) => pop('real x, y', `${sense} 3*x + 4*y`, 'subject to', 'x^2 + y^2 <= 1');
    const { certificate } = await bound(disc('maximize'));
    expect((await verify(disc('maximize'), certificate)).upperBound).toBeCloseTo(5, 6);
    expect((await verify(disc('minimize'), certificate)).status).toBe('rejected');
  });

  test('calls a point optimal only within the gap', async () => {
    const worse = { ...certificate, point: { ...certificate.point, x: 1.5 } };
    expect(await verify(problem, worse)).toMatchObject({ status: 'bounded', gap: expect.closeTo(0.1, 9) });
    expect((await verify(problem, worse, { gap: 0.11 })).status).toBe('optimal');
  });

  test('takes no bound from a point that is infeasible or incomplete', async () => {
    const cheat = await verify(problem, { ...certificate, point: { ...certificate.point, y: 1 } });
    expect(cheat).toMatchObject({ status: 'bounded', lowerBound: 2.25, upperBound: null, maxViolation: 1 });
    expect(cheat.warnings[0]).toMatch(/costs -4\.7.*not feasible/);
    const partial = await verify(problem, { ...certificate, point: { x: 1 } });
    expect(partial).toMatchObject({
      upperBound: null,
      warnings: [expect.stringContaining('no value for the variable u')],
    });
  });

  test.each([
    ['pin:', 'fixed:', "the constraint 'pin'"],
    [/\bk\b/g, 'n', "the variable 'k'"],
    ['integer k', 'real k', 'do not cover every point'],
    ['y == 2', 'y >= 2', 'pin is not an equality'],
    ['abs(w^2) <= 3', 'abs(w^2) <= 3.5', 'claims 2.25, but its identity proves only 1.25'],
  ])('says why a proof does not fit, when %s becomes %s', async (from, to, reason) => {
    const result = await verify(pop(source.replace(from, to)), certificate);
    expect(result).toMatchObject({ status: 'rejected', verified: false, lowerBound: null, upperBound: null });
    expect(result.notes.join()).toContain(reason);
  });

  test('rejects a certificate that bounds nothing', async () => {
    expect((await verify(problem, { ...certificate, steps: [] })).status).toBe('rejected');
  });

  test('refuses what is no certificate, such as the null of an unproved result', async () => {
    await expect(verify(problem, null)).rejects.toThrow('not a polycert certificate');
  });
});

describe('parseCertificate', () => {
  const compact = JSON.stringify(certificate);

  test('calls every proper start of a certificate truncated', () => {
    for (let length = 1; length < compact.length; length++) {
      expect(() => parseCertificate(compact.slice(0, length), 'p.json')).toThrow(
        'p.json:1: the certificate is truncated',
      );
    }
  });

  const nested = (depth) => {
    const open = '{"rule":"branch","id":0,"split":[],"below":0,"above":0,"bound":0,"cases":[{"id":1,"steps":[';
    return compact.replace(/"steps":.*/, `"steps":[${open.repeat(depth)}${']},{"id":1,"steps":[]}]}'.repeat(depth)}]}`);
  };

  test.each([
    ['of version 3, but this polycert reads versions up to 2', '{"format":"polycert-certificate","version":3,"new":1}'],
    ['not a polycert certificate', ''],
    ['not a polycert certificate', source],
    ['not a polycert certificate', '{"status":"optimal","verified":true}'],
    ['not a polycert certificate', '[1, 2]'],
    ['not valid JSON', compact.replace('"steps":', '"steps";')],
    ['damaged at version', compact.replace('"version":1', '"version":"1"')],
    ['damaged at steps.0.value: expected a finite number', compact.replace('2.5', '1e999')],
    ['damaged at steps.0.rule', compact.replace('cutoff', 'trust')],
    ['damaged at box', compact.replace('"steps"', '"box":[],"steps"')],
    ['nested more than 200 deep', nested(20_000)],
  ])('says: %s (%#)', (message, damaged) => {
    expect(() => parseCertificate(damaged, 'p.json')).toThrow(InputError);
    expect(() => parseCertificate(damaged, 'p.json')).toThrow(new RegExp(`^p\\.json.*${message}`));
  });
});
