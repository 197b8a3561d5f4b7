import { InputError } from '../runtime/errors.js';
import { formatOf } from '../runtime/files.js';
import type { Content, FileAccess, FileFormat, FolderFormat, ReaderFiles } from './format.js';
import type { CaseStruct } from './matpower/case-struct.js';
import { MODEL_OPTIONS, type ModelOptions } from './options.js';
import { FOLDER_FORMAT, inputFormatOf } from './registry.js';
import { decodeSource } from './text.js';
import { INPUT_EXTENSIONS, inputsTaking } from './wording.js';

export interface Input<Held = Content['problem']> extends Content<Held> {
  /** Every file that was read. */
  readonly files: readonly string[];
}

/** Reads a file by its extension, or a folder. `spell` names an option as the caller's user wrote it. */
export async function readInput(
  path: string,
  access: FileAccess,
  options: ModelOptions,
  spell: (option: [name: string, value: unknown]) => string,
): Promise<Input> {
  const format = formatAt(path, access);
  const stray = MODEL_OPTIONS.find((name) => options[name] !== undefined && !format.options?.includes(name));
  if (stray !== undefined) {
    throw new InputError(`${path}: ${spell([stray, options[stray]])} is for ${inputsTaking(stray)} alone`);
  }
  const read = await format.reader();
  const opened = new Set<string>();
  const content = await read(path, recording(access, opened), options);
  return { ...content, files: [...opened] };
}

/** Reads any network as the tables of a MATPOWER case. */
export async function readAsCase(path: string, access: FileAccess): Promise<{ source: CaseStruct; files: string[] }> {
  const load = await formatAt(path, access).caseLoader?.();
  if (load === undefined) throw new InputError(`${path}: this is no power network, so it cannot be a MATPOWER case`);
  const opened = new Set<string>();
  const source = await load(path, recording(access, opened));
  return { source, files: [...opened] };
}

function formatAt(path: string, access: FileAccess): FileFormat | FolderFormat {
  const format = access.isFolder(path) ? FOLDER_FORMAT : inputFormatOf(path);
  if (format === undefined) throw new InputError(`${path}: ${explainUnreadable(path, access)}`);
  return format;
}

/** No reader can forget to declare a file, which an output might then overwrite. */
export function recording(access: FileAccess, opened: Set<string>): ReaderFiles {
  const bytes = async (path: string): Promise<Uint8Array> => {
    const content = await access.bytes(path);
    opened.add(path);
    return content;
  };
  return { ...access, bytes, source: async (file) => decodeSource(await bytes(file), file) };
}

function explainUnreadable(path: string, { paths }: FileAccess): string {
  if (FOLDER_FORMAT.parts.some((part) => formatOf(part) === formatOf(path)))
    return `if this is part of a scenario, give its folder, ${paths.dirname(path)}`;
  if (formatOf(path) === 'sav') return 'a saved case of PSS/E cannot be read: export it as a RAW file, with .raw';
  return `the name does not tell the format: expected ${INPUT_EXTENSIONS}`;
}
