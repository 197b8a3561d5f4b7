import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { certify } from '../../src/api/certify.js';
import { verify } from '../../src/api/verify.js';
import { matpowerProblem, readMatpower } from '../../src/formats/matpower/index.js';
import { writePop } from '../../src/formats/pop/write.js';
import { pop } from './support.js';

test("a case's certificate verifies against the .pop file written for the case", async () => {
  const problem = matpowerProblem(readMatpower(readFileSync('examples/valley7.m', 'utf8'), 'valley7.m'));
  const { certificate, lowerBound, upperBound } = await certify(problem);
  expect(certificate.premises.some(([, part]) => part === 'im')).toBe(true);
  const result = await verify(pop(writePop(problem)), certificate);
  expect(result).toMatchObject({ status: 'optimal', verified: true });
  expect(result.lowerBound).toBeCloseTo(lowerBound, 6);
  expect(result.upperBound).toBeCloseTo(upperBound, 6);
});
