import type { SolveOptions } from '../api/options.js';
import type { Result } from '../api/result.js';
import { solveOn } from '../api/solve.js';
import type { Problem } from '../problem/problem.js';
import { NODE_THREADS } from './thread.js';

/** The library's `solve`, with Node's worker threads behind the option `threads`. */
export function solve(problem: Problem, options: SolveOptions = {}): Promise<Result> {
  return solveOn(NODE_THREADS, problem, options);
}
