import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { reportChecks } from '../support/checks.js';
import { fitsBaseline, pglibCases } from '../support/pglib.js';
import { polycert } from '../support/polycert.js';
import { scratch } from '../support/process.js';
import { relativeError } from '../support/statistics.js';

export const about = 'both sides of the first-order gap of PGLib are proved, and pass verify';

const SECONDS = 600;

function* checks(settings) {
  const certificate = join(scratch, 'certificate.json');
  for (const row of pglibCases(settings, [0, Infinity])) {
    rmSync(certificate, { force: true });
    polycert(settings, ['certify', row.path, '--max-order', '1', '--certificate', certificate], { timeCap: SECONDS });
    const run = polycert(settings, ['verify', row.path, certificate], { timeCap: SECONDS });
    const { verified, pointVerified, lowerBound, upperBound } = run.result;
    const passed = verified === true && pointVerified === true && fitsBaseline(lowerBound, row);
    yield { label: row.name, run, error: relativeError(upperBound, row.cost), passed };
  }
}

export const run = (settings) =>
  reportChecks("verify proves the point, and a bound between the baseline's SOC bound and its cost", checks(settings));
