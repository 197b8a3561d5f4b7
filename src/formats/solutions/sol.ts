// An AMPL solver's answer, which gives the values by their places in the .nl file.
import { variableNames } from '../../algebra/variables.js';
import type { Printed } from '../../problem/given.js';
import { InputError, ParseError } from '../../runtime/errors.js';
import { quoted } from '../../runtime/source.js';
import { HAS_TOLERANCE } from '../nl/header.js';
import { CUT_SHORT } from '../nl/scanner.js';
import { decodeText } from '../decode-text.js';
import type { SolutionReader } from './solution.js';

type Value = Printed & { readonly line?: number };

const BINARY_MARK = 'binary';
const OPTIONS_MARK = 'Options';

export const readSol: SolutionReader = async (path, files, { declared }) => {
  const bytes = await files.bytes(path);
  const values = startsWith(bytes.subarray(4), BINARY_MARK)
    ? binaryValues(bytes, path)
    : textValues(decodeText(bytes, path), path);
  if (values.length === 0) throw new InputError(`${path}: the solver gave no values`);
  if (values.length !== declared.length) {
    const counts = `${values.length} values, but the problem has ${declared.length} variables`;
    throw new InputError(`${path}: it has ${counts}: give the .nl file that was solved`);
  }
  return { values: values.map(({ line, ...re }, k) => ({ name: variableNames[declared[k]], re, file: path, line })) };
};

const startsWith = (bytes: Uint8Array, mark: string): boolean =>
  String.fromCharCode(...bytes.subarray(0, mark.length)) === mark;

function textValues(text: string, file: string): Value[] {
  const lines = text.split('\n').map((line) => line.trim());
  let line = lines.indexOf(OPTIONS_MARK) + 1;
  if (line === 0) throw new ParseError(file, 1, `this is no .sol file: no line says '${OPTIONS_MARK}'`);
  const next = (pattern: RegExp, expected: string): Value => {
    while (lines[line] === '') line++;
    const word = lines[line++];
    if (word === undefined) throw new ParseError(file, lines.length, CUT_SHORT);
    if (pattern.test(word) && Number.isFinite(Number(word))) return { value: Number(word), text: word, line };
    throw new ParseError(file, line, `expected ${expected}, but found ${quoted(word)}`);
  };
  const count = (): number => next(/^-?\d+$/, 'a whole number').value;
  const real = (): Value => next(/^[-+]?[\d.]+(?:e[-+]?\d+)?$/i, 'a number');
  const list = <T>(length: number, read: () => T): T[] => {
    const items: T[] = [];
    while (items.length < length) items.push(read());
    return items;
  };
  const [options, , second] = list(3, count);
  const hasTolerance = second === HAS_TOLERANCE;
  list(options - (hasTolerance ? 4 : 2), count);
  const [, duals, , values] = list(4, count);
  list(duals + (hasTolerance ? 1 : 0), () => next(/./, 'a number'));
  return list(values, real);
}

/** Each record stands between two copies of its length. An empty one ends the message; options, duals and values follow. */
function binaryValues(bytes: Uint8Array, file: string): Value[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const isLittleEndian = bytes[0] === BINARY_MARK.length;
  let [start, length, offset] = [0, 0, 0];
  const nextRecord = (): void => {
    start = offset + 4;
    length = start <= bytes.length ? view.getUint32(offset, isLittleEndian) : Infinity;
    offset = start + length + 4;
    if (offset > bytes.length) throw new InputError(`${file}: ${CUT_SHORT}`);
  };
  do nextRecord();
  while (length > 0);
  nextRecord();
  if (startsWith(bytes.subarray(start), OPTIONS_MARK)) nextRecord();
  nextRecord();
  return Array.from({ length: Math.floor(length / 8) }, (_, k) => {
    const value = view.getFloat64(start + 8 * k, isLittleEndian);
    if (!Number.isFinite(value)) throw new InputError(`${file}: value ${k + 1} is ${value}`);
    return { value };
  });
}
