import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readSol } from '../../src/formats/solutions/sol.js';
import { InputError, readPop } from '../../src/index.js';
import { folderOf } from './in-memory.js';

const TEXT = Buffer.from('Some solver\n\nOptions\n3\n1\n1\n0\n1\n1\n2\n2\n0.5\n1.5\n-2e3\nobjno 0 0\n');

const whole = (...numbers) => Buffer.from(Int32Array.from(numbers).buffer);
const RECORDS = ['binary', 'Some solver', '', Float64Array.of(0.5).buffer, Float64Array.of(1.5, -2e3).buffer];
const BINARY = Buffer.concat(
  RECORDS.map((each) => Buffer.from(each)).flatMap((record) => [whole(record.length), record, whole(record.length)]),
);

test.each([
  ['text', TEXT],
  ['binary', BINARY],
])('a damaged %s .sol file gives a number for each variable, or an error that names it', async (_, bytes) => {
  const problem = readPop('real x, y\nminimize x + y', 'a.pop');
  const read = async (file) =>
    (await readSol('a.sol', folderOf({ 'a.sol': file }), problem)).values.map(({ re }) => re.value);
  expect(await read(bytes)).toEqual([1.5, -2000]);
  const edit = fc.tuple(fc.nat(bytes.length - 1), fc.oneof(fc.nat(255), fc.constantFrom(...bytes)));
  await fc.assert(
    fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 4 }), (edits) =>
      read(Object.assign(Buffer.from(bytes), Object.fromEntries(edits))).then(
        (values) => values.filter(Number.isFinite).length === 2,
        (error) => error instanceof InputError && error.message.startsWith('a.sol:'),
      ),
    ),
    { numRuns: 500 },
  );
});
