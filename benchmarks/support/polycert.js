// The build under measurement, as a command and as a library.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { measure, scratch } from './process.js';
import { relativeError } from './statistics.js';

/** `result` is what the command prints with --json, or a status alone where it prints nothing. */
export function polycert(settings, words, options) {
  const run = measure(settings, [process.execPath, settings.cli, ...words, '--json'], options);
  return { ...run, result: resultOf(run) };
}

export const resultOf = ({ capped, stdout, stderr }) =>
  capped || stdout.trim() === '' ? { status: capped ?? stderr.trim().split('\n')[0] } : JSON.parse(stdout);

export const BAD_INPUT = 2;
export const FEASIBILITY = 1e-6;

export const certifyFirstOrder = (settings, path) =>
  polycert(settings, ['certify', path, '--max-order', '1'], { timeCap: 600 });

/** Strengthens to 0.01%. A gap that is not proved counts as infinite. */
export function closeGap(settings, path, seconds) {
  const run = polycert(settings, ['certify', path, '--gap', '0.01%', '--time-limit', `${seconds}`]);
  return { ...run, provedGap: run.result.verified ? (run.result.gap ?? Infinity) : Infinity };
}

/** Writes a relaxation as an SDPA file, and returns its path. */
export const exportRelaxation = (settings, path, ...words) => exportAs('relaxation.dat-s', settings, path, words);
export const exportCbf = (settings, path) => exportAs('relaxation.cbf', settings, path, []);

function exportAs(name, settings, path, words) {
  const file = join(scratch, name);
  const { status, stderr } = polycert(settings, ['convert', path, file, ...words]);
  if (status !== 0) throw new Error(`${path} could not be exported: ${stderr}`);
  return file;
}

export const boundOf = ({ sense, lowerBound, upperBound }) => (sense === 'maximize' ? upperBound : lowerBound) ?? null;
export const costOf = ({ sense, lowerBound, upperBound }) => (sense === 'maximize' ? lowerBound : upperBound);
/** Positive where `value` is worse than `reference`, in the problem's own sense. */
export const excess = ({ sense }, value, reference) =>
  (sense === 'maximize' ? -1 : 1) * relativeError(value, reference);

export const libraryUrl = ({ cli }) => new URL('index.js', pathToFileURL(cli)).href;
export const library = (settings) => import(libraryUrl(settings));

/** The first-order relaxation of a MATPOWER case, as a conic program. */
export async function firstRelaxation(settings, path) {
  const { matpowerProblem, readMatpower, relax } = await library(settings);
  return relax(matpowerProblem(readMatpower(readFileSync(path, 'utf8'), path)));
}
