/** The data elements of a MAT-file of level 5: a type, a length, and that many bytes. */
import { Unzlib } from 'fflate';
import { InputError } from '../../runtime/errors.js';
import { LIMITS } from '../../runtime/limits.js';

export const TYPES = { matrix: 14, compressed: 15, utf8: 16 } as const;

type Getter = (view: DataView, at: number, isLittleEndian: boolean) => number;

/** By type, the bytes of a number and how it is read. The last three are code units of text. */
const NUMBERS = new Map<number, readonly [bytes: number, get: Getter]>([
  [1, [1, (view, at) => view.getInt8(at)]],
  [2, [1, (view, at) => view.getUint8(at)]],
  [3, [2, (view, at, little) => view.getInt16(at, little)]],
  [4, [2, (view, at, little) => view.getUint16(at, little)]],
  [5, [4, (view, at, little) => view.getInt32(at, little)]],
  [6, [4, (view, at, little) => view.getUint32(at, little)]],
  [7, [4, (view, at, little) => view.getFloat32(at, little)]],
  [9, [8, (view, at, little) => view.getFloat64(at, little)]],
  [12, [8, (view, at, little) => Number(view.getBigInt64(at, little))]],
  [13, [8, (view, at, little) => Number(view.getBigUint64(at, little))]],
  [16, [1, (view, at) => view.getUint8(at)]],
  [17, [2, (view, at, little) => view.getUint16(at, little)]],
  [18, [4, (view, at, little) => view.getUint32(at, little)]],
]);
const TAG_BYTES = 8;
/** A byte unpacks to 1,032 at most, so the limit is noticed within some megabytes. */
const PACKED_CHUNK = 1 << 14;

export const damaged = (cause: string): InputError => new InputError(`the file is damaged: ${cause}`);

export interface Element {
  readonly type: number;
  readonly bytes: Uint8Array;
}

/** The elements in some bytes, one after another. */
export class Elements {
  private readonly view: DataView;
  private at = 0;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly isLittleEndian: boolean,
  ) {
    this.view = viewOf(bytes);
  }

  get hasEnded(): boolean {
    return this.at >= this.bytes.length;
  }

  /** An element of up to 4 bytes may have its length in the upper half of its type. */
  next(): Element {
    const { view, at, isLittleEndian } = this;
    if (at + TAG_BYTES > view.byteLength) throw damaged('it ends inside a variable');
    const word = view.getUint32(at, isLittleEndian);
    const isSmall = word > 0xffff;
    const [start, length] = isSmall ? [at + 4, word >>> 16] : [at + TAG_BYTES, view.getUint32(at + 4, isLittleEndian)];
    if (start + length > (isSmall ? at + TAG_BYTES : view.byteLength)) throw damaged('it ends inside a variable');
    const type = word & 0xffff;
    this.at =
      type === TYPES.compressed ? start + length : at + TAG_BYTES * Math.ceil((start + length - at) / TAG_BYTES);
    return { type, bytes: this.bytes.subarray(start, start + length) };
  }

  /** `charge` is told their count before they take any memory. */
  numbers({ type, bytes }: Element, charge: (count: number) => void): Float64Array {
    const [size, get] = NUMBERS.get(type) ?? [];
    if (size === undefined || bytes.length % size !== 0) throw damaged('numbers were expected');
    charge(bytes.length / size);
    const [view, numbers] = [viewOf(bytes), new Float64Array(bytes.length / size)];
    for (let k = 0; k < numbers.length; k++) numbers[k] = get!(view, k * size, this.isLittleEndian);
    return numbers;
  }
}

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);

/** Unpacks the variables of one file, which together may be as large as a file. */
export class Unpacker {
  private total = 0;

  unpack(packed: Uint8Array): Uint8Array {
    const chunks: Uint8Array[] = [];
    const before = this.total;
    const stream = new Unzlib((chunk) => {
      this.total += chunk.length;
      chunks.push(chunk);
    });
    for (let at = 0; at < packed.length; at += PACKED_CHUNK) {
      try {
        stream.push(packed.subarray(at, at + PACKED_CHUNK), at + PACKED_CHUNK >= packed.length);
      } catch {
        throw damaged('a variable cannot be unpacked');
      }
      if (this.total > LIMITS.fileBytes) {
        throw new InputError(`unpacked, the file is larger than ${LIMITS.fileBytes / 2 ** 20} MiB, the limit`);
      }
    }
    const bytes = new Uint8Array(this.total - before);
    chunks.reduce((at, chunk) => (bytes.set(chunk, at), at + chunk.length), 0);
    const isIntact = packed.length > 4 && adler32(bytes) === viewOf(packed).getUint32(packed.length - 4);
    if (!isIntact) throw damaged('the checksum of a variable is wrong');
    return bytes;
  }
}

/** RFC 1950. fflate does not check it, and a flipped bit would pass for another number. */
function adler32(bytes: Uint8Array): number {
  const modulus = 65521;
  let [low, high] = [1, 0];
  for (let at = 0; at < bytes.length; at++) {
    low = (low + bytes[at]) % modulus;
    high = (high + low) % modulus;
  }
  return high * 65536 + low;
}
