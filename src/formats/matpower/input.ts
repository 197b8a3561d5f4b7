import { InputError, ParseError } from '../../runtime/errors.js';
import { blaming, formatOf } from '../../runtime/files.js';
import type { Source } from '../../runtime/source.js';
import type { CaseLoader, Content, ReaderFiles } from '../format.js';
import { outageListOf, type ModelOptions } from '../options.js';
import { runCaseCode, type CaseStruct } from './case-struct.js';
import { changeTableOf, isChangeScript, type ChangeTable } from './change-table.js';
import { CaseFolder, loadCaseFile } from './folder.js';
import { matpowerProblem } from './problem.js';
import { caseOf } from './read.js';
import { writeMatpower } from './write.js';

/** Reads a `.m` or `.mat` case, and the list of outages if the options name one. */
export const readCase = (path: string, files: ReaderFiles, given: ModelOptions): Promise<Content> =>
  readNetwork(loadCaseFile, path, files, given);

/** Likewise for any format whose network can be put in MATPOWER's tables. */
export function readNetwork(load: CaseLoader, path: string, files: ReaderFiles, given: ModelOptions): Promise<Content> {
  return withoutLinesOfMat(async () => contentOf(await load(path, files), files, given));
}

async function contentOf(source: CaseStruct, files: ReaderFiles, given: ModelOptions): Promise<Content> {
  const { dclines, objective, flowLimit } = given;
  const data = caseOf(source, { objective });
  const list = outageListOf(given);
  const outages = list === undefined ? ('n-1' as const) : await readOutages(list, files);
  const options = {
    dclines,
    objective,
    flowLimit,
    contingencies: given.contingencies === undefined ? undefined : outages,
  };
  return {
    problem: await blaming(source.file, () => matpowerProblem(data, options)),
    solution: {
      checkName(out) {
        if (formatOf(out) !== 'm') throw new InputError(`${out}: a solved MATPOWER case needs a name that ends in .m`);
      },
      render(state, out) {
        const [name] = files.paths.basename(out).split('.');
        return new Map([[out, writeMatpower(data, state, { ...options, name })]]);
      },
    },
  };
}

async function readOutages(path: string, files: ReaderFiles): Promise<Source | ChangeTable> {
  if (formatOf(path) === 'mat') {
    const [{ readMat }, bytes] = [await import('../mat/read.js'), await files.bytes(path)];
    return blaming(path, () => changeTableOf(path, readMat(bytes, path)));
  }
  const source = await files.source(path);
  if (formatOf(path) !== 'm' || !isChangeScript(source.text)) return source;
  const { outputs, variables } = await new CaseFolder(path, files).run(path, runCaseCode);
  return changeTableOf(path, variables, outputs);
}

/** A binary file has no lines to name. */
export async function withoutLinesOfMat<Result>(work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof ParseError) || formatOf(error.file) !== 'mat') throw error;
    throw new InputError(`${error.file}: ${error.reason}`);
  }
}
