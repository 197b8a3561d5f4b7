import { boundOn, type BoundResult } from '../api/bound.js';
import type { BoundOptions } from '../api/options.js';
import type { ConicProgram } from '../conic/program.js';
import type { Problem } from '../problem/problem.js';
import { NODE_THREADS } from './thread.js';

/** The library's `bound`, with Node's worker threads behind the option `threads`. */
export function bound(problem: Problem | ConicProgram, options: BoundOptions = {}): Promise<BoundResult> {
  return boundOn(NODE_THREADS, problem, options);
}
