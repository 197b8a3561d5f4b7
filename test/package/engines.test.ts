import { readFileSync } from 'node:fs';
import { subset } from 'semver';
import { expect, test } from 'vitest';

const read = (file) => JSON.parse(readFileSync(file, 'utf8'));
const allowed = read('package.json').engines.node;

test('every Node that the package allows has AbortSignal.any', () => {
  expect(subset(allowed, '>=20.3.0')).toBe(true);
});

test('every Node that the package allows suits its dependencies', () => {
  const needsAnother = ([, { dev, engines }]) => !dev && !subset(allowed, engines?.node ?? '*');
  expect(Object.entries(read('package-lock.json').packages).filter(needsAnother)).toEqual([]);
});
