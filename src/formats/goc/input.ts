import { InputError } from '../../runtime/errors.js';
import { blaming } from '../../runtime/files.js';
import type { Source } from '../../runtime/source.js';
import type { CaseLoader, Content, ReaderFiles } from '../format.js';
import { SCENARIO_FILES } from './files.js';
import { readScenario, scenarioProblem, writeScenarioSolution } from './index.js';
import type { ScenarioSources } from './read.js';

const SOLUTION_FILES = ['solution1.txt', 'solution2.txt'] as const;

/** Reads a scenario of the Grid Optimization Competition from its folder. */
export async function readScenarioFolder(folder: string, files: ReaderFiles): Promise<Content> {
  const scenario = readScenario(await readParts(folder, files));
  return {
    problem: await blaming(folder, () => scenarioProblem(scenario)),
    solution: {
      parts: SOLUTION_FILES,
      render({ point }, out) {
        const texts = writeScenarioSolution(scenario, point!);
        return new Map(SOLUTION_FILES.map((name) => [files.paths.join(out, name), texts[name]]));
      },
    },
  };
}

export const loadScenarioCase: CaseLoader = async (folder, files) =>
  (await import('./case.js')).scenarioStruct(await readParts(folder, files));

const readParts = async (folder: string, files: ReaderFiles): Promise<ScenarioSources> => ({
  raw: await readPart(folder, SCENARIO_FILES.raw, files),
  generators: await readPart(folder, SCENARIO_FILES.generators, files),
  contingencies: await readPart(folder, SCENARIO_FILES.contingencies, files),
});

/** The file may have its name in any case. */
function readPart(folder: string, name: string, files: ReaderFiles): Promise<Source> {
  const entries = files.list(folder);
  const entry = entries.includes(name) ? name : entries.find((other) => other.toLowerCase() === name);
  if (entry !== undefined) return files.source(files.paths.join(folder, entry));
  const parts = Object.values(SCENARIO_FILES).join(', ');
  throw new InputError(`${files.paths.join(folder, name)}: no such file; a scenario folder holds ${parts}`);
}
