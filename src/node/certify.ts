import { certifyOn, type CertifyResult } from '../api/certify.js';
import type { CertifyOptions } from '../api/options.js';
import type { Problem } from '../problem/problem.js';
import { NODE_THREADS } from './thread.js';

/** The library's `certify`, with Node's worker threads behind the option `threads`. */
export function certify(problem: Problem, options: CertifyOptions = {}): Promise<CertifyResult> {
  return certifyOn(NODE_THREADS, problem, options);
}
