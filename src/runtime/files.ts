// What the formats, the command and the sweeps all know of files.
import { InputError, ParseError } from './errors.js';
import { LIMITS } from './limits.js';

const SYSTEM_CAUSES = new Map([
  ['ENOENT', 'no such file or folder'],
  ['ENOTDIR', 'a part of the path is not a folder'],
  ['EISDIR', 'this is a folder, not a file'],
  ['EACCES', 'permission denied'],
  ['EROFS', 'the file system is read-only'],
  ['ENOSPC', 'the disk is full'],
  ['ENAMETOOLONG', 'the name is too long'],
  ['Z_BUF_ERROR', 'the compressed file is truncated'],
  ['Z_DATA_ERROR', 'the compressed file is damaged'],
  ['ERR_BUFFER_TOO_LARGE', `unpacked, the file is larger than ${LIMITS.fileBytes / 2 ** 20} MiB, the limit`],
]);

/** Runs a file operation, and puts a refusal of the system in plain words. */
export function onFile<T>(verb: 'read' | 'write', path: string, operation: () => T): T {
  try {
    return operation();
  } catch (error) {
    const { code, message } = error as Error & { code?: string };
    if (code === undefined) throw error;
    throw new InputError(`${path}: cannot ${verb}: ${SYSTEM_CAUSES.get(code) ?? message}`);
  }
}

/** The library knows no file names, so its refusals get one here. */
export async function blaming<T>(file: string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    const isUnplaced = error instanceof InputError && !(error instanceof ParseError) && !error.message.startsWith(file);
    throw isUnplaced ? new InputError(`${file}: ${error.message}`) : error;
  }
}

export const isCompressedName = (path: string): boolean => /[^/\\]\.gz$/i.test(path);

/** The extension that tells a file's format: in lower case, without its dot, and before any `.gz`. */
export function formatOf(path: string): string {
  const name = isCompressedName(path) ? path.slice(0, -'.gz'.length) : path;
  return /[^/\\]\.([^./\\]+)$/.exec(name)?.[1].toLowerCase() ?? '';
}
