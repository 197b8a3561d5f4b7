import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, join, normalize, resolve } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { globSync, isDynamicPattern } from 'tinyglobby';
import { mentionedCases } from '../formats/matpower/neighbours.js';
import { FOLDER_FORMAT, inputFormatOf } from '../formats/registry.js';
import { decodeUnicode } from '../formats/text.js';
import { INPUT_EXTENSIONS } from '../formats/wording.js';
import { InputError } from '../runtime/errors.js';
import { LIMITS } from '../runtime/limits.js';
import { formatOf, isCompressedName, onFile } from '../runtime/files.js';

/** Puts case9 before case14, on every machine. */
const inNaturalOrder = new Intl.Collator('en', { numeric: true }).compare;

/** The cases that files, folders and patterns name, each once. */
export function findCases(names: readonly string[]): string[] {
  const paths = names.flatMap((name) => {
    const found = existsSync(name) ? casesAt(name) : casesAmong(matchesOf(name));
    if (found.length > 0) return found;
    throw new InputError(`${name}: there is no case here; expected ${INPUT_EXTENSIONS}`);
  });
  const cases = new Map<string, string>();
  for (const path of paths) if (!cases.has(resolve(path))) cases.set(resolve(path), normalize(`${path}/.`));
  return [...cases.values()];
}

/** The paths that a pattern matches. A path that exists stands for itself, whatever its characters. */
export function matchesOf(pattern: string): string[] {
  if (existsSync(pattern)) return [pattern];
  if (pattern === '' || !isDynamicPattern(pattern)) throw new InputError(`${pattern}: no such file or folder`);
  const absolute = resolve(pattern) === normalize(pattern);
  const matches = globSync(pattern, { absolute, onlyFiles: false, expandDirectories: false });
  if (matches.length === 0) throw new InputError(`${pattern}: nothing matches`);
  return matches.sort(inNaturalOrder);
}

const isFolder = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;

const casesAmong = (paths: readonly string[]): string[] =>
  paths.filter((path) => isFolder(path) || inputFormatOf(path) !== undefined).flatMap(casesAt);

function casesAt(path: string): string[] {
  if (!onFile('read', path, () => isFolder(path))) return [path];
  const files = onFile('read', path, () => globSync('**', { cwd: path, ignore: ['**/node_modules'] }));
  const cases = files.flatMap((file) => {
    if (basename(file).toLowerCase() === FOLDER_FORMAT.parts[0]) return dirname(file);
    return inputFormatOf(file) === undefined ? [] : file;
  });
  return cases.includes('.') ? [path] : cases.sort(inNaturalOrder).map((name) => join(path, name));
}

/** The files that make up a case. */
export function filesOf(path: string): string[] {
  if (formatOf(path) === 'm' && !isFolder(path)) return withLoadedCases(path);
  if (!isFolder(path)) return [path, ...(inputFormatOf(path)?.companions?.(path).filter(existsSync) ?? [])];
  const { parts } = FOLDER_FORMAT;
  const names = onFile('read', path, () => readdirSync(path)).filter((name) => parts.includes(name.toLowerCase()));
  return names.sort().map((name) => join(path, name));
}

/** A case, and those beside it that it may load. A file that cannot be read loads none: its run will say why. */
function withLoadedCases(path: string): string[] {
  const [folder, found] = [dirname(path), new Set([basename(path)])];
  for (const name of found) {
    try {
      const stats = statSync(join(folder, name));
      if (formatOf(name) !== 'm' || !stats.isFile() || stats.size > LIMITS.fileBytes) continue;
      const stored = readFileSync(join(folder, name));
      const bytes = isCompressedName(name) ? gunzipSync(stored, { maxOutputLength: LIMITS.fileBytes }) : stored;
      const text = decodeUnicode(bytes, name) ?? bytes.toString('latin1');
      for (const other of mentionedCases(text, readdirSync(folder).sort())) found.add(other);
    } catch {
      continue;
    }
  }
  return [path, ...[...found].slice(1).map((name) => join(folder, name))];
}

/** Null for files that cannot be read: their run will say why. */
export function digestOf(files: readonly string[]): string | null {
  const hash = createHash('sha256');
  try {
    for (const file of files) {
      const stats = statSync(file);
      if (!stats.isFile() || stats.size > LIMITS.fileBytes) return null;
      hash.update(readFileSync(file));
    }
  } catch {
    return null;
  }
  return hash.digest('hex');
}
