import { InputError } from '../runtime/errors.js';
import { formatOf } from '../runtime/files.js';
import type { Content, FileAccess, ReaderFiles } from './format.js';
import { MODEL_OPTIONS, type ModelOptions } from './options.js';
import { FOLDER_FORMAT, inputFormatOf } from './registry.js';
import { decodeText } from './text.js';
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
  const format = access.isFolder(path) ? FOLDER_FORMAT : inputFormatOf(path);
  if (format === undefined) throw new InputError(`${path}: ${explainUnreadable(path, access)}`);
  const stray = MODEL_OPTIONS.find((name) => options[name] !== undefined && !format.options?.includes(name));
  if (stray !== undefined) {
    throw new InputError(`${path}: ${spell([stray, options[stray]])} is for ${inputsTaking(stray)} alone`);
  }
  const read = await format.reader();
  const opened = new Set<string>();
  const content = await read(path, recording(access, opened), options);
  return { ...content, files: [...opened] };
}

/** No reader can forget to declare a file, which an output might then overwrite. */
export function recording(access: FileAccess, opened: Set<string>): ReaderFiles {
  const bytes = async (path: string): Promise<Uint8Array> => {
    const content = await access.bytes(path);
    opened.add(path);
    return content;
  };
  return { ...access, bytes, source: async (file) => ({ text: decodeText(await bytes(file), file), file }) };
}

function explainUnreadable(path: string, { paths }: FileAccess): string {
  if (FOLDER_FORMAT.parts.some((part) => formatOf(part) === formatOf(path)))
    return `if this is part of a scenario, give its folder, ${paths.dirname(path)}`;
  if (formatOf(path) === 'mat')
    return "a .mat file cannot be read: save the case as text, with savecase('case.m', mpc)";
  return `the name does not tell the format: expected ${INPUT_EXTENSIONS}`;
}
