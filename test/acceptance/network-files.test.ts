import { describe, expect, test } from 'vitest';
import { solve } from '../../src/index.js';
import { load } from '../../src/node/load.js';
import { expectNear } from '../power/support.js';
import { dataPath, hasData, referenceRows } from '../support/data.js';

const solved = async (folder, file, options = {}) => solve((await load(dataPath(folder, file), options)).problem);

describe.skipIf(!hasData)('public files', () => {
  test.each(referenceRows('reported', 'values.csv'))(
    'reported $file',
    async ({ file, options, expected, mentions }) => {
      const [flag, value] = options.split(' ');
      const given = flag ? { [flag.slice(2)]: flag === '--contingencies' ? dataPath('reported', value) : value } : {};
      const { upperBound, warnings } = await solved('reported', file, given);
      if (expected === 'warning') expect(warnings.join()).toContain(mentions);
      else expectNear(upperBound, Number(expected), 1e-5);
    },
  );

  test.each(referenceRows('mat', 'values.csv'))('$file', async ({ file, cost }) => {
    if (cost === 'refuse') await expect(solved('mat', file)).rejects.toThrow(/gencost is missing|save it with -v7/);
    else expectNear((await solved('mat', file)).upperBound, Number(cost));
  });

  test.each(referenceRows('raw', 'values.csv'))('$file', async ({ file, losses, twin_losses, caveat }) => {
    const { problem } = await load(dataPath('raw', file));
    const reference = losses || twin_losses;
    if (!reference) return expect(problem.constraints.length).toBeGreaterThan(0);
    const { upperBound } = await solve(problem);
    if (caveat.includes('magnetising')) expect(upperBound).toBeGreaterThan(Number(reference));
    else expectNear(upperBound, Number(reference), 1e-5);
  });
});
