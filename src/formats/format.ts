// What a format gives the registry, and what it is given.
import type { ConicProgram } from '../conic/program.js';
import type { Problem } from '../problem/problem.js';
import type { Source } from '../runtime/source.js';
import type { CaseStruct } from './matpower/case-struct.js';
import type { SolvedState } from './matpower/write.js';
import type { ModelOptions } from './options.js';

/** All that a format knows of the file system. What cannot be read is an InputError that names the path. */
export interface FileAccess {
  /** Unpacked, if the file is compressed. */
  bytes(path: string): Promise<Uint8Array>;
  isFolder(path: string): boolean;
  /** The names in a folder. */
  list(folder: string): string[];
  /** Where a path leads once all links are followed. */
  realPath(path: string): string;
  readonly paths: {
    join(folder: string, name: string): string;
    dirname(path: string): string;
    basename(path: string): string;
  };
}

export interface ReaderFiles extends FileAccess {
  /** The bytes as text, in whichever encoding they are. */
  source(path: string): Promise<Source>;
}

export interface Content<Held = Problem | ConicProgram> {
  readonly problem: Held;
  /** For the formats that can hold a solution. */
  readonly solution?: SolutionWriter;
}

export interface SolutionWriter {
  /** The names of the files, if the solution is a folder. */
  readonly parts?: readonly string[];
  /** Refuses a name that the solution cannot have. */
  checkName?(out: string): void;
  /** The content of each file by its path, for a feasible point. */
  render(state: SolvedState, out: string): Map<string, string | Uint8Array>;
}

export type Reader = (path: string, files: ReaderFiles, options: ModelOptions) => Promise<Content>;

export type CaseLoader = (path: string, files: ReaderFiles) => Promise<CaseStruct>;

interface ReadableFormat {
  /** The options that it takes; any other is refused. */
  readonly options?: readonly (keyof ModelOptions)[];
  /** Imports the reader, so that a run loads only the one that it needs. */
  reader(): Promise<Reader>;
  /** For a power network: imports what puts it in MATPOWER's tables. */
  caseLoader?(): Promise<CaseLoader>;
}

export interface Named {
  /** In lower case, without its dot. */
  readonly extension: string;
  /** Whose format it is, where help texts should say so. */
  readonly tool?: string;
}

export interface FileFormat extends ReadableFormat, Named {
  /** A power network, a polynomial problem, or a ready SDP. */
  readonly holds: 'case' | 'problem' | 'sdp';
  /** The files beside it that are read too, if they exist. */
  companions?(path: string): string[];
}

export interface FolderFormat extends ReadableFormat {
  readonly noun: string;
  /** The names of its files, in lower case. The first marks a folder as one of these. */
  readonly parts: readonly string[];
}

export interface OutputFormat extends Named {
  readonly holds: 'problem' | 'relaxation';
}
