import { convertCase } from '../../formats/matpower/convert.js';
import { withoutLinesOfMat } from '../../formats/matpower/input.js';
import type { ModelOptions } from '../../formats/options.js';
import { readAsCase } from '../../formats/read.js';
import { DISK } from '../../node/read-file.js';
import { InputError } from '../../runtime/errors.js';
import { flagOf } from '../../runtime/flags.js';

/** A network as a MATPOWER case. No problem is built, so it needs no costs. */
export function convertToCase(
  file: string,
  out: string,
  { objective, dclines, flowLimit, contingencies }: ModelOptions,
): Promise<ReturnType<typeof convertCase> & { files: readonly string[] }> {
  const stray = Object.entries({ flowLimit, contingencies }).find(([, value]) => value !== undefined);
  if (stray !== undefined) throw new InputError(`${out}: a case cannot hold ${flagOf(stray)}: give it when solving`);
  return withoutLinesOfMat(async () => {
    const { source, files } = await readAsCase(file, DISK);
    return { ...convertCase(source, DISK.paths.basename(out).split('.')[0], { objective, dclines }), files };
  });
}
