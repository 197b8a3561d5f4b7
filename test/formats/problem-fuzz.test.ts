import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readDat } from '../../src/formats/dat/read.js';
import { readPoema } from '../../src/formats/poema.js';
import { readPop } from '../../src/formats/pop/read.js';
import { decodeText } from '../../src/formats/decode-text.js';
import { compile } from '../../src/problem/compile.js';
import { ParseError } from '../../src/runtime/errors.js';
import { fixture } from './listing.js';

const ODD_PIECES = [
  '',
  '\n',
  '^',
  '(',
  '"',
  '-1',
  '0',
  '1e308',
  '1e999',
  '200',
  'inf',
  'null',
  '[',
  '..',
  '/',
  '[]',
  '{}',
  '__proto__',
  '${0}',
  '\ud800',
];

/** The text with a few of its words and signs replaced by others, or by something odd. */
function mutations(text) {
  const pieces = text.match(/"[^"]*"|\w+(?:\.\w+)*|\s+|[^]/g);
  const edit = fc.tuple(
    fc.nat(pieces.length - 1),
    fc.oneof(fc.constantFrom(...pieces), fc.constantFrom(...ODD_PIECES)),
  );
  return fc
    .array(edit, { minLength: 1, maxLength: 3 })
    .map((edits) => Object.assign([...pieces], Object.fromEntries(edits)).join(''));
}

/** The text with a few bytes overwritten, and perhaps cut short. */
function corruptions(text) {
  const edits = fc.array(fc.tuple(fc.nat(text.length - 1), fc.nat(255)), { maxLength: 3 });
  return fc
    .tuple(edits, fc.nat(2 * text.length))
    .map(([list, end]) => Object.assign(Buffer.from(text), Object.fromEntries(list)).subarray(0, end));
}

test.each([
  ['mixed.pop', readPop],
  ['families.pop', readPop],
  ['small.dat', readDat],
  ['small.json', readPoema],
])('a damaged %s gives a problem or an error with a line', (file, read) => {
  const outcomes = new Set();
  const inputs = fc.oneof(mutations(fixture(file)), corruptions(fixture(file)));
  fc.assert(
    fc.property(inputs, (input) => {
      try {
        compile(read(typeof input === 'string' ? input : decodeText(input, file), file));
        outcomes.add('problem');
      } catch (error) {
        if (!(error instanceof ParseError && error.file === file && error.line >= 1)) throw error;
        outcomes.add('error');
      }
    }),
    { numRuns: 2000 },
  );
  expect([...outcomes].sort()).toEqual(['error', 'problem']);
});
