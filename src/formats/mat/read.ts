/**
 * MAT-files of level 5, which MATLAB's -v6 and -v7 write, after MathWorks' "MAT-File Format". The package mat-for-js
 * is under the GPL, unpacks without a limit, and gives a row and a column the same shape.
 */
import { InputError, ParseError } from '../../runtime/errors.js';
import { LIMITS } from '../../runtime/limits.js';
import { Allocator, BinaryMatrix, Cell, Matrix, Struct, Unreadable, type Value } from '../matlab/values.js';
import { damaged, Elements, TYPES, Unpacker, type Element } from './elements.js';

const HEADER_BYTES = 128;
const VERSIONS = { level5: 0x0100, hdf5: 0x0200 };
const CLASSES = { cell: 1, struct: 2, char: 4, sparse: 5, firstNumeric: 6, lastNumeric: 15, opaque: 17 };
const FLAGS = { logical: 0x200, complex: 0x800 };
/** What an array and the start of an unpacking weigh, in entries. */
const WEIGHTS = { array: 100, unpacking: 5000 };
const IDENTIFIER = /^[A-Za-z_]\w*$/;

/** The variables of a file. What is no matrix, text, struct or list of these is unreadable, and fails only if used. */
export function readMat(bytes: Uint8Array, file: string, memory = new Allocator()): Struct {
  const isLittleEndian = readHeader(bytes);
  const [arrays, unpacker, variables] = [new ArrayReader(file, isLittleEndian, memory), new Unpacker(), new Struct()];
  for (const elements = new Elements(bytes.subarray(HEADER_BYTES), isLittleEndian); !elements.hasEnded;) {
    let element = elements.next();
    if (element.type === TYPES.compressed) {
      memory.charge(WEIGHTS.unpacking);
      element = new Elements(unpacker.unpack(element.bytes), isLittleEndian).next();
    }
    const { name, value } = arrays.read(element, 0);
    if (IDENTIFIER.test(name)) variables.set(name, value, 1);
  }
  return variables;
}

/** Returns whether the file is little-endian. */
function readHeader(bytes: Uint8Array): boolean {
  const advice = "save it with -v7, as in save('case.mat', 'mpc', '-v7')";
  const mark = String.fromCharCode(...bytes.subarray(HEADER_BYTES - 2, HEADER_BYTES));
  const [first, second] = bytes.subarray(HEADER_BYTES - 4);
  const version = { IM: second * 256 + first, MI: first * 256 + second }[mark];
  if (version === VERSIONS.level5) return mark === 'IM';
  if (version === VERSIONS.hdf5) throw new InputError(`this is an HDF5 file (-v7.3), which cannot be read: ${advice}`);
  throw new InputError(`this is no MAT-file of version 5 to 7: ${advice}`);
}

class ArrayReader {
  constructor(
    private readonly file: string,
    private readonly isLittleEndian: boolean,
    private readonly memory: Allocator,
  ) {}

  read({ type, bytes }: Element, depth: number, field?: string): { name: string; value: Value } {
    if (type !== TYPES.matrix) throw damaged('an array was expected');
    if (depth > LIMITS.nesting) throw new InputError(`structs nest deeper than ${LIMITS.nesting} levels, the limit`);
    this.memory.charge(WEIGHTS.array);
    if (bytes.length === 0) return { name: '', value: this.memory.zeros(0, 0) };
    const parts = new Elements(bytes, this.isLittleEndian);
    const [flags] = this.numbers(parts);
    const kind = flags & 0xff;
    // An object of MATLAB's newer classes has no dimensions here.
    const sizes = kind === CLASSES.opaque ? [1, 1] : this.numbers(parts);
    const name = this.text(parts.next().bytes);
    const unreadable = (what: string): Unreadable =>
      new Unreadable(new ParseError(this.file, 1, `${field ?? name} is ${what}, which cannot be read`));
    const [rows, columns] = sizes;
    if (sizes.length < 2 || !sizes.every((size) => Number.isInteger(size) && size >= 0))
      throw damaged('a size is wrong');
    const value = (): Value => {
      if (sizes.includes(0)) return kind === CLASSES.char ? '' : this.memory.zeros(0, 0);
      if (sizes.slice(2).some((size) => size !== 1)) return unreadable('an array of more than two dimensions');
      if (kind >= CLASSES.firstNumeric && kind <= CLASSES.lastNumeric) {
        const matrix = this.matrix(parts, rows, columns).withLogical((flags & FLAGS.logical) !== 0);
        // pandapower saves a table of real numbers as complex.
        const isReal = !(flags & FLAGS.complex) || this.numbers(parts).every((imaginary) => imaginary === 0);
        return isReal ? matrix : unreadable('complex');
      }
      if (kind === CLASSES.char) return this.strings(parts, rows);
      if (kind === CLASSES.cell) return this.cell(parts, rows, columns, depth) ?? unreadable('a nested cell array');
      if (kind !== CLASSES.struct) return unreadable(kind === CLASSES.sparse ? 'a sparse matrix' : 'an object');
      return rows * columns === 1 ? this.struct(parts, depth) : unreadable('an array of structs');
    };
    return { name, value: value() };
  }

  private matrix(parts: Elements, rows: number, columns: number): Matrix {
    const data = this.numbers(parts);
    if (data.length !== rows * columns) throw damaged('a matrix does not have its size');
    return new BinaryMatrix(rows, columns, data);
  }

  /** Several rows make a list. */
  private strings(parts: Elements, rows: number): string | Cell {
    const element = parts.next();
    if (element.type === TYPES.utf8 && rows === 1) return this.text(element.bytes);
    const codes = this.numbers(parts, element);
    this.memory.charge(WEIGHTS.array * rows + codes.length);
    const lines = Array.from({ length: rows }, () => '');
    codes.forEach((code, at) => (lines[at % rows] += String.fromCharCode(code)));
    return rows === 1 ? lines[0] : new Cell(lines.map((line) => [line]));
  }

  private cell(parts: Elements, rows: number, columns: number, depth: number): Cell | undefined {
    const members: (Matrix | string)[] = [];
    while (members.length < rows * columns) {
      const { value } = this.read(parts.next(), depth + 1);
      if (typeof value !== 'string' && !(value instanceof Matrix)) return undefined;
      members.push(value);
    }
    return new Cell(
      Array.from({ length: rows }, (_, i) => Array.from({ length: columns }, (_, j) => members[j * rows + i])),
    );
  }

  private struct(parts: Elements, depth: number): Struct {
    const [width] = this.numbers(parts);
    const names = parts.next().bytes;
    if (names.length > 0 && !(Number.isInteger(width) && width > 0)) throw damaged('a struct has no names');
    const struct = new Struct();
    for (let at = 0; at < names.length; at += width) {
      const [field] = this.text(names.subarray(at, at + width)).split('\0', 1);
      // A name is written again in a solved case, where anything else would be code.
      const name = IDENTIFIER.test(field) ? field : `x${field.replace(/\W/g, '_')}`;
      struct.set(name, this.read(parts.next(), depth + 1, name).value, 1);
    }
    return struct;
  }

  private numbers(parts: Elements, element = parts.next()): Float64Array {
    return parts.numbers(element, (count) => {
      if (count > LIMITS.matrixEntries)
        throw new InputError(`a matrix passes the limit of ${LIMITS.matrixEntries} entries`);
      this.memory.charge(count);
    });
  }

  private text(bytes: Uint8Array): string {
    this.memory.charge(bytes.length);
    return UTF8.decode(bytes);
  }
}

const UTF8 = new TextDecoder();
