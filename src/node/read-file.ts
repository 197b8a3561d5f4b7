import { readFileSync, statSync } from 'node:fs';
import { checkFileSize, decodeText } from '../formats/text.js';
import { InputError } from '../runtime/errors.js';
import { onFile } from '../runtime/files.js';
import { LIMITS } from '../runtime/limits.js';
import type { Source } from '../runtime/source.js';

const GZIP_MAGIC = [0x1f, 0x8b];

/** The text of a file, which may be compressed whatever its name. */
export async function readSource(file: string): Promise<Source> {
  let bytes: Uint8Array = onFile('read', file, () => {
    const stats = statSync(file);
    if (stats.isCharacterDevice()) throw new InputError(`${file}: cannot read: this is a device, not a file`);
    checkFileSize(stats.size, file);
    return readFileSync(file);
  });
  if (GZIP_MAGIC.every((byte, i) => bytes[i] === byte)) {
    const { gunzipSync } = await import('node:zlib');
    bytes = onFile('read', file, () => gunzipSync(bytes, { maxOutputLength: LIMITS.fileBytes }));
  }
  return { text: decodeText(bytes, file), file };
}
