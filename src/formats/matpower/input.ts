import { InputError } from '../../runtime/errors.js';
import { blaming, formatOf } from '../../runtime/files.js';
import type { Content, ReaderFiles } from '../format.js';
import { outageListOf, type ModelOptions } from '../options.js';
import { matpowerProblem, readMatpower, writeMatpower } from './index.js';

/** Reads a MATPOWER case, and the list of outages if the options name one. */
export async function readCase(path: string, files: ReaderFiles, given: ModelOptions): Promise<Content> {
  const { dclines, objective, flowLimit } = given;
  const data = readMatpower((await files.source(path)).text, path);
  const list = outageListOf(given);
  const outages = list === undefined ? ('n-1' as const) : await files.source(list);
  const options = {
    dclines,
    objective,
    flowLimit,
    contingencies: given.contingencies === undefined ? undefined : outages,
  };
  return {
    problem: await blaming(path, () => matpowerProblem(data, options)),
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
