import * as fs from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../runtime/errors.js';
import { isCompressedName, onFile } from '../runtime/files.js';
import { mostUnpacked } from '../runtime/limits.js';

const PERMISSIONS = 0o777;

/** The files that one run writes. Each is reserved before the long work, and later written whole or not at all. */
export class Outputs {
  /** What each file is to this run, by its identity. */
  private readonly roles = new Map<string, string>();

  constructor(inputs: readonly string[]) {
    for (const input of inputs) this.roles.set(identityOf(input), `the input ${input}`);
  }

  /** Refuses a path that cannot be written, or that is an input or another output under any name. */
  reserve(path: string): void {
    if (path === '') throw new InputError('the name of an output file is empty');
    onFile('write', path, () => {
      const stats = fs.statSync(path, { throwIfNoEntry: false });
      if (stats?.isDirectory() || /[/\\]$/.test(path)) throw new InputError(`${path}: cannot write: this is a folder`);
      if (stats === undefined || stats.isFile()) checkFolder(dirname(destinationOf(path)), path);
      const role = this.roles.get(identityOf(path));
      if (role !== undefined) throw new InputError(`${path}: refusing to overwrite ${role}`);
      if (stats !== undefined) fs.accessSync(path, fs.constants.W_OK);
      this.roles.set(identityOf(path), 'another output of this run');
    });
  }

  /** Likewise for files in a folder, which need not exist yet. */
  reserveFolder(folder: string, names: readonly string[]): void {
    if (folder === '') throw new InputError('the name of an output folder is empty');
    onFile('write', folder, () => {
      if (fs.existsSync(folder)) return names.forEach((name) => this.reserve(join(folder, name)));
      if (this.roles.has(identityOf(folder))) throw new InputError(`${folder}: this is another output of this run`);
      let ancestor = dirname(resolve(folder));
      while (!fs.existsSync(ancestor)) ancestor = dirname(ancestor);
      checkFolder(ancestor, folder);
    });
  }
}

/**
 * Writes files by path. None takes its name until all are complete, and each keeps the mode of the file that it
 * replaces. A name that ends in `.gz` is compressed.
 */
export async function writeFiles(contents: ReadonlyMap<string, string | Uint8Array>): Promise<void> {
  const drafts = new Map<string, string>();
  try {
    for (const [path, plain] of contents) {
      const content = isCompressedName(path) ? await compressed(plain) : plain;
      onFile('write', path, () => {
        const stats = fs.statSync(path, { throwIfNoEntry: false });
        const mode = stats && stats.mode & PERMISSIONS;
        // A pipe or a device such as /dev/null must be written to, not replaced.
        if (stats?.isFile() === false) return fs.writeFileSync(path, content);
        fs.mkdirSync(dirname(path), { recursive: true });
        const draft = join(dirname(destinationOf(path)), `.polycert-${process.pid}-${drafts.size}.tmp`);
        drafts.set(path, draft);
        fs.writeFileSync(draft, content, { flag: 'wx', mode });
        // The mask of the process has taken bits from the mode.
        if (mode !== undefined) fs.chmodSync(draft, mode);
      });
    }
    for (const [path, draft] of drafts) onFile('write', path, () => fs.renameSync(draft, destinationOf(path)));
  } finally {
    for (const draft of drafts.values()) fs.rmSync(draft, { force: true });
  }
}

function checkFolder(folder: string, output: string): void {
  if (!fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
    throw new InputError(`${output}: cannot write: there is no folder ${folder}`);
  }
  fs.accessSync(folder, fs.constants.W_OK);
}

/** Where a path leads once links are followed. */
const destinationOf = (path: string): string => (fs.existsSync(path) ? fs.realpathSync(path) : path);

/** The same for all names of one file, links included. */
function identityOf(path: string): string {
  const stats = fs.statSync(path, { bigint: true, throwIfNoEntry: false });
  return stats === undefined
    ? join(destinationOf(dirname(resolve(path))), basename(path))
    : `${stats.dev}:${stats.ino}`;
}

/** What packs too well to be read back is packed by Huffman codes alone, which save at most 7 bits in 8. */
async function compressed(plain: string | Uint8Array): Promise<Uint8Array> {
  const { gzipSync, constants } = await import('node:zlib');
  const packed = gzipSync(plain);
  const fits = Buffer.byteLength(plain) <= mostUnpacked(packed.length);
  return fits ? packed : gzipSync(plain, { strategy: constants.Z_HUFFMAN_ONLY });
}
