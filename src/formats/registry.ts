// Every format, one line each. Dispatch, messages, help texts and the search for cases all derive from these lists.
// The command loads this module at its start, so it imports no reader or writer until one is needed.
import type { ConicProgram } from '../conic/program.js';
import type { Problem } from '../problem/problem.js';
import { formatOf } from '../runtime/files.js';
import type { FileFormat, FolderFormat, OutputFormat, Reader } from './format.js';
import { SCENARIO_FILES } from './goc/files.js';
import { nameFilesOf } from './nl/files.js';
import { MODEL_OPTIONS } from './options.js';

/** The reader of a format that is one text file. */
const ofText =
  (read: (text: string, file: string) => Problem | ConicProgram): Reader =>
  async (path, files) => ({ problem: read((await files.source(path)).text, path) });

const MATPOWER_CASE: Omit<FileFormat, 'extension'> = {
  holds: 'case',
  options: MODEL_OPTIONS,
  reader: async () => (await import('./matpower/input.js')).readCase,
  caseLoader: async () => (await import('./matpower/folder.js')).loadCaseFile,
};

export const FILE_FORMATS: readonly FileFormat[] = [
  { extension: 'm', ...MATPOWER_CASE },
  { extension: 'mat', ...MATPOWER_CASE },
  {
    extension: 'raw',
    tool: 'PSS/E',
    holds: 'case',
    options: MODEL_OPTIONS,
    reader: async () => (await import('./psse/input.js')).readRaw,
    caseLoader: async () => (await import('./psse/input.js')).loadRawFile,
  },
  { extension: 'pop', holds: 'problem', reader: async () => ofText((await import('./pop/read.js')).readPop) },
  { extension: 'dat', holds: 'problem', reader: async () => ofText((await import('./dat/read.js')).readDat) },
  {
    extension: 'json',
    tool: 'POEMA',
    holds: 'problem',
    reader: async () => ofText((await import('./poema.js')).readPoema),
  },
  {
    extension: 'nl',
    tool: 'AMPL',
    holds: 'problem',
    companions: nameFilesOf,
    reader: async () => (await import('./nl/read.js')).readNlFile,
  },
  { extension: 'dat-s', holds: 'sdp', reader: async () => ofText((await import('./sdpa-reader.js')).readSdpa) },
];

export const FOLDER_FORMAT: FolderFormat = {
  noun: 'scenario folder',
  parts: Object.values(SCENARIO_FILES),
  reader: async () => (await import('./goc/input.js')).readScenarioFolder,
  caseLoader: async () => (await import('./goc/input.js')).loadScenarioCase,
};

/** `convert` returns at once and cannot wait for an import, so writers.ts binds each of these to its writer. */
export const OUTPUT_FORMATS = [
  { extension: 'pop', holds: 'problem' },
  { extension: 'dat', holds: 'problem' },
  { extension: 'mod', tool: 'AMPL', holds: 'problem' },
  { extension: 'jl', tool: 'JuMP', holds: 'problem' },
  { extension: 'dat-s', tool: 'SDPA', holds: 'relaxation' },
  { extension: 'cbf', holds: 'relaxation' },
] as const satisfies readonly OutputFormat[];

/** Any network can be written as this. It holds the network, which a problem no longer knows. */
export const CASE_OUTPUT = 'm';

/** The extensions of the output formats that hold this. */
export type Written<Holds = OutputFormat['holds']> = Extract<
  (typeof OUTPUT_FORMATS)[number],
  { holds: Holds }
>['extension'];

export const inputFormatOf = (path: string): FileFormat | undefined =>
  FILE_FORMATS.find(({ extension }) => extension === formatOf(path));

export const outputFormatOf = (path: string): (typeof OUTPUT_FORMATS)[number] | undefined =>
  OUTPUT_FORMATS.find(({ extension }) => extension === formatOf(path));

export const isReadySdp = (path: string): boolean => inputFormatOf(path)?.holds === 'sdp';
