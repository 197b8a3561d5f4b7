// For the suites that check answers rather than speed. A check is a label, a run, its error and whether it passed.
import { dataPath } from './data.js';
import { boundOf, costOf, excess, polycert } from './polycert.js';
import { percent, requireAll, scientific, table, timeOf } from './report.js';
import { relativeError } from './statistics.js';

const VALUE_TOLERANCE = 1e-4;
const CERTIFY_SECONDS = 20;

/** Prints each check as it comes, and requires the claim of all but `mayFail` of them. */
export function reportChecks(claim, checks, mayFail = 0) {
  const verdicts = [];
  let printRow;
  for (const { label, run, error, passed } of checks) {
    const { status, verified, gap } = run.result;
    printRow ??= table('Case', 'Status', 'Verified', 'Error', 'Gap %', 'Seconds', 'Passed');
    printRow(label, status, verified ?? '-', scientific(error), percent(gap), timeOf(run), passed ?? '-');
    if (passed !== undefined) verdicts.push(passed);
  }
  requireAll(verdicts, claim, mayFail);
}

/** `expected` is the relaxation's value, or its status. */
export function checkValue(label, run, expected, tolerance = VALUE_TOLERANCE) {
  const { result } = run;
  if (expected === 'infeasible') return { label, run, passed: result.status === expected };
  if (expected === 'unbounded') return { label, run, passed: ['unbounded', 'unknown'].includes(result.status) };
  const error = relativeError(result.relaxationValue, expected);
  return { label, run, error, passed: Math.abs(error) <= tolerance };
}

/** A point at least as good as the reference, and no bound that contradicts it. */
export function checkOptimum(settings, folder, { file, optimum }) {
  const run = polycert(settings, ['certify', dataPath(folder, file), '--time-limit', `${CERTIFY_SECONDS}`]);
  const { result } = run;
  const error = excess(result, costOf(result), optimum);
  const isSound = !(excess(result, boundOf(result), optimum) > VALUE_TOLERANCE);
  return { label: `${file} optimum`, run, error, passed: error <= VALUE_TOLERANCE && isSound };
}

/** A point no dearer than the reference, and a verified bound that is not above it. */
export function checkCost(label, run, cost, tolerance = 1e-5) {
  const { verified, lowerBound, upperBound } = run.result;
  const passed =
    verified === true && [lowerBound, upperBound].every((value) => relativeError(value, cost) <= tolerance);
  return { label, run, error: relativeError(upperBound, cost), passed };
}
