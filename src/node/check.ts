import { checkOn, type CheckResult, type GivenPoint } from '../api/check.js';
import type { CertifyOptions } from '../api/options.js';
import type { Problem } from '../problem/problem.js';
import { NODE_THREADS } from './thread.js';

/** The library's `check`, with Node's worker threads behind the option `threads`. */
export function check(problem: Problem, point?: GivenPoint, options: CertifyOptions = {}): Promise<CheckResult> {
  return checkOn(NODE_THREADS, problem, point, options);
}
