import { rationed } from '../../algebra/written.js';
import type { Problem } from '../../problem/problem.js';
import type { Source } from '../../runtime/source.js';
import type { Reader } from '../format.js';
import { nameFilesOf } from './files.js';
import { openNl } from './header.js';
import { namesOf } from './names.js';
import { nlProblem } from './problem.js';
import { readSegments } from './segments.js';

/** The texts of the files that name an .nl file's variables and constraints. */
export interface NlNameFiles {
  readonly col?: string;
  readonly row?: string;
}

/** Reads a problem in AMPL's .nl format, text or binary. `file` names it in messages. */
export function readNl(content: Uint8Array | string, file: string, { col, row }: NlNameFiles = {}): Problem {
  const bytes = typeof content === 'string' ? new TextEncoder().encode(content) : content;
  const [columns, rows] = [col, row].map((text, k): Source | undefined =>
    text === undefined ? undefined : { text, file: nameFilesOf(file)[k] },
  );
  const { header, scanner } = openNl(bytes, file);
  return rationed(() => {
    const segments = readSegments(header, scanner);
    const names = namesOf(header, columns, rows);
    const problem = nlProblem(header, segments, names, scanner, bytes.length);
    problem.warnings.push(...names.warnings);
    return problem;
  }, bytes.length);
}

export const readNlFile: Reader = async (path, files) => {
  const bytes = await files.bytes(path);
  const beside = files.list(files.paths.dirname(path));
  const [col, row] = await Promise.all(
    nameFilesOf(path).map(async (name) =>
      beside.includes(files.paths.basename(name)) ? (await files.source(name)).text : undefined,
    ),
  );
  return { problem: readNl(bytes, path, { col, row }) };
};
