import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

const read = (file) => JSON.parse(readFileSync(file, 'utf8'));

/** The version from which a range allows all later ones, as a number that sorts. */
function openFrom(range) {
  const [, major, minor = 0, patch = 0] = />=\s*v?(\d+)(?:\.(\d+))?(?:\.(\d+))?/.exec(range) ?? [range, 0];
  return 1e6 * major + 1e3 * minor + Number(patch);
}

const oldest = openFrom(read('package.json').engines.node);

test('every Node that the package allows has AbortSignal.any', () => {
  expect(oldest).toBeGreaterThanOrEqual(openFrom('>=20.3.0'));
});

test('every Node that the package allows suits its dependencies', () => {
  const needsNewer = ([, { dev, engines }]) => !dev && openFrom(engines?.node ?? '') > oldest;
  expect(Object.entries(read('package-lock.json').packages).filter(needsNewer)).toEqual([]);
});
