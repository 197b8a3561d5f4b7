// Builds the library and the command: `node build.config.js [FOLDER]`.
import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { buildCommand } from './command.config.js';
import { buildKernels } from './kernels.config.js';

const outdir = process.argv[2] ?? 'dist';

/** Chunks are named after their content and types after their source, so a new build would not replace them all. */
function removeLastBuild() {
  const chunks = existsSync(outdir) ? readdirSync(outdir).filter((name) => /-[A-Z0-9]{8}\.js$/.test(name)) : [];
  for (const name of chunks) rmSync(join(outdir, name));
  rmSync(join(outdir, 'types'), { recursive: true, force: true });
}

await buildKernels();
removeLastBuild();
// Built together, the library's entries share one copy of each class.
await build({
  outdir,
  bundle: true,
  splitting: true,
  format: 'esm',
  target: 'es2023',
  packages: 'external',
  logLevel: 'warning',
  platform: 'neutral',
  entryPoints: {
    index: 'src/index.ts',
    'index-node': 'src/node/library.ts',
    report: 'src/report/index.ts',
    bench: 'src/bench/index.ts',
    node: 'src/node/index.ts',
  },
});
await buildCommand(outdir);
