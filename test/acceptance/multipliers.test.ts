import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { solve } from '../../src/index.js';
import { load } from '../../src/node/load.js';
import { dataPath, hasData, referenceRows } from '../support/data.js';

const TABLES = { bus: 'buses', gen: 'generators', branch: 'branches' };
const FIELDS = { LAM_P: 'priceP', LAM_Q: 'priceQ' };

/** MU_ANGMIN is muAngmin. */
const fieldOf = (column) => FIELDS[column] ?? column.toLowerCase().replace(/_(.)/, (_, letter) => letter.toUpperCase());

describe.skipIf(!hasData)("flows and multipliers are within 0.05 + 0.2% of MATPOWER's", () => {
  const files = hasData ? readdirSync(dataPath('multipliers')).filter((file) => file.endsWith('.csv')) : [];
  test.each(files)('%s', async (file) => {
    const { problem } = await load(dataPath('pglib', file.replace('.csv', '.m')));
    const result = await solve(problem);
    const rows = referenceRows('multipliers', file);
    const misses = rows.flatMap(({ table, row, column, value }) => {
      const records = result[TABLES[table]];
      const record = table === 'bus' ? records[row - 1] : records.find((each) => each.row === Number(row));
      const found = record[fieldOf(column)];
      return Math.abs(found - value) <= 0.05 + 0.002 * Math.abs(value) ? [] : { table, row, column, value, found };
    });
    expect(rows.length).toBeGreaterThan(50);
    expect(misses).toEqual([]);
  });
});
