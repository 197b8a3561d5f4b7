import { windows1252toString } from '@exodus/bytes/single-byte.js';
import { checkedText, decodeUnicode } from './text.js';

/** The text of a file in UTF-8, UTF-16 or Windows-1252, without a byte-order mark and with `\n` for every line end. */
export function decodeText(bytes: Uint8Array, file: string): string {
  return checkedText(decodeUnicode(bytes, file) ?? windows1252toString(withoutUtf8Mark(bytes)), file);
}

/** An editor may add a mark to a file and leave its other bytes as they are. */
const withoutUtf8Mark = (bytes: Uint8Array): Uint8Array =>
  bytes.subarray(bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 3 : 0);
