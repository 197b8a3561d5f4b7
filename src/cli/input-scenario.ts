import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { readScenario, SCENARIO_FILES, scenarioProblem, writeScenarioSolution } from '../formats/goc/index.js';
import { InputError } from '../runtime/errors.js';
import { onFile } from '../runtime/files.js';
import type { Source } from '../runtime/source.js';
import type { Input } from './input.js';
import { readSource } from '../node/read-file.js';
import { blaming } from './run.js';

const SOLUTION_FILES = ['solution1.txt', 'solution2.txt'] as const;

/** Reads a scenario of the Grid Optimization Competition from its folder. */
export async function loadScenario(folder: string): Promise<Input> {
  const sources = {
    raw: await readPart(folder, SCENARIO_FILES.raw),
    generators: await readPart(folder, SCENARIO_FILES.generators),
    contingencies: await readPart(folder, SCENARIO_FILES.contingencies),
  };
  const scenario = readScenario(sources);
  return {
    problem: await blaming(folder, () => scenarioProblem(scenario)),
    files: Object.values(sources).map(({ file }) => file),
    solution: {
      reserve: (outputs, out) => outputs.reserveFolder(out, SOLUTION_FILES),
      render({ point }, out) {
        const texts = writeScenarioSolution(scenario, point!);
        return new Map(SOLUTION_FILES.map((name) => [join(out, name), texts[name]]));
      },
    },
  };
}

/** The file may have its name in any case. */
function readPart(folder: string, name: string): Promise<Source> {
  const entries = onFile('read', folder, () => readdirSync(folder));
  const entry = entries.includes(name) ? name : entries.find((other) => other.toLowerCase() === name);
  if (entry !== undefined) return readSource(join(folder, entry));
  const parts = Object.values(SCENARIO_FILES).join(', ');
  throw new InputError(`${join(folder, name)}: no such file; a scenario folder holds ${parts}`);
}
