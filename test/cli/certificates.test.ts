import { expect, test } from 'vitest';
import { dataPath, hasData, referenceRows } from '../support/data.js';
import { useCommand } from './command.js';

const { run } = useCommand({});

test.skipIf(!hasData)('the public certificates that would stall or swell are refused', { timeout: 60_000 }, () => {
  const rows = referenceRows('certificates', 'values.csv').filter((row) =>
    /stalls|MB/.test(row['what the release does']),
  );
  expect(rows).toHaveLength(4);
  for (const { file, problem } of rows) {
    const { status, stdout, stderr } = run([
      'verify',
      dataPath('certificates', problem),
      dataPath('certificates', file),
    ]);
    expect(status).not.toBe(0);
    expect(stdout + stderr).toMatch(/is refused|needs\s+more\s+work/);
  }
});
