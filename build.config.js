// Builds the library and the command: `node build.config.js [FOLDER]`. Bundling keeps the command's start short.
import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { buildKernels } from './kernels.config.js';

const outdir = process.argv[2] ?? 'dist';
const shared = {
  outdir,
  bundle: true,
  splitting: true,
  format: 'esm',
  target: 'es2023',
  packages: 'external',
  logLevel: 'warning',
};

/** Node scans the whole source of a CommonJS package that is imported, which takes far longer than to require it. */
const COMMONJS_PACKAGES = /^(?:comlink|commander|graphology|jsonc-parser|ml-matrix)$/;
const requireCommonJs = {
  name: 'require-commonjs',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: COMMONJS_PACKAGES }, ({ path }) => ({ path, namespace: 'required' }));
    onLoad({ filter: /./, namespace: 'required' }, ({ path }) => ({
      contents: `module.exports = nodeRequire('${path}');`,
    }));
  },
};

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
  ...shared,
  platform: 'neutral',
  entryPoints: {
    index: 'src/index.ts',
    'index-node': 'src/node/library.ts',
    report: 'src/report/index.ts',
    bench: 'src/bench/index.ts',
    node: 'src/node/index.ts',
  },
});
await build({
  ...shared,
  platform: 'node',
  entryPoints: { cli: 'src/cli/main.ts', 'polycert-worker': 'src/node/worker.ts', 'bench-run': 'src/bench/runner.ts' },
  plugins: [requireCommonJs],
  banner: {
    js: "import nodeModule from 'node:module';\nconst nodeRequire = nodeModule.createRequire(import.meta.url);",
  },
});
