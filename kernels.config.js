// Compiles the AssemblyScript kernels into a module that the library imports: `node kernels.config.js`.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const CONFIG = fileURLToPath(import.meta.url);
const ROOT = join(CONFIG, '..');
const FOLDERS = ['src/linalg/assembly', 'src/conic/ipm/assembly', 'src/local/assembly'];
const OUTPUT = join(ROOT, 'src/linalg/kernels.generated.ts');
const HELPER = ['src/linalg/helper.ts', 'src/linalg/board.ts'].map((file) => join(ROOT, file));
const FLAGS = ['-O3', '--enable', 'simd', '--runtime', 'stub', '--noAssert', '--use', 'abort=', '--importMemory'];

function fingerprint() {
  const sources = FOLDERS.flatMap((folder) => readdirSync(join(ROOT, folder)).map((file) => join(ROOT, folder, file)));
  const hash = createHash('sha256');
  for (const file of [CONFIG, ...HELPER, ...sources.sort()]) hash.update(readFileSync(file));
  return hash.digest('hex');
}

async function compile(...flags) {
  const { main } = await import('assemblyscript/asc');
  const entries = FOLDERS.map((folder) => `${folder}/index.ts`);
  let binary;
  const { error, stderr } = await main(
    [...entries, '--baseDir', ROOT, '--outFile', 'kernels.wasm', ...FLAGS, ...flags],
    {
      writeFile: (_name, contents) => void (binary = contents),
    },
  );
  if (error) throw new Error(`The kernels do not compile:\n${stderr}`);
  return Buffer.from(binary).toString('base64');
}

/** As text, a helper thread needs no file of its own, so it starts from any bundle. */
async function helperScript() {
  const { build } = await import('esbuild');
  const { outputFiles } = await build({ entryPoints: [HELPER[0]], bundle: true, globalName: 'helper', write: false });
  return `(() => {\n${outputFiles[0].text}return helper.help;\n})()`;
}

/** Does nothing if the module is up to date. Builds that run at the same time never see half a file. */
export async function buildKernels() {
  const header = `// Made by kernels.config.js from sources ${fingerprint()}\n`;
  if (existsSync(OUTPUT) && readFileSync(OUTPUT, 'utf8').startsWith(header)) return;
  const texts = {
    KERNELS_BASE64: await compile(),
    FUSED_KERNELS_BASE64: await compile('--enable', 'relaxed-simd'),
    HELPER_FUNCTION: await helperScript(),
  };
  const lines = Object.entries(texts).map(
    ([name, text]) => `export const ${name}: string = ${JSON.stringify(text)};\n`,
  );
  const draft = OUTPUT.replace('kernels.generated', `${process.pid}.generated`);
  writeFileSync(draft, header + lines.join(''));
  renameSync(draft, OUTPUT);
}

/** The name under which vitest runs it before the tests. */
export { buildKernels as setup };

if (process.argv[1] === CONFIG) await buildKernels();
