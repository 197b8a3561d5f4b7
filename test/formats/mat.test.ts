import { deflateSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readMat } from '../../src/formats/mat/read.js';
import { solve } from '../../src/index.js';
import { branch, bus, expectNear, gen, isAccepted, price } from '../power/support.js';
import { loadFrom } from './in-memory.js';

/** Writes a MAT-file of level 5. Values are tables of rows, strings and plain objects. */
function matFile(variables, { isPacked = false, isBig = false } = {}) {
  const words = (...values) => ordered(Buffer.from(Uint32Array.from(values).buffer), 'swap32');
  const ordered = (bytes, swap) => (isBig ? bytes[swap]() : bytes);
  const element = (type, bytes) =>
    Buffer.concat([words(type, bytes.length), bytes, Buffer.alloc(type === 15 ? 0 : -bytes.length & 7)]);
  function array(name, value) {
    const head = (kind, ...sizes) => [
      element(6, words(kind, 0)),
      element(5, words(...sizes)),
      element(1, Buffer.from(name)),
    ];
    if (typeof value === 'string')
      return element(14, Buffer.concat([...head(4, 1, value.length), element(16, Buffer.from(value))]));
    if (Array.isArray(value)) {
      const entries = Float64Array.from(value[0].flatMap((_, column) => value.map((row) => row[column])));
      return element(
        14,
        Buffer.concat([
          ...head(6, value.length, value[0].length),
          element(9, ordered(Buffer.from(entries.buffer), 'swap64')),
        ]),
      );
    }
    const names = Buffer.from(
      Object.keys(value)
        .map((field) => field.padEnd(32, '\0'))
        .join(''),
    );
    const members = Object.values(value).map((member) => array('', member));
    return element(14, Buffer.concat([...head(2, 1, 1), element(5, words(32)), element(1, names), ...members]));
  }
  const arrays = Object.entries(variables).map(([name, value]) =>
    Buffer.isBuffer(value) ? value : array(name, value),
  );
  const header = Buffer.from(`${'MATLAB 5.0 MAT-file'.padEnd(124)}${isBig ? '\x01\0MI' : '\0\x01IM'}`);
  return Buffer.concat([
    header,
    ...arrays.map((bytes) => (isPacked ? element(15, deflateSync(bytes, { level: 1 })) : bytes)),
  ]);
}

/** 40.1 MW at $10 over a lossless line. */
const mpc = {
  version: '2',
  baseMVA: [[100]],
  bus: [bus(1), bus(2, { pd: 40.1, vMin: 0.9 })],
  gen: [gen(1)],
  branch: [branch(1, 2)],
  gencost: [price(10)],
};
const costOf = async (files) => (await solve((await loadFrom(files)).problem as never)).upperBound;

test.each([
  ['plain', matFile({ mpc })],
  ['compressed', matFile({ other: [[1]], mpc }, { isPacked: true })],
  ['big-endian', matFile({ mpc }, { isBig: true })],
  ['in loose variables', matFile(mpc)],
  ['under another name', matFile({ results: mpc })],
])('a case %s', async (_, bytes) => expectNear(await costOf({ 'a.mat': bytes }), 401));

test('loadcase reads one', async () => {
  expectNear(await costOf({ 'a.m': "mpc = loadcase('b'); mpc.gencost(5) = 20;", 'b.mat': matFile({ mpc }) }), 802);
});

test('a number is its double, not its shortest decimal', () => {
  expect((readMat(matFile({ x: [[0.1]] }), 'a.mat').fields.get('x') as never as { numeral }).numeral(0)).toEqual({
    double: 0.1,
    value: { re: 0.1, im: 0 },
  });
});

const packed = matFile({ mpc }, { isPacked: true });
test.each([
  [Buffer.from(`${''.padEnd(124)}\0\x02IM`), /^a.mat: .*HDF5.*save it with -v7/],
  [Buffer.from('# Created by Octave'), /^a.mat: this is no MAT-file/],
  [packed.subarray(0, -9), /^a.mat: the file is damaged/],
  [Buffer.concat([packed.subarray(0, -4), Buffer.alloc(4)]), /checksum/],
  [matFile({ a: mpc, b: mpc }), /several cases, a, b/],
  [matFile({ x: [[1]] }), /not a MATPOWER case/],
  [matFile({ mpc: { ...mpc, gen: [gen(5)] } }), /^a.mat: gen row 1 names bus 5/],
  [matFile({ mpc: { ...mpc, A: [[1]] } }), /^a.mat: mpc.A holds user constraints/],
])('refusal %#', (bytes, reason) => expect(loadFrom({ 'a.mat': bytes })).rejects.toThrow(reason));

test('unpacking stops at the limit', () => {
  expect(() => readMat(matFile({ x: Buffer.alloc(260 * 2 ** 20) }, { isPacked: true }), 'a.mat')).toThrow(
    /larger than 256 MiB/,
  );
}, 60_000);

test('damaged bytes give variables or a typed error', () => {
  for (const bytes of [matFile({ mpc }), packed]) {
    const edits = fc.array(
      fc.tuple(fc.integer({ min: 124, max: bytes.length - 1 }), fc.oneof(fc.nat(18), fc.nat(255))),
      { minLength: 1, maxLength: 4 },
    );
    const read = (changes) =>
      readMat(
        changes.reduce((copy, [at, byte]) => copy.with(at, byte), new Uint8Array(bytes)),
        'a.mat',
      );
    fc.assert(
      fc.property(edits, (changes) => void isAccepted(() => read(changes))),
      { numRuns: 1500 },
    );
  }
});
