import { describe, expect, test } from 'vitest';
import { certify } from '../../src/index.js';
import { load } from '../../src/node/index.js';
import { dataPath, hasData, referenceRows } from '../support/data.js';

describe.skipIf(!hasData)('problems on which a verdict goes wrong easily', () => {
  test.each(referenceRows('verdicts', 'values.csv'))('$file', async ({ file, optimum, need }) => {
    const { problem } = await load(dataPath('verdicts', file));
    const result = await certify(problem, need === 'proved' ? {} : { timeLimit: 2 });
    if (optimum === 'infeasible') {
      expect(result).toMatchObject({ point: null, pointVerified: false, gap: null });
      if (need === 'proved') expect(result).toMatchObject({ status: 'infeasible', verified: true });
      return;
    }
    // The network's optimum is given to nine digits.
    const rounding = file.endsWith('.m') ? 1e-5 : 0;
    expect(result.status).not.toBe('infeasible');
    expect(result.lowerBound ?? -Infinity).toBeLessThanOrEqual(Number(optimum) + rounding);
    expect(result.upperBound ?? Infinity).toBeGreaterThanOrEqual(Number(optimum) - rounding);
    if (need === 'proved') expect(result).toMatchObject({ status: 'optimal', verified: true, pointVerified: true });
  });
});
