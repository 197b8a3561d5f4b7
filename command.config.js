// Builds the command and what it starts: one script with its packages, its bytecode, and a launcher for each entry.
import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';

const ENTRIES = {
  command: { source: './src/cli/main.ts', launcher: 'cli.js' },
  worker: { source: './src/node/worker.ts', launcher: 'polycert-worker.js' },
  benchRun: { source: './src/bench/runner.ts', launcher: 'bench-run.js' },
};
/** The functions that this run calls are stored as bytecode. */
const TYPICAL_RUN = ['certify', 'examples/valley7.m', '--max-order', '1', '--threads', '1'];

/** Large packages that few runs need stay outside. See ES_PACKAGES in src/node/bundle.ts. */
const SELDOM_USED = ['@observablehq/plot', 'd3-force', 'linkedom', 'pidusage', 'tinyglobby'];

const shared = { bundle: true, platform: 'node', target: 'es2023', logLevel: 'warning' };
const generated = (contents) => ({ contents, resolveDir: '.' });

export async function buildCommand(outdir) {
  const cache = join(outdir, 'polycert-bundle.cache');
  rmSync(cache, { force: true });
  const loaders = Object.entries(ENTRIES).map(([name, { source }]) => `${name}: () => require('${source}')`);
  const { metafile, outputFiles } = await build({
    ...shared,
    stdin: generated(`module.exports = { ${loaders} };`),
    outfile: join(outdir, 'polycert-bundle.cjs'),
    format: 'iife',
    globalName: 'entries',
    banner: { js: "(function (require, bundleUrl) {\n'use strict';" },
    footer: { js: 'return entries;\n})' },
    define: { 'import.meta.url': 'bundleUrl' },
    supported: { 'dynamic-import': false },
    mainFields: ['module', 'main'],
    external: SELDOM_USED,
    legalComments: 'none',
    metafile: true,
    write: false,
  });
  mkdirSync(outdir, { recursive: true });
  writeFileSync(outputFiles[0].path, inAscii(outputFiles[0].text));
  writeFileSync(join(outdir, 'polycert-bundle.licenses.txt'), licencesOf(Object.keys(metafile.inputs)));
  for (const [name, { launcher }] of Object.entries(ENTRIES)) {
    const start = `import { startFromBundle } from './src/node/bundle.ts';
      export const script = await startFromBundle('${name}');`;
    const stdin = generated(`${name === 'command' ? '#!/usr/bin/env node\n' : ''}${start}`);
    await build({ ...shared, stdin, outfile: join(outdir, launcher), format: 'esm' });
  }
  storeBytecode(resolve(outdir, ENTRIES.command.launcher), cache);
}

/** ASCII needs no decoding. esbuild has escaped all but comments and patterns, where an escape means the same. */
const inAscii = (code) =>
  code.replace(/[\u0080-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);

function licencesOf(inputs) {
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
  const notices = [...folders].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const files = readdirSync(folder).filter((file) => /^(?:licen[cs]e|notice)/i.test(file));
    const texts = files.map((file) => readFileSync(join(folder, file), 'utf8'));
    return [`${name} ${version} (${license})`, ...texts].join('\n\n');
  });
  return ['polycert-bundle.cjs holds parts of these packages.\n', ...notices].join(`\n${'-'.repeat(80)}\n`);
}

function storeBytecode(launcher, cache) {
  const program = `
    process.execArgv = [];
    process.argv = ${JSON.stringify(['node', launcher, ...TYPICAL_RUN])};
    import(${JSON.stringify(pathToFileURL(launcher))}).then(({ script }) =>
      process.on('exit', () => require('node:fs').writeFileSync(${JSON.stringify(cache)}, script.createCachedData())));`;
  spawnSync(process.execPath, ['-e', program], { stdio: ['ignore', 'ignore', 'inherit'] });
}
