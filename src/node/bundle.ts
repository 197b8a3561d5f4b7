import type { Script } from 'node:vm';

// To import these would load every part of them.
const { readFileSync } = process.getBuiltinModule('node:fs');
const { createRequire } = process.getBuiltinModule('node:module');
const vm = process.getBuiltinModule('node:vm');

/**
 * Starts the command, a worker thread or a run of a sweep. The build joins them in one script, and stores the bytecode
 * of a typical run: to find, parse and compile modules would take longer than to certify a hundred buses. An engine
 * other than the build's ignores the bytecode.
 */
export function startFromBundle(entry: 'command' | 'worker' | 'benchRun', base: string): Script {
  const file = new URL('polycert-bundle.cjs', base);
  const script = new vm.Script(readFileSync(file, 'latin1'), {
    filename: file.href,
    cachedData: readIfPresent(new URL('polycert-bundle.cache', base)),
  });
  script.runInThisContext()(createRequire(file), file.href)[entry]();
  return script;
}

function readIfPresent(file: URL): Buffer | undefined {
  try {
    return readFileSync(file);
  } catch {
    return undefined;
  }
}
