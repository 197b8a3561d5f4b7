import { spawnSync } from 'node:child_process';
import { cpSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { build } from 'esbuild';
import { publint } from 'publint';
import { beforeAll, describe, expect, test } from 'vitest';
import { hasChromium, runInChromium } from '../support/chromium.js';
import { useProject } from '../support/package.js';

const project = useProject();
const TSC = resolve('node_modules/typescript/bin/tsc');

function node(cwd, ...words) {
  const { status, stdout, stderr } = spawnSync(process.execPath, words, { cwd, encoding: 'utf8' });
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}

describe('with its types', () => {
  beforeAll(() => {
    node('.', TSC, '-p', 'tsconfig.json', '--noCheck', '--outDir', join(project.installed, 'dist', 'types'));
  });

  test("a strict user's program compiles against every entry, with no types of Node's, and runs", () => {
    cpSync('test/package/fixtures/user.mts', join(project.folder, 'user.mts'));
    writeFileSync(join(project.folder, 'square.pop'), 'real x\nminimize x^2\n-1 <= x <= 2');
    const compilerOptions = {
      strict: true,
      module: 'nodenext',
      target: 'es2022',
      types: [],
      skipDefaultLibCheck: true,
    };
    writeFileSync(join(project.folder, 'tsconfig.json'), JSON.stringify({ compilerOptions, files: ['user.mts'] }));
    node(project.folder, TSC);
    expect(JSON.parse(node(project.folder, 'user.mjs'))).toEqual({
      lowerBound: expect.closeTo(-Math.SQRT2, 4),
      solver: 'scs-solver',
      hasChart: true,
      table: expect.stringMatching(/^case +order/),
      sharesErrors: true,
      loaded: { isProblem: true, status: 'optimal', sharesErrors: true },
    });
  });

  test('publint has nothing to say', async () => {
    expect((await publint({ pkgDir: project.installed, pack: false })).messages).toEqual([]);
  });
});

describe('for a browser', () => {
  async function bundle() {
    const entry = join(project.folder, 'browser.js');
    cpSync('test/package/fixtures/browser.js', entry);
    const options = { bundle: true, minify: true, format: 'esm', platform: 'browser', write: false, metafile: true };
    return build({ ...options, entryPoints: [entry], logLevel: 'silent' });
  }

  test('the main entry bundles with no settings, and with no plotting library', async () => {
    const { warnings, metafile } = await bundle();
    expect(warnings).toEqual([]);
    expect(Object.keys(metafile.inputs).filter((path) => /observablehq|linkedom/.test(path))).toEqual([]);
  });

  test.skipIf(!hasChromium)('the bundle bounds a problem in Chromium, with either solver', async () => {
    const proved = { lowerBound: expect.closeTo(-Math.SQRT2, 4), verified: true };
    expect(await runInChromium((await bundle()).outputFiles[0].text)).toEqual({
      ipm: expect.objectContaining(proved),
      scs: expect.objectContaining(proved),
      certified: expect.objectContaining({ ...proved, status: 'optimal' }),
    });
  });
});
