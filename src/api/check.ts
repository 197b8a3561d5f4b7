import type { Values } from '../algebra/polynomial.js';
import type { GivenSolution } from '../formats/solutions/solution.js';
import type { Problem } from '../problem/problem.js';
import { describeValue, InputError } from '../runtime/errors.js';
import type { ThreadHost } from '../runtime/worker-pool.js';
import { Run } from '../search/run.js';
import { closeGap, settingsFor, type CertifyResult } from './certify.js';
import type { CertifyOptions } from './options.js';
import type { JudgedSolution } from './result.js';
import { CERTIFY_RULES, validateOptions } from './validate.js';

export interface CheckResult extends CertifyResult {
  readonly stored: JudgedSolution;
}

/** A solution that was read from files. */
export class LoadedSolution {
  /** @internal */
  constructor(/** @internal */ readonly content: GivenSolution) {}
}

/** Values by name, or a solution from files. Without either, the dispatch that the problem's file stores. */
export type GivenPoint = Values | LoadedSolution | null | undefined;

/** Judges a point that came from elsewhere, and searches only until the verdict, `stored.verdict`, is known. */
export function check(problem: Problem, point?: GivenPoint, options: CertifyOptions = {}): Promise<CheckResult> {
  return checkOn(undefined, problem, point, options);
}

/** @internal `check` with a platform's threads. */
export async function checkOn(
  host: ThreadHost | undefined,
  problem: Problem,
  point: GivenPoint,
  options: CertifyOptions,
): Promise<CheckResult> {
  validateOptions(options, CERTIFY_RULES);
  if (typeof (point ?? {}) !== 'object' || Array.isArray(point) || point instanceof Promise) {
    throw new InputError(`the point must be an object of values by name, but got ${describeValue(point)}`);
  }
  const values = point instanceof LoadedSolution ? point : point && { ...point };
  const settings = settingsFor(host, options);
  return Run.of(problem, settings, async (run) => {
    const [{ Judgement }, { solutionOfValues, storedSolutionOf }] = await Promise.all([
      import('./check/judgement.js'),
      import('./check/given.js'),
    ]);
    const solution =
      values instanceof LoadedSolution
        ? values.content
        : values
          ? solutionOfValues(values)
          : storedSolutionOf(run.problem);
    if (solution === undefined) throw new InputError('the problem holds no solution of its own: give one to check');
    const judgement = await run.clock.time('judge', () => Judgement.of(run, solution));
    return (await closeGap(run, settings, judgement, 'verdict')) as CheckResult;
  });
}
