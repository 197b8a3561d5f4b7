// The complex hierarchy against the real one, on a network of three buses.
import { fileURLToPath } from 'node:url';
import { bound, solve } from 'polycert';
import { load } from 'polycert/node';

const { problem } = await load(fileURLToPath(new URL('triangle3.m', import.meta.url)));
const { upperBound: cost } = await solve(problem);
console.log(`cost ${cost.toFixed(3)}`);

const relaxations = {
  'order 1': { order: 1 },
  'order 2, complex': { order: 2 },
  'order 2, complex with the conjugate block': { order: 2, conjugateBlock: true },
  'order 2, real': { order: 2, hierarchy: 'real' },
};
for (const [name, options] of Object.entries(relaxations)) {
  const { lowerBound, relaxation } = await bound(problem, options);
  const largest = Math.max(...relaxation.blocks.map(({ size }) => size));
  const gap = (100 * (1 - lowerBound / cost)).toFixed(3);
  console.log(
    `${name}: bound ${lowerBound.toFixed(3)}, gap ${gap}%, ${relaxation.moments} moments, largest block ${largest}`,
  );
}
