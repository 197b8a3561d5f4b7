import { basename } from 'node:path';
import { matpowerProblem, readMatpower, writeMatpower } from '../formats/matpower/index.js';
import { InputError } from '../runtime/errors.js';
import { formatOf } from '../runtime/files.js';
import type { Input } from './input.js';
import type { ModelFlags } from './options.js';
import { readSource } from '../node/read-file.js';
import { blaming } from './run.js';

/** Reads a MATPOWER case, and the list of outages if the flags name one. */
export async function loadCase(path: string, flags: ModelFlags): Promise<Input> {
  const { dclines, objective, flowLimit, contingencies: list } = flags;
  const data = readMatpower((await readSource(path)).text, path);
  const outages = list === undefined || list.toLowerCase() === 'n-1' ? undefined : await readSource(list);
  const contingencies = list === undefined ? undefined : (outages ?? ('n-1' as const));
  const options = { dclines, objective, flowLimit, contingencies };
  return {
    problem: await blaming(path, () => matpowerProblem(data, options)),
    files: outages === undefined ? [path] : [path, outages.file],
    solution: {
      reserve(outputs, out) {
        if (formatOf(out) !== 'm') throw new InputError(`${out}: a solved MATPOWER case needs a name that ends in .m`);
        outputs.reserve(out);
      },
      render: (result, out) =>
        new Map([[out, writeMatpower(data, result, { ...options, name: basename(out).split('.')[0] })]]),
    },
  };
}
