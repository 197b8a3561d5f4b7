// CSDP, SDPA, Clarabel and Ipopt, each on one core.
import { spawnSync } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Unavailable } from './errors.js';
import { measure, scratch } from './process.js';
import { relativeError } from './statistics.js';

/**
 * SDPA's defaults, but for its first point (1e2) and its limits on the objective (1e5), both of which lie below the
 * costs of power networks and would end the solve at once. It prints no matrices.
 */
const SDPA_PARAMETERS = {
  maxIteration: 100,
  epsilonStar: 1e-7,
  lambdaStar: 1e5,
  omegaStar: 2,
  lowerBound: -1e25,
  upperBound: 1e25,
  betaStar: 0.1,
  betaBar: 0.2,
  gammaStar: 0.9,
  epsilonDash: 1e-7,
  xPrint: 'NOPRINT',
  XPrint: 'NOPRINT',
  YPrint: 'NOPRINT',
  infPrint: '%+10.16e',
};

/** A peer has converged if it says so, and its two objectives are this close. */
const CONVERGED = 1e-6;

const numberAfter = (label, text) => Number(new RegExp(`${label}\\s*(\\S+)`).exec(text)?.[1]);

/** `values` are the primal and the dual objective; `optimum` is their mean, where the peer has converged. */
function answer(run, values, succeeded) {
  const converged = succeeded && Math.abs(relativeError(...values)) <= CONVERGED;
  return { ...run, values, optimum: converged ? (values[0] + values[1]) / 2 : undefined };
}

/** It writes its solution to the file named after that, if one is. */
export function csdp(settings, ...files) {
  const run = measure(settings, ['csdp', ...files], { oneCore: true });
  const values = ['Primal', 'Dual'].map((side) => numberAfter(`${side} objective value:`, run.stdout));
  return answer(run, values, run.status === 0);
}

export function sdpa(settings, file) {
  const lines = Object.entries(SDPA_PARAMETERS).map(([name, value]) => `${value} ${name}\n`);
  writeFileSync(join(scratch, 'param.sdpa'), lines.join(''));
  const command = ['sdpa', '-ds', file, '-o', 'sdpa.out', '-p', 'param.sdpa', '-numThreads', '1'];
  const run = measure(settings, command, { oneCore: true });
  const values = ['Primal', 'Dual'].map((side) => numberAfter(`objVal${side}\\s*=`, run.stdout));
  return answer(run, values, /phase\.value\s*=\s*pd(OPT|FEAS)/.test(run.stdout));
}

const PYTHON = process.env.POLYCERT_PYTHON ?? 'python3';
const scriptPath = (name) => fileURLToPath(new URL(name, import.meta.url));

export function needPythonPackages(...names) {
  if (spawnSync(PYTHON, ['-c', `import ${names.join(', ')}`]).status === 0) return;
  throw new Unavailable(`${PYTHON} lacks ${names.join(' or ')}: see docs/performance.md`);
}

/** The times are of its set-up and solve alone, without Python's start or the reading of the CBF file. */
export function clarabel(settings, file) {
  const run = measure(settings, [PYTHON, scriptPath('run-clarabel.py'), file], { oneCore: true });
  if (run.capped) return answer(run, [NaN, NaN], false);
  if (run.status !== 0) throw new Error(`Clarabel could not be run: ${run.stderr}`);
  const { verdict, values, wall, user } = JSON.parse(run.stdout);
  return answer(
    { ...run, wall, user },
    values.map((value) => value ?? NaN),
    verdict === 'Solved',
  );
}

/** Writes a PGLib case for Ipopt, and returns the file's path. */
export function writePolarOpf(path) {
  needPythonPackages('pyomo');
  const file = join(scratch, 'polar.nl');
  const { status, stderr } = spawnSync(PYTHON, [scriptPath('write-polar-opf.py'), path, file]);
  if (status !== 0) throw new Error(`${path} could not be written for Ipopt: ${stderr}`);
  return file;
}

/** The program is looked for beside Python, and then on the PATH. The `cost` is NaN unless it has converged. */
export function ipopt(settings, file) {
  const beside = join(dirname(PYTHON), 'ipopt');
  const run = measure(settings, [existsSync(beside) ? beside : 'ipopt', file, 'tol=1e-6'], { oneCore: true });
  const isSolved = /EXIT: (Optimal Solution Found|Solved To Acceptable Level)/.test(run.stdout);
  return { ...run, cost: isSolved ? numberAfter('Objective\\.+:\\s*\\S+', run.stdout) : NaN };
}

/** How far the worse of a peer's two objectives lies from a value. */
export const distance = ({ values }, value) => Math.max(...values.map((own) => Math.abs(relativeError(own, value))));
