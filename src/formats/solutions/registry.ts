// Every format of a solution. A format that holds a case needs no line: its stored dispatch is the solution.
import { formatOf } from '../../runtime/files.js';
import { FILE_FORMATS } from '../registry.js';
import type { SolutionFormat } from './solution.js';

const solvedCase: SolutionFormat['reader'] = async () => (await import('./case.js')).readSolvedCase;
const table: SolutionFormat['reader'] = async () => (await import('./csv.js')).readCsvSolution;

export const SOLUTION_FORMATS: readonly SolutionFormat[] = [
  ...FILE_FORMATS.filter(({ holds }) => holds === 'case').map(({ extension }) => ({ extension, reader: solvedCase })),
  { extension: 'json', reader: async () => (await import('./json.js')).readJsonSolution },
  { extension: 'sol', tool: 'AMPL', reader: async () => (await import('./sol.js')).readSol },
  { extension: 'csv', reader: table },
  { extension: 'tsv', reader: table },
  { extension: 'txt', reader: table },
];

export const solutionFormatOf = (path: string): SolutionFormat | undefined =>
  SOLUTION_FORMATS.find(({ extension }) => extension === formatOf(path));

export const SOLUTION_EXTENSIONS = SOLUTION_FORMATS.map(({ extension }) => `.${extension}`).join(', ');
