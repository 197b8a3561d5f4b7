import { readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { FileAccess } from '../formats/format.js';
import { checkFileSize, decodeSource } from '../formats/text.js';
import { InputError } from '../runtime/errors.js';
import { onFile } from '../runtime/files.js';
import { LIMITS, mostUnpacked } from '../runtime/limits.js';
import type { Source } from '../runtime/source.js';

const GZIP_MAGIC = [0x1f, 0x8b];

export const DISK: FileAccess = {
  bytes: readBytes,
  isFolder: (path) => onFile('read', path, () => statSync(path).isDirectory()),
  list: (folder) => onFile('read', folder, () => readdirSync(folder)),
  realPath: (path) => onFile('read', path, () => realpathSync(path)),
  paths: { join, dirname, basename },
};

export const readSource = async (file: string): Promise<Source> => decodeSource(await readBytes(file), file);

/** A certificate may come from anyone, so it may unpack only in proportion to its size. */
export const readCertificateSource = async (file: string): Promise<Source> =>
  decodeSource(await readBytes(file, mostUnpacked), file);

/** A file may be compressed whatever its name. */
async function readBytes(file: string, limitFor: (packed: number) => number = () => Infinity): Promise<Uint8Array> {
  const bytes = onFile('read', file, () => {
    const stats = statSync(file);
    if (stats.isCharacterDevice()) throw new InputError(`${file}: cannot read: this is a device, not a file`);
    checkFileSize(stats.size, file);
    return readFileSync(file);
  });
  if (!GZIP_MAGIC.every((byte, i) => bytes[i] === byte)) return bytes;
  const { gunzipSync } = await import('node:zlib');
  const limit = limitFor(bytes.length);
  return onFile('read', file, () => {
    try {
      return gunzipSync(bytes, { maxOutputLength: Math.min(limit, LIMITS.fileBytes) });
    } catch (error) {
      if (limit >= LIMITS.fileBytes || (error as { code?: string }).code !== 'ERR_BUFFER_TOO_LARGE') throw error;
      throw new InputError(
        `${file}: the certificate is refused: it unpacks to more than ${LIMITS.unpacking.ratio} times its size; if you trust it, unpack it first`,
      );
    }
  });
}
