import { InputError } from '../../runtime/errors.js';
import type { CaseLoader, Content, ReaderFiles } from '../format.js';
import { SCENARIO_FILES } from '../goc/files.js';
import { readNetwork } from '../matpower/input.js';
import type { ModelOptions } from '../options.js';
import { loadRawStruct } from './read.js';

export const loadRawFile: CaseLoader = async (path, files) => loadRawStruct(await files.source(path));

/** Reads a PSS/E RAW file as the problem of its least losses. */
export async function readRaw(path: string, files: ReaderFiles, given: ModelOptions): Promise<Content> {
  const isOfScenario = files.paths.basename(path).toLowerCase() === SCENARIO_FILES.raw;
  const hint = isOfScenario ? `; for a scenario with its costs, give its folder, ${files.paths.dirname(path)}` : '';
  if (given.objective === 'cost')
    throw new InputError(`${path}: a RAW file has no costs: give --objective losses${hint}`);
  const load: CaseLoader = async () => {
    const source = await loadRawFile(path, files);
    if (given.objective !== undefined) return source;
    const warning = `a RAW file has no costs, so its losses are minimised, as with --objective losses${hint}`;
    return { ...source, warnings: [warning, ...source.warnings] };
  };
  return readNetwork(load, path, files, { ...given, objective: 'losses' });
}
