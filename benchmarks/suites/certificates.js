import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { reportChecks } from '../support/checks.js';
import { fitsBaseline, pglibCases } from '../support/pglib.js';
import { polycert } from '../support/polycert.js';
import { scratch } from '../support/process.js';
import { relativeError } from '../support/statistics.js';

export const about = 'verify on the first-order certificates of PGLib';

function* checks(settings) {
  const certificate = join(scratch, 'certificate.json');
  for (const row of pglibCases(settings, [0, 1354])) {
    rmSync(certificate, { force: true });
    polycert(settings, ['bound', row.path, '--certificate', certificate]);
    const run = polycert(settings, ['verify', row.path, certificate]);
    const { verified, lowerBound } = run.result;
    yield {
      label: row.name,
      run,
      error: relativeError(lowerBound, row.cost),
      passed: verified === true && fitsBaseline(lowerBound, row),
    };
  }
}

export const run = (settings) =>
  reportChecks(
    "the certificate passes verify, with a bound between the baseline's SOC bound and its cost",
    checks(settings),
  );
