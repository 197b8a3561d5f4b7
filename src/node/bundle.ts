import { createRequire } from 'node:module';
import type { Script } from 'node:vm';
import { tuneEngine } from './tuning.js';

const require = createRequire(import.meta.url);
// To import these would load every part of them.
const { readFileSync } = require('node:fs') as typeof import('node:fs');
const vm = require('node:vm') as typeof import('node:vm');

/** The ES modules that the bundle leaves out, since only pages need them. Node 22 can require them from 22.12 on. */
const ES_PACKAGES = ['@observablehq/plot', 'd3-force', 'linkedom'];

/**
 * Starts the command, a worker thread or a run of a sweep. The build joins them in one script, and stores the bytecode
 * of a typical run: finding, parsing and compiling modules is a quarter of a run on a hundred buses. An engine other
 * than the build's, or with other flags, ignores the bytecode.
 */
export async function startFromBundle(entry: 'command' | 'worker' | 'benchRun'): Promise<Script> {
  const imported = new Map<string, unknown>();
  if (entry === 'command' && !('require_module' in process.features && process.features.require_module)) {
    for (const name of ES_PACKAGES) imported.set(name, await import(name));
  }
  // Node's own bytecode, too, is valid only until the flags change.
  if (entry === 'command') for (const name of ['child_process', 'os', 'worker_threads']) require(`node:${name}`);
  if (entry !== 'worker') tuneEngine();
  const file = new URL('polycert-bundle.cjs', import.meta.url);
  const script = new vm.Script(readFileSync(file, 'latin1'), {
    filename: file.href,
    cachedData: readIfPresent(new URL('polycert-bundle.cache', import.meta.url)),
  });
  const entries = script.runInThisContext()((name: string) => imported.get(name) ?? require(name), file.href);
  entries[entry]();
  return script;
}

function readIfPresent(file: URL): Buffer | undefined {
  try {
    return readFileSync(file);
  } catch {
    return undefined;
  }
}
