import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** For `describe.skipIf(!hasCsdp)`: Debian's package coinor-csdp has the program. */
export const hasCsdp = spawnSync('csdp').error === undefined;

/** By exit status. CSDP calls the problem of an SDPA file its dual. */
const VERDICTS = ['solved', 'unbounded', 'infeasible', 'solved'];

/** `parameters` are lines of param.csdp. */
export function solveWithCsdp(text, parameters = '') {
  const folder = mkdtempSync(join(tmpdir(), 'polycert-'));
  try {
    writeFileSync(join(folder, 'program.dat-s'), text);
    writeFileSync(join(folder, 'param.csdp'), parameters);
    const env = { ...process.env, OPENBLAS_NUM_THREADS: '1' };
    const { status, stdout } = spawnSync('csdp', ['program.dat-s', 'program.sol'], {
      cwd: folder,
      env,
      encoding: 'utf8',
    });
    const path = join(folder, 'program.sol');
    const solution = existsSync(path) ? readFileSync(path, 'utf8') : undefined;
    return {
      solution,
      verdict: VERDICTS[status] ?? stdout,
      value: Number(/Primal objective value: (\S+)/.exec(stdout)?.[1]),
    };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
