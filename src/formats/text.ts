import { InputError, ParseError } from '../runtime/errors.js';
import { LIMITS } from '../runtime/limits.js';
import type { Source } from '../runtime/source.js';

type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'utf-32';

/** UTF-32 comes first, as its little-endian mark begins like that of UTF-16. */
const BYTE_ORDER_MARKS: readonly (readonly [Encoding, readonly number[]])[] = [
  ['utf-32', [0xff, 0xfe, 0, 0]],
  ['utf-32', [0, 0, 0xfe, 0xff]],
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];

/** How many bytes are looked at to recognise UTF-16 that has no mark. */
const SAMPLE_BYTES = 1024;

/** As `decodeText`, but the package for Windows-1252 is loaded only for a file that needs it. */
export async function decodeSource(bytes: Uint8Array, file: string): Promise<Source> {
  const text = decodeUnicode(bytes, file);
  if (text !== undefined) return { text: checkedText(text, file), file };
  return { text: (await import('./decode-text.js')).decodeText(bytes, file), file };
}

/** Nothing, if the bytes are neither UTF-8 nor UTF-16. */
export function decodeUnicode(bytes: Uint8Array, file: string): string | undefined {
  checkFileSize(bytes.length, file);
  const [encoding, mark] = BYTE_ORDER_MARKS.find(([, mark]) => mark.every((byte, i) => bytes[i] === byte)) ?? [
    unmarkedEncoding(bytes),
    [],
  ];
  if (encoding === 'utf-32') throw new ParseError(file, 1, 'the file is in UTF-32: save it as UTF-8');
  try {
    return new TextDecoder(encoding, { fatal: encoding === 'utf-8' }).decode(bytes.subarray(mark.length));
  } catch {
    return undefined;
  }
}

export function checkedText(decoded: string, file: string): string {
  const text = normalizeText(decoded);
  const zero = text.indexOf('\0');
  if (zero < 0) return text;
  throw new ParseError(file, text.slice(0, zero).split('\n').length, 'this is not a text file: it holds a zero byte');
}

export function checkFileSize(bytes: number, file: string): void {
  if (bytes <= LIMITS.fileBytes) return;
  throw new InputError(`${file}: the file is larger than ${LIMITS.fileBytes / 2 ** 20} MiB, the limit`);
}

/** Drops a byte-order mark and the end-of-file character of DOS, and makes every line end `\n`. */
export function normalizeText(text: string): string {
  const body = text.slice(text.startsWith('\ufeff') ? 1 : 0, text.endsWith('\x1a') ? -1 : undefined);
  return body.replace(/\r\r?\n|[\r\u0085\u2028\u2029]/g, '\n');
}

/** Our formats are mostly ASCII, so in UTF-16 every other byte is mostly zero. */
function unmarkedEncoding(bytes: Uint8Array): Encoding {
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const [even, odd] = [0, 1].map((parity) => sample.filter((byte, i) => byte === 0 && i % 2 === parity).length);
  if (Math.abs(even - odd) <= sample.length / 4) return 'utf-8';
  return odd > even ? 'utf-16le' : 'utf-16be';
}
